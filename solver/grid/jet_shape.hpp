#pragma once

#include <vector>

#include "solver/grid/grid.hpp"

namespace microtube {

/// The grid of the reservoir behind the exit. Its rings fan out from the exit's face, so that they follow the jet.
class JetShape {
 public:
  /// The case must have a jet.
  explicit JetShape(const Case& problem);

  /// Puts the plane of the exit's face, and the faces behind it, at the end of the grid.
  void add_faces(int nr, Grid& grid) const;

  /// The faces of the rings at x, from those on the exit's face. The first `inner_rings` come out of the tube.
  std::vector<double> rings_at(double x, std::vector<double> on_face, int inner_rings) const;

 private:
  double count_columns(double distance) const;
  double swollen_by(double distance) const;

  Jet jet_;
  double exit_x_, rod_, gap_;
  double width_;  ///< The jet's radius after expansion to the reservoir's pressure, minus the rod's radius.
};

}  // namespace microtube
