#include "solver/grid/grid_sequence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/grid/bore_shape.hpp"
#include "solver/grid/grid.hpp"
#include "turbulence/catalogue.hpp"

namespace microtube {
namespace {

int rounded(double count) { return std::max(static_cast<int>(std::lround(count)), 1); }

/// No stencil may reach across a whole section.
int fewest_columns(const Case& problem) { return 3 * count_axial_sections(problem); }

/// A tube counts as long from this many diameters.
constexpr double least_diameters = 20;

bool begins_with_long_tube(const Case& problem) {
  const std::vector<BoreStep> steps = problem.geometry.steps();
  return !problem.inlet.mouth && !steps.empty() &&
         steps.front().x >= least_diameters * problem.geometry.hydraulic_diameter();
}

/// The published closures need many more rings than the default closure for the same accuracy.
bool has_published_closure(const Case& problem) {
  const std::string& name = problem.turbulence_model;
  return name != "auto" && name != Laminar::name && name != default_closure().name;
}

}  // namespace

bool is_slender(const Case& problem) {
  constexpr double gentle_slope = 0.02;
  const Geometry& tube = problem.geometry;
  return !problem.has_step_or_mouth() && tube.length >= least_diameters * tube.narrowest().hydraulic_diameter() &&
         steepest_slope(tube) <= gentle_slope;
}

bool stays_quick(const Case& problem) {
  return !problem.solver.accuracy && !(is_slender(problem) && has_published_closure(problem));
}

bool is_first_order_at_walls(const Case& problem) {
  return problem.turbulence_model != "auto" && closure_named(problem.turbulence_model).first_order_at_walls;
}

GridSize scaled_to(const Case& problem, GridSize size, int nr) {
  const double share = 1.0 * nr / size.nr;
  size.nx = std::max(rounded(share * size.nx), fewest_columns(problem));
  size.n_solid = rounded(share * size.n_solid);
  size.nr = nr;
  return size;
}

// In a slender tube the solution changes so little between grids that each can have twice the cells of the last, in
// each direction.
std::vector<GridSize> sequence_up_to(const Case& problem, const GridSize& finest) {
  const bool slender = is_slender(problem);
  const double ratio = slender ? 2 : std::numbers::sqrt2;
  const int least_rings = slender ? 28 : 10;
  const int least_columns = std::max(default_columns(problem) * least_rings / GridSize{}.nr, fewest_columns(problem));
  std::vector<GridSize> sequence{finest};
  for (GridSize size = finest;; sequence.insert(sequence.begin(), size)) {
    if (rounded(size.nx / ratio) >= least_columns - 1) size.nx = std::max(rounded(size.nx / ratio), least_columns);
    if (rounded(size.nr / ratio) >= least_rings) {
      size.nr = rounded(size.nr / ratio);
      size.n_solid = rounded(size.n_solid / ratio);
    }
    if (size == sequence.front()) return sequence;
  }
}

// Ring counts are multiples of four, so that the bands of a stepped bore are exactly in proportion.
std::vector<GridSize> sequence_for_accuracy(const Case& problem) {
  const bool slender = is_slender(problem);
  GridSize base = problem.grid;
  // Extrapolation needs similar grids. Each has a whole number of tenths of the base's rings, so counts that come in
  // tens can be scaled without rounding.
  constexpr int tenths = 10;
  base.n_solid = (base.n_solid + tenths - 1) / tenths * tenths;
  // In a bore that is not slender, the error of the corners far outweighs that of rounding the columns.
  base.column_groups = slender && !base.uniform ? base.nx / tenths : 0;
  // Most of the error along a long tube arises in its first diameter.
  base.fine_entrance = (slender || begins_with_long_tube(problem)) && !base.uniform;
  std::vector<GridSize> sequence;
  const std::vector<int> rings =
      slender ? std::vector{20, 28, 40, 80, 160, 320, 640} : std::vector{12, 16, 24, 32, 48, 64, 96};
  for (const int nr : rings) {
    GridSize& size = sequence.emplace_back(scaled_to(problem, base, nr));
    // Where the extrapolation removes the first order too, the columns need to grow only as the root of the rings.
    if (slender && is_first_order_at_walls(problem)) size.nx = rounded(size.nx * std::sqrt(1.0 * base.nr / nr));
  }
  return sequence;
}

}  // namespace microtube
