#include "solver/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "microtube/error.hpp"
#include "solver/estimate/admissibility.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/march/implicit_marcher.hpp"
#include "solver/run/convergence.hpp"
#include "solver/sale/sale_marcher.hpp"

namespace microtube {
namespace {

std::unique_ptr<Marcher> make_marcher(Equations& equations, MarcherState& state) {
  const SolverSettings& settings = equations.model().problem().solver;
  if (settings.method == Method::sale) return std::make_unique<SaleMarcher>(equations, state, settings);
  return std::make_unique<ImplicitMarcher>(equations, state,
                                           settings.tolerance / (settings.extrapolates ? ample_margin : 1));
}

/// Detects a front, of turbulence or a shock, that is still moving. It takes from one to ten steps to cross a column,
/// and the residual does not fall until it stops. Its position is taken as the column with the largest correction.
class FrontWatch {
 public:
  void note(int column) { worst_columns_.push_back(column); }

  /// The position scatters from step to step, so the medians of two stretches of steps are compared. After a restart,
  /// the front is taken to move until there are enough steps to tell.
  bool is_advancing() const {
    constexpr std::ptrdiff_t stretch = NewtonOptions::steps_to_watch_front;
    const auto median_before = [&](std::ptrdiff_t steps) {
      std::vector<int> columns(worst_columns_.end() - steps - stretch, worst_columns_.end() - steps);
      std::ranges::nth_element(columns, columns.begin() + stretch / 2);
      return columns[stretch / 2];
    };
    return std::ssize(worst_columns_) < 2 * stretch || median_before(0) > median_before(stretch);
  }

 private:
  std::vector<int> worst_columns_;
};

/// Detects a run that is settling although its residual is not yet falling, as while turbulence dies out in a long
/// segment. Its steps shrink, so its Courant number keeps rising.
class CourantWatch {
 public:
  void note(double courant) { rises_ = courant > std::exchange(last_, courant) ? rises_ + 1 : 0; }
  bool is_rising() const { return rises_ >= NewtonOptions::steps_to_watch_courant; }

 private:
  double last_ = 0;
  int rises_ = 0;
};

struct Progress {
  FrontWatch front;
  CourantWatch courant;
};

/// Returns null if the run should go on. If the case sets `max_steps`, the final grid is not tested for stalling or
/// divergence.
const char* reason_to_give_up(const SolverSettings& settings, const Marcher& marcher, RunLog& log, Progress& progress,
                              long last_step, bool is_rough) {
  if (marcher.is_stuck()) return "no step makes progress";
  if (settings.method == Method::implicit && (is_rough || !settings.max_steps)) {
    const NewtonOptions options = log.marcher().newton_options();
    if (has_diverged(log.record().history, options)) return "it has diverged";
    progress.front.note(marcher.column_of_largest_correction());
    progress.courant.note(log.marcher().step_size);
    const bool is_moving = progress.front.is_advancing() || progress.courant.is_rising();
    if (has_stalled(log.record().history, options) && !is_moving) return "it has stalled";
  }
  return log.marcher().steps >= last_step ? "the step limit was reached" : nullptr;
}

/// Tests for a steady state. If only the energy balance stays unmet, it switches the temperature to compensated
/// summation.
class SteadyStateCheck {
 public:
  bool is_met(const Equations& equations, Marcher& marcher) {
    const SolverSettings& settings = equations.model().problem().solver;
    const Unmet unmet = settings.end_time ? Unmet::residual : first_unmet(equations, marcher.norm());
    unbalanced_steps_ = unmet == Unmet::energy_balance ? unbalanced_steps_ + 1 : 0;
    if (unbalanced_steps_ > 2) marcher.refine_temperature();
    // A state for extrapolation that only just meets the tolerance takes one more step (see `ample_margin`).
    const bool was_met = std::exchange(was_met_, unmet == Unmet::none);
    return was_met_ && (was_met || !settings.extrapolates || balances_amply(equations));
  }

 private:
  bool was_met_ = true;
  int unbalanced_steps_ = 0;
};

/// Returns nothing if the state has left the range of the fluid's fit.
std::optional<Outcome> march_within_fit(const FittedEquations& equations, RunLog& log, const MarchGoal& goal) {
  const SolverSettings& settings = equations->model().problem().solver;
  const MarcherState& state = log.marcher();
  const long last_step = state.steps + goal.most_steps;
  const std::unique_ptr<Marcher> marcher = make_marcher(*equations, log.marcher());
  const auto stop = [&](Outcome outcome, const char* reason) {
    log.record().diagnosis =
        fmt::format("{} after {} steps: {}", reason, state.steps, describe_unmet(*equations, *marcher));
    return outcome;
  };
  Progress progress;
  for (SteadyStateCheck check;; marcher->step()) {
    log.note_residual(marcher->norm());
    const bool steady =
        goal.rough_tolerance ? marcher->norm().largest() < *goal.rough_tolerance : check.is_met(*equations, *marcher);
    // Every state of a transient is a result, but on the way to a steady state only the last one is.
    if ((steady && !goal.rough_tolerance) || settings.end_time) {
      if (equations.outgrew_fit()) return std::nullopt;
      refuse_cooling_to_zero(*equations);
    }
    if (const auto fault = settings.end_time ? inadmissible_state(*equations) : std::nullopt) throw InputError(*fault);
    log.note_step();
    if (steady) return Outcome::steady;
    if (state.time >= settings.end_time.value_or(HUGE_VAL)) return Outcome::reached_end_time;
    if (log.observer().interrupted()) return stop(Outcome::interrupted, "interrupted");
    if (const char* reason =
            reason_to_give_up(settings, *marcher, log, progress, last_step, goal.rough_tolerance.has_value()))
      return stop(Outcome::unfinished, reason);
    log.offer_checkpoint();
  }
}

}  // namespace

Outcome march(FittedEquations& equations, RunLog& log, const MarchGoal& goal) {
  std::optional<Outcome> outcome;
  // Exact factors take several times the work for each cell.
  constexpr int exact_cells_per_thread = 500;
  const Field& state = equations->state();
  with_team(is_slender(equations->model().problem()) || !equations->mesh().is_curved()
                ? threads_for(state)
                : threads_for(state, exact_cells_per_thread),
            [&] {
              while (!(outcome = march_within_fit(equations, log, goal))) {
                equations.refit();
                log.marcher().forget_factorisation();
              }
            });
  return outcome.value_or(Outcome::unfinished);
}

Solution conclude(const FittedEquations& equations, RunLog& log, Outcome outcome) {
  Checkpoint& record = log.record();
  record.outcome = outcome;
  if (outcome == Outcome::steady || outcome == Outcome::reached_end_time) record.diagnosis.clear();
  if (outcome == Outcome::steady) record.marcher.forget_factorisation();
  const std::optional<std::string> fault = inadmissible_state(*equations);
  if (fault && outcome != Outcome::steady) record.diagnosis += fmt::format("; in its last state, {}", *fault);
  if (outcome == Outcome::unfinished) record.diagnosis += "; " + suggest_remedy(*equations);
  Solution solution = log.solution();
  if (outcome == Outcome::steady) solution.objection = fault;
  if (outcome == Outcome::unfinished) solution.obstacle = find_obstacle(*equations);
  // A run that the user cut short says nothing yet about where the flow ends up.
  if (outcome == Outcome::unfinished && !equations->model().problem().solver.max_steps) {
    try {
      refuse_cooling_to_zero(*equations);
    } catch (const InputError& error) {
      solution.objection = error.what();
    }
  }
  return solution;
}

}  // namespace microtube
