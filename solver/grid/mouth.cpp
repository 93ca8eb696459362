#include "solver/grid/mouth.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace microtube {
namespace {

/// The reservoir's length and width, in gaps. In creeping flow, the pressure drop that it leaves out falls as the cube
/// of this size.
constexpr double reservoir_size = 8;

/// Columns bounded by planes of constant x cannot follow a wall to 90°. The last 30° of the rounded edge are replaced
/// by a tangent, which departs from the arc by at most 3.5 % of its radius.
constexpr double steepest_edge = std::numbers::pi / 3;

void put_ahead(Grid& grid, double x, double radius) {
  grid.x.insert(grid.x.begin(), x);
  grid.bore.insert(grid.bore.begin(), radius);
}

void add_rounded_edge(double edge, int columns, Grid& grid) {
  const double bore = grid.bore.front();
  put_ahead(grid, 0, bore);
  const double tangent = std::tan((std::numbers::pi / 2 - steepest_edge) / 2);
  for (int n = 1; n <= columns; ++n) {
    const double along = (steepest_edge + tangent) * n / columns;
    const double angle = std::min(along, steepest_edge);
    const double straight = along - angle;
    put_ahead(grid, -edge * (std::sin(angle) + straight * std::cos(angle)),
              bore + edge * (1 - std::cos(angle) + straight * std::sin(angle)));
  }
}

}  // namespace

void add_mouth(const Case& problem, int nr, Grid& grid) {
  const double edge = problem.inlet.mouth.value_or(0);
  if (edge > 0) add_rounded_edge(edge, std::max(nr / 2, 4), grid);

  const double face = grid.x.front();
  const double rod = problem.geometry.rod_diameter / 2;
  const double gap = grid.bore.front() - rod;
  const double size = reservoir_size * gap;
  const double reach = 0.07 * gap;
  const int columns = std::max(nr / 2, 4);
  for (int n = 0; n <= columns; ++n)
    put_ahead(grid, face - reach * std::expm1(std::log1p(size / reach) * n / columns), rod + size);
}

}  // namespace microtube
