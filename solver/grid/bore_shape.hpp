#pragma once

#include <vector>

#include "solver/case/case.hpp"

/// What a grid has to follow in a bore that varies, and what it can pass over.
namespace microtube {

struct BoreShape {
  /// It draws cells in proportion to 1 / √(distance² + reach²), so that they grow geometrically away from it.
  struct Attractor {
    double x, reach, strength;
  };
  std::vector<Attractor> attractors;  ///< Wherever the wall turns, or the diameter changes.
  std::vector<double> corners;        ///< Sharp bends and sharp throats, which need a face.

  /// The same in proportion to 1 / (distance + reach), on one side of a step or a mouth, as far as `until`.
  struct Wake {
    double x, until, reach, strength;
  };
  std::vector<Wake> wakes;

  /// A straight tube with an ideal inlet has none of them.
  static BoreShape of(const Case& problem);
};

/// Of the wall. It is taken over one gap, so that the scatter of a measured profile does not count.
double steepest_slope(const Geometry& tube);

/// The bore's radius at each face; a step has two. A measured profile has detail between the faces, which enters
/// through its mean resistance. At an edge, it is the profile's own.
std::vector<double> bore_at_faces(const AxialProfile& bore, const std::vector<double>& faces,
                                  const std::vector<double>& edges);

}  // namespace microtube
