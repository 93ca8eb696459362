#include "solver/solve.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "microtube/error.hpp"
#include "solver/blocked_flow.hpp"
#include "solver/continuation.hpp"
#include "solver/estimate/admissibility.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/outlet_choice.hpp"
#include "solver/run/run.hpp"
#include "solver/start/resume.hpp"
#include "solver/start/start.hpp"

namespace microtube {
namespace {

MarchGoal full_goal(const SolverSettings& settings) {
  return {settings.max_steps.value_or(settings.method == Method::sale ? 2'000'000 : NewtonOptions{}.most_steps)};
}

bool has_failed(const Solution& solution) { return solution.checkpoint.outcome == Outcome::unfinished; }

/// Whether "auto" chose laminar flow from the estimate, but the solution is above the onset of transition.
bool trips_after_all(const Solution& solution) {
  return solution.problem().turbulence_model == "auto" && !solution.has_turbulence_model() &&
         solution.checkpoint.outcome == Outcome::steady &&
         solution.largest_reynolds > solution.model->transition().onset();
}

/// Solves a plan on one grid after another, with one set of Newton's options.
class Sequence {
 public:
  Sequence(const Plan& plan, Observer& observer, bool is_damped = false)
      : plan_(plan), problem_(plan.model->problem()), observer_(observer), is_damped_(is_damped) {}

  /// From `start` if it is set, and otherwise from the initial field.
  Solution solve_on(const GridSize& size, const Checkpoint* start, std::optional<double> rough_tolerance = {}) const {
    return solve_on(
        size, start,
        rough_tolerance ? MarchGoal{NewtonOptions{}.most_steps, rough_tolerance} : full_goal(problem_.solver));
  }

  Solution solve_on(const GridSize& size, const Checkpoint* start, const MarchGoal& goal) const {
    if (!problem_.solver.end_time) refuse_impossible_heat(problem_, plan_.estimate);
    FittedEquations equations(plan_.model, *plan_.closure, plan_.estimate.scales,
                              make_grid(problem_, size, plan_.estimate.viscous_length));
    ProgressOnly quiet(observer_);
    RunLog log(equations, goal.rough_tolerance ? quiet : observer_);
    observer_.begin_grid(size, is_damped_);
    log.marcher().is_damped = is_damped_;
    const double courant = begin(*equations, start, log.marcher().newton_options());
    if (problem_.solver.method == Method::implicit) log.marcher().step_size = courant;
    return conclude(equations, log, march(equations, log, goal));
  }

  /// Solves on each grid of the sequence up to `finest`. A coarse grid that fails is skipped, since a finer one may
  /// converge.
  Solution solve_up_to(const GridSize& finest, std::optional<Checkpoint> start = {}) const {
    std::vector<GridSize> coarser;
    if (problem_.solver.method == Method::implicit) coarser = sequence_up_to(problem_, finest);
    for (const GridSize& size : std::span(coarser).first(std::max<std::size_t>(coarser.size(), 1) - 1)) {
      Solution rough = solve_on(size, start ? &*start : nullptr, NewtonOptions{}.rough_tolerance);
      if (!has_failed(rough)) start = std::move(rough.checkpoint);
    }
    return solve_on(finest, start ? &*start : nullptr);
  }

 private:
  /// Sets the first state, and returns the Courant number that suits it.
  double begin(Equations& equations, const Checkpoint* start, const NewtonOptions& options) const {
    if (start != nullptr) {
      start_from(*start, equations);
      return is_slender(problem_) ? options.courant_near_solution : options.courant_after_interpolation;
    }
    if (problem_.solver.start_from_rest) {
      start_from_rest(equations);
      return options.courant_far_from_solution;
    }
    return start_from_initial_field(equations, plan_.estimate) ? options.courant_near_solution
                                                               : options.courant_far_from_solution;
  }

  const Plan& plan_;
  const Case& problem_;
  Observer& observer_;
  bool is_damped_;
};

/// A loosely converged solution on this grid, reached through easier cases. These have the default closure in place of
/// another two-equation closure, or else less heating and a lower pressure ratio.
std::optional<Checkpoint> approach(const Plan& plan, const GridSize& size, Observer& observer) {
  const Case& problem = plan.model->problem();
  const ClosureInfo& closure = *plan.closure;
  if (count_variables(closure) == turbulent_variables && !closure.is_default() && !is_slender(problem)) {
    const Plan easier{plan.model, &default_closure(), plan.estimate};
    Solution solution = Sequence(easier, observer).solve_on(size, nullptr, NewtonOptions{}.rough_tolerance);
    if (solution.converged()) return std::move(solution.checkpoint);
  }
  const double highest = problem.back_pressure + plan.estimate.stagnation_pressure;
  const double lowest = problem.back_pressure + plan.estimate.pressure.points.back().value;
  return continue_from_easier(
      [&](double share) { return eased(problem, share, highest, lowest); },
      [&](const Case& easier, const Checkpoint* nearby) {
        Plan own = make_plan(easier);
        own.closure = plan.closure;
        return Sequence(own, observer, true).solve_on(size, nearby, NewtonOptions{}.rough_tolerance);
      });
}

}  // namespace

const Plan& GridFamily::plan() {
  if (!plan_.model) plan_ = make_plan(problem_);
  return plan_;
}

Solution GridFamily::solve_roughly(const GridSize& size, Observer& observer, double tolerance) {
  return finish(Sequence(plan(), observer).solve_on(size, nullptr, tolerance), size, observer, nullptr);
}

Solution GridFamily::solve(const GridSize& size, Observer& observer, const Checkpoint* nearby) {
  const Sequence sequence(plan(), observer);
  if (nearby != nullptr && can_start_from(*nearby, *plan_.closure, problem_)) {
    Solution solution = sequence.solve_on(size, nearby);
    const bool may_start_again = problem_.solver.method == Method::implicit && !problem_.solver.max_steps;
    if (!has_failed(solution) || !may_start_again) return finish(std::move(solution), size, observer, nullptr);
  }
  return finish(sequence.solve_up_to(size), size, observer, nullptr);
}

Solution GridFamily::refine(const GridSize& size, Observer& observer, const Checkpoint& coarser, bool is_optional) {
  plan();
  plan_.closure = &closure_named(coarser.closure);
  const Sequence sequence(plan_, observer);
  const MarchGoal goal =
      is_optional ? MarchGoal{NewtonOptions::most_steps_on_optional_grid} : full_goal(problem_.solver);
  Solution solution = sequence.solve_on(size, &coarser, goal);
  // In a slender tube the shear-layer march is an equally good initial field. Unlike an interpolated field, it
  // satisfies the momentum balance under strong buoyancy.
  if (has_failed(solution) && is_slender(problem_) && !problem_.solver.max_steps)
    solution = sequence.solve_on(size, nullptr, goal);
  solution.size = size;
  if (is_optional && has_failed(solution)) return solution;
  return finish(std::move(solution), size, observer, &coarser);
}

Solution GridFamily::resume(const GridSize& size, Observer& observer, const Checkpoint* restart) {
  if (restart) check_consistency(*restart);
  // A run that was interrupted before its first step has no state worth continuing.
  if (restart && restart->outcome == Outcome::interrupted && restart->marcher.steps == 0 && !problem_.solver.end_time)
    restart = nullptr;
  if (auto equations = restart ? resumed_equations(problem_, size, *restart) : std::nullopt) {
    RunLog log(*equations, observer);
    log.record() = resumed_record(problem_.solver, *restart);
    observer.begin_grid(size, log.marcher().is_damped);
    Solution solution = conclude(*equations, log, march(*equations, log, full_goal(problem_.solver)));
    solution.size = size;
    if (!trips_after_all(solution)) return solution;
  }
  return solve(size, observer, restart);
}

// Runs the fallback if the solution failed, and keeps the fluid's property fit for the next grid. If the flow was
// wrongly assumed to be laminar, it solves again with the default closure.
Solution GridFamily::finish(Solution solution, const GridSize& size, Observer& observer, const Checkpoint* coarser) {
  const bool may_fall_back = problem_.solver.method == Method::implicit && !problem_.solver.max_steps;
  if (has_failed(solution) && may_fall_back && !needs_jet_after_all(solution))
    solution = fall_back(std::move(solution), size, observer, coarser);
  if (solution.converged()) plan_.model = solution.model;
  solution.size = size;
  if (!trips_after_all(solution)) return solution;
  plan_.closure = &default_closure();
  return solve(size, observer);
}

// The fallback is the same method with stronger damping. It starts from the coarser grid's solution, or else from the
// solution of an easier case. For a heated gas the easier case has a prescribed mass flow, and the search for it throws
// InputError if no steady flow exists.
Solution GridFamily::fall_back(Solution failed, const GridSize& size, Observer& observer, const Checkpoint* coarser) {
  const Sequence damped(plan_, observer, true);
  const bool searches_first = can_block(problem_) && is_slender(problem_) && coarser == nullptr;
  std::optional<Checkpoint> start;
  if (searches_first) start = find_unblocked_flow(problem_, observer);
  if (start && !can_start_from(*start, *plan_.closure, problem_)) start.reset();
  if (!coarser && !start) start = approach(plan_, sequence_up_to(problem_, size).front(), observer);
  Solution solution = coarser ? damped.solve_on(size, coarser) : damped.solve_up_to(size, std::move(start));
  // In other cases the search runs last, and only to throw if no steady flow exists. A coarser grid's solution does not
  // rule that out, because the limit depends on the grid.
  if (can_block(problem_) && !searches_first && has_failed(solution)) find_unblocked_flow(problem_, observer);
  return has_failed(solution) && !(solution.residual < failed.residual) ? std::move(failed) : std::move(solution);
}

void refuse_if_objected_to(const Solution& solution) {
  if (solution.objection) throw InputError(*solution.objection);
}

Solution solve(const Case& problem, Observer& observer, const Checkpoint* restart) {
  Solution solution = GridFamily(with_outlet_chosen(problem, restart)).resume(problem.grid, observer, restart);
  if (needs_jet_after_all(solution)) solution = GridFamily(with_jet(problem)).resume(problem.grid, observer, restart);
  refuse_if_objected_to(solution);
  return solution;
}

Solution solve(const Case& problem) {
  Observer nobody;
  return solve(problem, nobody);
}

}  // namespace microtube
