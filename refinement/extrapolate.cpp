#include "refinement/extrapolate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "refinement/solutions.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/outlet_choice.hpp"
#include "solver/solve.hpp"

namespace microtube {
namespace {

/// The case as it is solved on a helper grid (see `solve_to_accuracy`): by the implicit method, and without a step
/// limit. SALE has the same steady state, so the results of the two methods can be combined.
Case as_helper(Case problem) {
  problem.solver.max_steps.reset();
  if (problem.solver.method != Method::sale) return problem;
  problem.solver = {.tolerance = problem.solver.tolerance, .extrapolates = true};
  problem.outlet_reservoir = false;
  return problem;
}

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

bool is_worth_solving(const Case& problem, const Solutions& solved, const GridSize& next) {
  // The largest allowed cost of one grid, in the unit of `expected_work`. A run without a requested accuracy must stay
  // quick, and spends less on f and Nu than on the mass flow.
  constexpr double on_request = 400;
  constexpr double for_mass_flow = 10;
  constexpr double for_other_results = 4;
  if (!solved.can_estimate()) return true;
  // The published closures often need one more grid than the default one.
  const bool is_published = solved.finest().has_turbulence_model() && !solved.finest().closure().intermittent;
  const double in_slender_tube = is_published ? 150 : 30;
  const auto misses = solved.misses();
  const bool misses_mass_flow = misses.front();
  const double most_work = problem.solver.accuracy ? on_request
                           : is_slender(problem)   ? in_slender_tube
                           : misses_mass_flow      ? for_mass_flow
                                                   : for_other_results;
  return std::ranges::count(misses, true) > 0 && expected_work(solved.finest(), next) < most_work;
}

bool has_size(const Checkpoint* restart, const GridSize& size) {
  if (restart == nullptr) return false;
  const GridSize stored = Mesh(restart->grid, {}).size();
  return stored.nx == size.nx && stored.nr == size.nr;
}

/// A restart file is the initial guess on the first grid, and is resumed exactly on the grid that it was written on.
Solution solve_next(const Case& problem, GridFamily& family, const Solutions& solved, const GridSize& size,
                    Observer& observer, const Checkpoint* restart) {
  if (has_size(restart, size) || (solved.empty() && (restart || problem.solver.max_steps)))
    return family.resume(size, observer, restart);
  if (!solved.empty()) return family.refine(size, observer, solved.finest().checkpoint);
  if (is_first_order_at_walls(problem)) return family.solve(size, observer);
  // With any other closure, the first grid has no weight in the result, and only helps to estimate its error.
  constexpr double residual_per_error = 0.02;
  return family.solve_roughly(size, observer, residual_per_error * problem.solver.accuracy.value_or(default_accuracy));
}

bool is_interrupted(const Solution& solution) { return solution.checkpoint.outcome == Outcome::interrupted; }

/// Whether the user stopped an unfinished run, by a signal or by a step limit. A helper's case has no step limit.
bool is_cut_short(const Solution& unfinished) {
  return is_interrupted(unfinished) || unfinished.problem().solver.max_steps;
}

/// The grids that did converge still give a result, unless they are helpers, or the failure has a known cause that
/// would hold for them too.
Extrapolated give_up(Solutions solved, Solution failed, bool is_helper) {
  const bool has_cause = failed.obstacle != Obstacle::none || failed.objection;
  if (is_helper || has_cause || !solved.can_compare()) return {std::move(failed)};
  return std::move(solved).unextrapolated(failed.size);
}

// A coarse grid that fails to converge is skipped, since a finer one may converge. A second failure ends the sequence.
// "Helper" grids are those coarser than the grid of a restart file, and all the grids of a SALE case. They write no
// checkpoint and have no step limit, so that they cannot overwrite the stored run.
Extrapolated solve_to_accuracy(const Case& problem, Observer& observer, const Checkpoint* restart) {
  if (restart) check_consistency(*restart);
  const std::vector<GridSize> sequence = sequence_for_accuracy(problem);
  const auto stored = std::ranges::find_if(sequence, [&](const GridSize& size) { return has_size(restart, size); });
  const bool is_sale = problem.solver.method == Method::sale;
  const Case helping = as_helper(problem);
  GridFamily helpers(helping);
  GridFamily family(problem);
  ProgressOnly quiet(observer);
  Solutions solved;
  bool has_failed = false;
  for (const GridSize& size : sequence) {
    if (!is_worth_solving(problem, solved, size)) break;
    const bool is_helper = is_sale || (stored != sequence.end() && size.nr < stored->nr);
    Solution solution = is_helper ? solve_next(helping, helpers, solved, size, quiet, restart)
                                  : solve_next(problem, family, solved, size, observer, restart);
    if (needs_jet_after_all(solution)) return solve_to_accuracy(with_jet(problem), observer, restart);
    if (solution.converged()) {
      solved.add(std::move(solution));
      continue;
    }
    if (is_interrupted(solution) && is_helper && stored != sequence.end())
      return {family.resume(*stored, observer, restart)};
    if (is_cut_short(solution)) return {std::move(solution)};
    if (solved.can_estimate()) break;
    if (std::exchange(has_failed, true)) return give_up(std::move(solved), std::move(solution), is_helper);
  }
  Extrapolated result = std::move(solved).extrapolated();
  if (is_sale) result.output = family.resume(result.output.size, observer, restart);
  if (!result.output.converged()) result.extrapolation = {};
  return result;
}

}  // namespace

Extrapolated solve_as_asked(const Case& problem, Observer& observer, const Checkpoint* restart) {
  if (!problem.solver.extrapolates) return {solve(problem, observer, restart)};
  Extrapolated result = solve_to_accuracy(with_outlet_chosen(problem, restart), observer, restart);
  refuse_if_objected_to(result.output);
  return result;
}

}  // namespace microtube
