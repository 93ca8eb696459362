#include "refinement/extrapolate.hpp"

#include <algorithm>
#include <utility>

#include "refinement/grid_budget.hpp"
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
  if (!solved.empty()) return family.refine(size, observer, solved.finest().checkpoint, is_optional(problem, solved));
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
