#include "solver/solve.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "microtube/error.hpp"
#include "solver/blocked_flow.hpp"
#include "solver/continuation.hpp"
#include "solver/estimate/admissibility.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/run/run.hpp"
#include "solver/start/resume.hpp"
#include "solver/start/start.hpp"

namespace microtube {
namespace {

MarchGoal full_goal(const SolverSettings& settings) {
  return {settings.max_steps.value_or(settings.method == Method::sale ? 2'000'000 : NewtonOptions{}.most_steps)};
}

bool has_failed(const Solution& solution) { return solution.checkpoint.outcome == Outcome::unfinished; }

/// Whether "auto" was taken for laminar, and the flow turned out faster than the estimate.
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
  Solution solve_on(const GridSize& size, const Checkpoint* start, bool is_rough = false) const {
    if (!problem_.solver.end_time) refuse_impossible_heat(problem_, plan_.estimate);
    FittedEquations equations(plan_.model, *plan_.closure, plan_.estimate.scales,
                              make_grid(problem_, size, plan_.estimate.viscous_length));
    ProgressOnly quiet(observer_);
    RunLog log(equations, is_rough ? quiet : observer_);
    observer_.begin_grid(size, is_damped_);
    if (K(TRACE,0)) fprintf(stderr, "GRID %d x %d (%d x %d) %s %s t=%.3f\n", size.nx, size.nr, equations->mesh().nx(), equations->mesh().nr(), start ? "from" : "fresh", is_damped_ ? "DAMPED" : "", clock()*1e-6);
    log.marcher().is_damped = is_damped_;
    const double courant = begin(*equations, start, log.marcher().newton_options());
    if (problem_.solver.method == Method::implicit) log.marcher().step_size = courant;
    const MarchGoal goal = is_rough ? MarchGoal{NewtonOptions{}.most_steps, true} : full_goal(problem_.solver);
    Solution solution = conclude(equations, log, march(equations, log, goal));
    if (getenv("LEVELS")) fprintf(stderr, "LEVEL %ld %ld %d\n", log.marcher().steps, log.marcher().linear_iterations, solution.converged());
    return solution;
  }

  /// Through all the grids up to `finest`. A grid that fails passes nothing on, as the next may not have its trouble.
  Solution solve_up_to(const GridSize& finest, std::optional<Checkpoint> start = {}) const {
    std::vector<GridSize> coarser;
    if (problem_.solver.method == Method::implicit) coarser = sequence_up_to(problem_, finest);
    for (const GridSize& size : std::span(coarser).first(std::max<std::size_t>(coarser.size(), 1) - 1)) {
      Solution rough = solve_on(size, start ? &*start : nullptr, true);
      if (!has_failed(rough) || (K(KEEP,0) > rough.residual)) start = std::move(rough.checkpoint);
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

/// A rough solution of the case on this grid, by way of easier cases. They have the default closure in place of another
/// two-equation one, or else less heating and a lower pressure ratio.
std::optional<Checkpoint> approach(const Plan& plan, const GridSize& size, Observer& observer) {
  const Case& problem = plan.model->problem();
  const ClosureInfo& closure = *plan.closure;
  if (K(GUIDE,1) && count_variables(closure) == turbulent_variables && !closure.intermittent && !is_slender(problem)) {
    const Plan easier{plan.model, &default_closure(), plan.estimate};
    Solution solution = Sequence(easier, observer).solve_on(size, nullptr, true);
    if (solution.converged()) return std::move(solution.checkpoint);
  }
  if (!K(EASE,1)) return std::nullopt;
  const double highest = problem.back_pressure + plan.estimate.stagnation_pressure;
  const double lowest = problem.back_pressure + plan.estimate.pressure.points.back().value;
  return continue_from_easier([&](double share) { return eased(problem, share, highest, lowest); },
                              [&](const Case& easier, const Checkpoint* nearby) {
                                Plan own = make_plan(easier);
                                own.closure = plan.closure;
                                return Sequence(own, observer, true).solve_on(size, nearby, true);
                              });
}

}  // namespace

const Plan& GridFamily::plan() {
  if (!plan_.model) plan_ = make_plan(problem_);
  return plan_;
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

Solution GridFamily::refine(const GridSize& size, Observer& observer, const Checkpoint& coarser) {
  plan();
  plan_.closure = &closure_named(coarser.closure);
  return finish(Sequence(plan_, observer).solve_on(size, &coarser), size, observer, &coarser);
}

Solution GridFamily::resume(const GridSize& size, Observer& observer, const Checkpoint* restart) {
  if (restart) check_consistency(*restart);
  // A start that was cut short is worse than a new one.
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

// Falls back if need be, keeps the fluid's fit for the next grid, and solves again if the flow was wrongly taken for
// laminar.
Solution GridFamily::finish(Solution solution, const GridSize& size, Observer& observer, const Checkpoint* coarser) {
  if (has_failed(solution) && problem_.solver.method == Method::implicit && !problem_.solver.max_steps && K(FB,1))
    solution = fall_back(std::move(solution), size, observer, coarser);
  if (solution.converged()) plan_.model = solution.model;
  solution.size = size;
  if (!trips_after_all(solution)) return solution;
  plan_.closure = &default_closure();
  return solve(size, observer);
}

// The same method with damped steps, from the coarser grid's solution, or else from that of an easier case. The search
// for the latter refuses a gas whose heating blocks its flow.
Solution GridFamily::fall_back(Solution failed, const GridSize& size, Observer& observer, const Checkpoint* coarser) {
  if (getenv("LEVELS")) fprintf(stderr, "FALLBACK\n");
  const Sequence damped(plan_, observer, true);
  std::optional<Checkpoint> start;
  if (!coarser && can_block(problem_) && is_slender(problem_)) start = find_unblocked_flow(problem_);
  if (!coarser && !start) start = approach(plan_, sequence_up_to(problem_, size).front(), observer);
  Solution solution = coarser ? damped.solve_on(size, coarser) : damped.solve_up_to(size, std::move(start));
  return has_failed(solution) && !(solution.residual < failed.residual) ? std::move(failed) : std::move(solution);
}

void refuse_if_objected_to(const Solution& solution) {
  if (solution.objection) throw InputError(*solution.objection);
}

Solution solve(const Case& problem, Observer& observer, const Checkpoint* restart) {
  GridSize size = problem.grid;
  if (K(TOP,0) > 0) { size.nr = 40; size.nx = default_columns(problem); size.fine_entrance = K(FINE,0); size = scaled_to(problem, size, K(TOP,0)); }
  Solution solution = GridFamily(problem).resume(size, observer, restart);
  if (!K(NOREFUSE,0)) refuse_if_objected_to(solution);
  return solution;
}

Solution solve(const Case& problem) {
  Observer nobody;
  return solve(problem, nobody);
}

}  // namespace microtube
