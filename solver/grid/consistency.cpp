#include <algorithm>
#include <cmath>

#include "solver/grid/grid.hpp"

namespace microtube {
namespace {

bool rises(const std::vector<double>& faces) {
  return std::ranges::adjacent_find(faces, [](double a, double b) { return !(a < b && std::isfinite(b - a)); }) ==
         faces.end();
}

/// Checks that the number of rings changes only at the plane of a step, and that each such plane has columns on both
/// sides.
bool has_sound_steps(const Grid& grid) {
  const std::size_t faces = grid.x.size();
  if (grid.fluid_rings.size() != faces || grid.bore.size() != faces || std::ranges::min(grid.fluid_rings) < 2 ||
      grid.radii.size() != faces * (grid.nr() + grid.n_solid() + 1) || !std::ranges::binary_search(grid.x, 0.0))
    return false;
  for (int face = 0; face <= grid.nx(); ++face) {
    if (!rises(grid.fluid_faces(face)) || !rises(grid.solid_faces(face))) return false;
    if (face == 0) continue;
    const bool is_plane = grid.x[face] == grid.x[face - 1];
    if (is_plane ? face == 1 || face == grid.nx() || grid.x[face + 1] == grid.x[face]
                 : !rises({grid.x[face - 1], grid.x[face]}) || grid.fluid_rings[face] != grid.fluid_rings[face - 1])
      return false;
  }
  if (grid.jet_columns == 0) return grid.x.back() > 0;
  const int exit = grid.exit_face();
  return exit > 0 && grid.x[exit] > 0 && grid.fluid_rings[exit + 1] > grid.fluid_rings[exit] &&
         grid.fluid_rings.back() == grid.fluid_rings[exit + 1];
}

}  // namespace

bool is_consistent(const Grid& grid) {
  if (grid.nx() < 2 || grid.r.size() < 3 || grid.r_solid.size() == 1 || !rises(grid.r) || !rises(grid.r_solid))
    return false;
  if (grid.is_stepped()) return has_sound_steps(grid);
  const auto fits = [&](double r) {
    return r > grid.r.front() && r < (grid.r_solid.empty() ? HUGE_VAL : grid.r_solid.back());
  };
  return rises(grid.x) && grid.x.front() == 0 && grid.jet_columns == 0 &&
         (!grid.is_curved() || (grid.bore.size() == grid.x.size() && std::ranges::all_of(grid.bore, fits)));
}

}  // namespace microtube
