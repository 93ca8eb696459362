#include "solver/solve.hpp"

#include <algorithm>
#include <utility>

#include "solver/blocked_flow.hpp"
#include "solver/continuation.hpp"
#include "solver/estimate/admissibility.hpp"
#include "solver/estimate/plan.hpp"
#include "solver/march/knob.hpp"
#include "solver/march/implicit_marcher.hpp"
#include "solver/run/run.hpp"
#include "solver/start/resume.hpp"
#include "solver/start/start.hpp"

namespace microtube {
namespace {

long step_limit(const SolverSettings& settings) {
  return settings.max_steps.value_or(settings.method == Method::sale ? 2'000'000 : 300);
}

Solution finish(FittedEquations& equations, RunLog& log) {
  return conclude(equations, log, march(equations, log, step_limit(equations->model().problem().solver)));
}

/// Whether "auto" was taken for laminar, and the flow turned out faster than the estimate.
bool trips_after_all(const Solution& solution) {
  return solution.problem().turbulence_model == "auto" && !solution.has_turbulence_model() &&
         solution.checkpoint.outcome == Outcome::steady &&
         solution.largest_reynolds > solution.model->transition().onset();
}

class Attempt {
 public:
  Attempt(const Plan& plan, const GridSize& size, Observer& observer, const Checkpoint* nearby)
      : equations_(plan.model, *plan.closure, plan.estimate.scales,
                   make_grid(plan.model->problem(), size, plan.estimate.viscous_length)),
        log_(equations_, observer) {
    const SolverSettings& settings = plan.model->problem().solver;
    if (!settings.end_time) refuse_impossible_heat(plan.model->problem(), plan.estimate);
    if (K(TRACE,0)) fprintf(stderr, "GRID %d x %d (%d x %d) %s t=%.3f\n", size.nx, size.nr, equations_->mesh().nx(), equations_->mesh().nr(), nearby ? "from" : "fresh", clock()*1e-6);
    if (nearby != nullptr && can_start_from(*nearby, *equations_)) {
      start_from(*nearby, *equations_);
      log_.marcher().step_size = is_slender(plan.model->problem()) ? 1e4 : K(CFL1,30);
    } else if (settings.start_from_rest) {
      start_from_rest(*equations_);
    } else {
      const bool marched = start_from_initial_field(*equations_, plan.estimate);
      log_.marcher().step_size = marched ? 1e4 : K(CFL0,30);
    }
    if (settings.method == Method::sale) log_.marcher().step_size = 0;
  }

  Solution run(long steps) { return conclude(equations_, log_, march(equations_, log_, steps)); }
  Checkpoint run_roughly() {
    ImplicitMarcher marcher(*equations_, log_.marcher(), K(ROUGH,1e-3));
    while (log_.marcher().steps < K(RSTEPS,50) && !(marcher.norm().largest() < K(ROUGH,1e-3)) && !marcher.is_stuck()) marcher.step();
    log_.record().outcome = marcher.norm().largest() < K(ROUGH,1e-3) ? Outcome::steady : Outcome::unfinished;
    fprintf(stderr, "LEVEL %ld %ld %d\n", log_.marcher().steps, log_.marcher().linear_iterations, log_.record().outcome == Outcome::steady);
    return log_.solution().checkpoint;
  }

 private:
  FittedEquations equations_;
  RunLog log_;
};

}  // namespace

const Plan& GridFamily::plan() {
  if (!plan_.model) plan_ = make_plan(problem_);
  return plan_;
}
Solution GridFamily::solve_level(const GridSize& size, Observer& observer, const Checkpoint* coarser) {
  return settle(Attempt(plan(), size, observer, coarser).run(step_limit(problem_.solver)), size, observer);
}
Checkpoint GridFamily::solve_roughly(const GridSize& size, Observer& observer, const Checkpoint* coarser) {
  return Attempt(plan(), size, observer, coarser).run_roughly();
}
Solution GridFamily::solve(const GridSize& wanted, Observer& observer, const Checkpoint* nearby) {
  if (nearby) return solve_level(wanted, observer, nearby);
  GridSize size = wanted;
  const auto scaled = [](GridSize s, int nr) { s.nx = std::lround(1.0 * s.nx * nr / s.nr); s.n_solid = std::max<int>(1, std::lround(1.0 * s.n_solid * nr / s.nr)); s.nr = nr; return s; };
  const int least = 3 * count_axial_sections(problem_);
  if (K(TOP,0) > 0) { size.nr = 40; size.nx = default_columns(problem_); size = scaled(size, K(TOP,0)); size.nx = std::max(size.nx, least); }
  std::vector<GridSize> levels;
  for (int n = 1; !is_slender(problem_); ++n) {
    const int nr = std::lround(size.nr / std::pow(2, n / 2.0));
    if (nr < K(BOTTOM,10)) break;
    levels.insert(levels.begin(), scaled(size, nr));
    levels.front().nx = std::max(levels.front().nx, least);
  }
  std::optional<Checkpoint> last;
  for (const GridSize& level : levels) {
    last = solve_roughly(level, observer, last ? &*last : nullptr);
    if (last->outcome != Outcome::steady && K(DROP,0)) last.reset();
  }
  return solve_level(size, observer, last ? &*last : nullptr);
}

/// Keeps what the solution has shown for the next grid, and solves again if the flow was wrongly taken for laminar.
Solution GridFamily::settle(Solution solution, const GridSize& size, Observer& observer) {
  if (solution.converged()) plan_.model = solution.model;
  solution.size = size;
  if (!trips_after_all(solution)) return solution;
  plan_.closure = &default_closure();
  return solve(size, observer);
}

Solution GridFamily::resume(const GridSize& size, Observer& observer, const Checkpoint* restart) {
  if (restart) check_consistency(*restart);
  // A start that was cut short is worse than a new one.
  if (restart && restart->outcome == Outcome::interrupted && restart->marcher.steps == 0 && !problem_.solver.end_time)
    restart = nullptr;
  if (auto equations = restart ? resumed_equations(problem_, size, *restart) : std::nullopt) {
    RunLog log(*equations, observer);
    log.record() = resumed_record(problem_.solver, *restart);
    Solution solution = finish(*equations, log);
    solution.size = size;
    if (!trips_after_all(solution)) return solution;
  }
  return solve(size, observer, restart);
}

Solution solve(const Case& problem, Observer& observer, const Checkpoint* restart) {
  return GridFamily(problem).resume(problem.grid, observer, restart);
}

Solution solve(const Case& problem) {
  Observer nobody;
  return solve(problem, nobody);
}

}  // namespace microtube
