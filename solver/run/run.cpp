#include "solver/run/run.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>

#include "microtube/error.hpp"
#include "solver/estimate/admissibility.hpp"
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

void refuse_inadmissible_state(const Equations& equations) {
  refuse_cooling_to_zero(equations);
  if (const auto fault = inadmissible_state(equations)) throw InputError(*fault);
}

/// Null if there is none.
const char* reason_to_give_up(const SolverSettings& settings, const Marcher& marcher, RunLog& log, long last_step,
                              bool patient) {
  if (marcher.is_stuck()) return "no step makes progress";
  if (settings.method == Method::implicit && !settings.max_steps && !patient &&
      has_stalled(log.record().history))
    return "it has stalled";
  return log.marcher().steps >= last_step ? "the step limit was reached" : nullptr;
}

/// Returns nothing if the state has left the range of the fluid's fit.
std::optional<Outcome> march_within_fit(const FittedEquations& equations, RunLog& log, long last_step, bool patient) {
  const SolverSettings& settings = equations->model().problem().solver;
  const MarcherState& state = log.marcher();
  const std::unique_ptr<Marcher> marcher = make_marcher(*equations, log.marcher());
  const auto stop = [&](Outcome outcome, const char* reason) {
    log.record().diagnosis =
        fmt::format("{} after {} steps: {}", reason, state.steps, describe_unmet(*equations, *marcher));
    return outcome;
  };
  bool was_steady = true;
  for (int unbalanced_steps = 0;; marcher->step()) {
    log.note_residual(marcher->norm());
    const Unmet unmet = settings.end_time ? Unmet::residual : first_unmet(*equations, marcher->norm());
    // A narrow pass gets one more step.
    const bool steady = unmet == Unmet::none && (was_steady || !settings.extrapolates || balances_amply(*equations));
    was_steady = unmet == Unmet::none;
    unbalanced_steps = unmet == Unmet::energy_balance ? unbalanced_steps + 1 : 0;
    if (unbalanced_steps > 2) marcher->refine_temperature();
    // Every state of a transient is a result, but on the way to a steady state only the last one is.
    if (steady || settings.end_time) {
      if (equations.outgrew_fit()) return std::nullopt;
      refuse_inadmissible_state(*equations);
    }
    log.note_step();
    if (steady) return Outcome::steady;
    if (state.time >= settings.end_time.value_or(HUGE_VAL)) return Outcome::reached_end_time;
    if (log.observer().interrupted()) return stop(Outcome::interrupted, "interrupted");
    if (const char* reason = reason_to_give_up(settings, *marcher, log, last_step, patient))
      return stop(Outcome::unfinished, reason);
    log.offer_checkpoint();
  }
}

}  // namespace

Outcome march(FittedEquations& equations, RunLog& log, long steps, bool patient) {
  std::optional<Outcome> outcome;
  with_team(threads_for(equations->state()), [&] {
    while (!(outcome = march_within_fit(equations, log, log.marcher().steps + steps, patient))) {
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
  // A run that the user cut short says nothing yet about where the flow ends up.
  if (outcome == Outcome::unfinished && !equations->model().problem().solver.max_steps)
    refuse_cooling_to_zero(*equations);
  if (const auto fault = inadmissible_state(*equations))
    record.diagnosis += fmt::format("; in its last state, {}", *fault);
  if (outcome == Outcome::unfinished) record.diagnosis += "; " + suggest_remedy(*equations);
  return log.solution();
}

}  // namespace microtube
