#include "solver/start/resume.hpp"

#include <fmt/format.h>

#include <cmath>

#include "microtube/error.hpp"

namespace microtube {
namespace {

enum class Marching { implicit, steady_sale, transient };

Marching marching_of(const SolverSettings& settings) {
  if (settings.method == Method::implicit) return Marching::implicit;
  return settings.end_time ? Marching::transient : Marching::steady_sale;
}

Marching marching_of(const MarcherState& state) {
  if (state.time == 0) return Marching::implicit;
  return state.review_time > 0 ? Marching::steady_sale : Marching::transient;
}

/// A resumed transient keeps the closure that "auto" selected when it began, even if another release would select
/// another.
bool has_same_closure(const Case& problem, const Checkpoint& stored) {
  if (problem.turbulence_model != "auto") return stored.closure == problem.turbulence_model;
  const bool goes_on = problem.solver.end_time && marching_of(stored.marcher) == Marching::transient;
  return stored.closure == default_closure().name ||
         (stored.automatic && (goes_on || (stored.closure == Laminar::name && !problem.solver.end_time)));
}

/// The radii of the interior rings are not compared, because they depend on the estimate, which may differ between
/// releases.
bool has_same_frame(const Case& problem, const GridSize& size, const Checkpoint& stored) {
  const Grid grid = make_grid(problem, size, 1);
  return stored.range.datum.pressure == problem.back_pressure &&
         stored.range.datum.temperature == problem.inlet.stagnation_temperature && stored.grid.x == grid.x &&
         stored.grid.bore == grid.bore && stored.grid.nr() == grid.nr() &&
         stored.grid.fluid_rings == grid.fluid_rings && stored.grid.r.front() == grid.r.front() &&
         stored.grid.r.back() == grid.r.back() && stored.grid.r_solid == grid.r_solid;
}

bool has_same_residual(const Checkpoint& stored, const Equations& equations) {
  Field residual = equations.blank();
  equations.residual(residual);
  // Another processor's round-off differs.
  return std::abs(measure_residual(equations, residual).sum() - stored.residual_sum) <
         1e-9 * stored.residual_sum + 1e-11;
}

}  // namespace

std::optional<FittedEquations> resumed_equations(const Case& problem, const GridSize& size, const Checkpoint& stored) {
  if (!has_same_closure(problem, stored) || !has_same_frame(problem, size, stored)) return std::nullopt;
  FittedEquations equations(std::make_shared<const Model>(problem, stored.range), closure_named(stored.closure),
                            stored.scales, stored.grid);
  take_state(stored, *equations);
  if (!has_same_residual(stored, *equations)) return std::nullopt;
  return equations;
}

Checkpoint resumed_record(const SolverSettings& settings, const Checkpoint& stored) {
  // Another kind of marching has no use for the stored clock, step size and factorisation.
  if (marching_of(stored.marcher) != marching_of(settings)) return {};
  if (stored.marcher.time > settings.end_time.value_or(HUGE_VAL)) {
    throw InputError(
        fmt::format("the stored run is already at {:.6g} s; raise solver.end_time above that", stored.marcher.time));
  }
  return {.marcher = stored.marcher, .history = stored.history};
}

}  // namespace microtube
