#pragma once

#include <algorithm>
#include <vector>

#include "solver/case/case.hpp"

namespace microtube {

/// The positions of the cell faces.
struct Grid {
  std::vector<double> x;
  std::vector<double> r;        ///< From the axis or the rod to the bore.
  std::vector<double> r_solid;  ///< From the bore to the outer surface; empty without a conducting wall.
  /// Its radius at each x; empty in a straight tube. The rings above are those at x = 0. Elsewhere they keep their
  /// shares of the fluid's width, and of the wall's ln r.
  std::vector<double> bore{};

  /// With a step or a mouth, each face has rings of its own: how many are fluid, and all their radii in turn, from the
  /// axis or the rod to the outer surface. A step has two faces at one x, and a mouth's reservoir lies below x = 0.
  std::vector<int> fluid_rings{};
  std::vector<double> radii{};
  int jet_columns = 0;  ///< The last columns, behind the tube's exit and the plane of its face.

  bool is_curved() const { return !bore.empty(); }
  bool is_stepped() const { return !fluid_rings.empty(); }
  std::vector<double> fluid_faces(int face) const;
  std::vector<double> solid_faces(int face) const;
  /// From x = 0 to the exit, and each once.
  std::vector<double> tube_faces() const;

  int nx() const { return static_cast<int>(x.size()) - 1; }
  /// The tube's last face.
  int exit_face() const { return jet_columns > 0 ? nx() - jet_columns - 1 : nx(); }
  /// The most that any face has.
  int nr() const { return is_stepped() ? std::ranges::max(fluid_rings) : static_cast<int>(r.size()) - 1; }
  int n_solid() const { return r_solid.empty() ? 0 : static_cast<int>(r_solid.size()) - 1; }
  bool operator==(const Grid&) const = default;
};

/// Whether a stored grid is one that a Mesh can be made of.
bool is_consistent(const Grid& grid);

/// Clusters cells at the tube's ends, at the edges of its heaters, and at its walls, where `viscous_length` is the
/// smallest ν/u_τ expected, scaled to the width at the inlet. The mapping does not depend on the cell counts, so the
/// grids of one case form a family.
Grid make_grid(const Case& problem, const GridSize& size, double viscous_length);

/// 200, or more for a bore with steps or many features. The reservoirs at its ends come on top of any number.
int default_columns(const Case& problem);

/// How many stretches the edges of the heating and the corners and steps of the bore divide the tube into. Each needs
/// at least one cell.
int count_axial_sections(const Case& problem);

}  // namespace microtube
