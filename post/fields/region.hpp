#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "solver/grid/mesh.hpp"

namespace microtube {

/// The cells of a mesh that make one array of the results. Beside a step, the narrower columns leave their rows'
/// last places empty.
class Region {
 public:
  enum class Kind { fluid, solid, mouth, jet };

  Region(const Mesh& mesh, Kind kind);

  Kind kind() const { return kind_; }
  /// That of its group in result.h5.
  std::string_view name() const { return std::array{"fields", "solid", "mouth", "jet"}[static_cast<int>(kind_)]; }
  const std::vector<int>& columns() const { return columns_; }
  int rings() const { return rings_; }
  int first_ring(int i) const { return kind_ == Kind::solid ? mesh_.bore(i) + 1 : 1; }
  int rings(int i) const { return kind_ == Kind::solid ? mesh_.outer_surface() - first_ring(i) : mesh_.nr(i); }

  std::vector<double> axial_centres() const;
  /// At the inlet, or in a stepped bore those of its widest column.
  std::vector<double> radial_centres() const;
  /// x, r and 0 for each corner, with the radius running fastest.
  LargeArray<double> corners() const;

 private:
  const Mesh& mesh_;
  Kind kind_;
  std::vector<int> columns_;
  int rings_ = 0;
};

}  // namespace microtube
