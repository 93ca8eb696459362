#include "refinement/grid_budget.hpp"

#include <algorithm>
#include <cmath>

#include "solver/grid/grid_sequence.hpp"

namespace microtube {
namespace {

constexpr double work_in_slender_tube = 30;

/// The cost of solving on `next`, estimated from the last solution. The unit is a long turbulent tube on the default
/// grid.
double expected_work(const Solution& last, const GridSize& next) {
  constexpr double usual_cells = 200 * 40;
  constexpr double cost_of_exact_factors = 10;
  const Mesh& mesh = last.mesh;
  const double finer_columns = 1.0 * next.nx / last.size.nx;
  const double finer_rings = 1.0 * next.nr / last.size.nr;
  const bool slender = is_slender(last.problem());
  double cells = 0;
  for (int i = 1; i <= mesh.nx(); ++i) {
    // A column that is short compared with the gap needs many radial modes in the preconditioner. Near a slope or a
    // step it needs an exact factorisation.
    const double shortness = mesh.is_plane(i) ? 0 : mesh.gap(i) * finer_columns / mesh.station(i).dx;
    const int rings = mesh.has_solid() ? mesh.rings() : mesh.nr(i);
    cells +=
        rings * std::min(1 + (mesh.station(i).vorticity_share > 0.5 ? 1.5 : 0.3) * shortness, cost_of_exact_factors);
  }
  const bool follows_iterations = slender || mesh.has_jet() || last.checkpoint.scales.supersonic_outlet;
  const double usual_iterations = slender ? 20 : 60;
  const double difficulty =
      follows_iterations ? std::max(last.checkpoint.marcher.linear_iterations / usual_iterations, 1.0) : 1;
  return cells * finer_columns * finer_rings / usual_cells * difficulty *
         std::pow(1.0 * last.checkpoint.state.rows() / turbulent_variables, 2);
}

/// The largest allowed cost of one grid, in the unit of `expected_work`. A quick run of a rig spends less on f and Nu
/// than on the mass flow.
double most_work(const Case& problem, bool misses_mass_flow) {
  constexpr double on_request = 400;
  constexpr double for_mass_flow = 10;
  constexpr double for_other_results = 4;
  if (!stays_quick(problem)) return on_request;
  if (is_slender(problem)) return work_in_slender_tube;
  return misses_mass_flow ? for_mass_flow : for_other_results;
}

}  // namespace

bool is_optional(const Case& problem, const Solutions& solved) {
  return solved.can_estimate() && !problem.solver.max_steps && stays_quick(problem);
}

// An estimate may be a little too small. One that only just meets the accuracy is therefore checked on a finer grid, if
// that is cheap. Under a step limit, that grid could end the run unfinished.
bool is_worth_solving(const Case& problem, const Solutions& solved, const GridSize& next) {
  constexpr double near_miss = 1.25;
  if (!solved.can_estimate()) return true;
  const auto any = [](const Misses& misses) { return std::ranges::count(misses, true) > 0; };
  const double work = expected_work(solved.finest(), next);
  if (const Misses misses = solved.misses(); any(misses)) return work < most_work(problem, misses.front());
  return is_slender(problem) && !problem.solver.max_steps && work < work_in_slender_tube &&
         any(solved.misses(near_miss));
}

}  // namespace microtube
