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
  /// The bore's radius at each x, or empty in a straight tube. `r` and `r_solid` hold at x = 0. Elsewhere the rings
  /// keep their fractions of the gap, and of the wall's thickness in ln r.
  std::vector<double> bore{};

  /// With a step or a mouth, each axial face has its own rings. `fluid_rings` holds the number of fluid rings of each
  /// face, and `radii` holds the radii of one face after another, from the axis or the rod to the outer surface. A step
  /// has two faces at the same x, and the inlet reservoir lies at x < 0.
  std::vector<int> fluid_rings{};
  std::vector<double> radii{};
  int jet_columns = 0;  ///< The number of columns in the outlet reservoir.

  bool is_curved() const { return !bore.empty(); }
  bool is_stepped() const { return !fluid_rings.empty(); }
  std::vector<double> fluid_faces(int face) const;
  std::vector<double> solid_faces(int face) const;
  /// The axial faces from x = 0 to the exit, with the two faces of a step listed once.
  std::vector<double> tube_faces() const;

  int nx() const { return static_cast<int>(x.size()) - 1; }
  /// The tube's last face.
  int exit_face() const { return jet_columns > 0 ? nx() - jet_columns - 1 : nx(); }
  /// The largest number of fluid rings on any face.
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

/// The default number of columns in the tube: 200 if it is straight, and otherwise according to the bore's features.
/// The columns of the reservoirs are additional.
int default_columns(const Case& problem);

/// The places where a thermal condition starts, stops or steps, in no order.
std::vector<double> heating_edges(const Case& problem);

/// How many stretches the edges of the heating and the corners and steps of the bore divide the tube into. Each needs
/// at least one cell.
int count_axial_sections(const Case& problem);

}  // namespace microtube
