#include "solver/continuation.hpp"

#include <algorithm>
#include <cmath>

#include "microtube/error.hpp"

namespace microtube {
namespace {

/// Keeps the absolute pressures of a state, for a case with another back pressure.
Checkpoint measured_from(double back_pressure, const Solution& solution) {
  Checkpoint moved = solution.checkpoint;
  const double shift = moved.range.datum.pressure - back_pressure;
  for (int i = 0; i < moved.state.columns(); ++i) {
    for (int j = 0; j <= solution.mesh.rim(i); ++j) moved.state(i, pressure, j) += shift;
  }
  if (!moved.scales.supersonic_outlet) moved.state.outlet() += shift;
  moved.range.datum.pressure = back_pressure;
  return moved;
}

std::optional<Solution> try_case(const CaseSolver& solve, const Case& problem, const std::optional<Solution>& last) {
  try {
    const std::optional<Checkpoint> start =
        last ? std::optional(measured_from(problem.back_pressure, *last)) : std::nullopt;
    if (Solution solution = solve(problem, start ? &*start : nullptr); solution.converged()) return solution;
  } catch (const InputError&) {
    // The refusal of an easier case does not imply that the real case is impossible.
  }
  return std::nullopt;
}

}  // namespace

Case eased(Case problem, double share, double highest, double lowest) {
  const double T_stg = problem.inlet.stagnation_temperature;
  const auto ease_temperature = [&](double& T) { T = std::lerp(T_stg, T, share); };
  for (Heating* heating : {&problem.wall.heating, &problem.rod}) {
    for (AxialProfile::Point& point : heating->value.points)
      heating->kind == Heating::Kind::temperature ? ease_temperature(point.value) : void(point.value *= share);
  }
  if (problem.wall.outside) {
    for (AxialProfile::Point& point : problem.wall.outside->ambient_temperature.points) ease_temperature(point.value);
  }
  for (std::optional<double>* end : {&problem.wall.inlet_end_temperature, &problem.wall.outlet_end_temperature}) {
    if (*end) ease_temperature(**end);
  }
  // Far below a choked exit's pressure, the back pressure makes no difference.
  const double back = std::max(problem.back_pressure, lowest / 2);
  if (problem.fluid->is_gas() && highest > 1.2 * back && share < 1)
    problem.back_pressure = highest * std::pow(back / highest, share);
  return problem;
}

std::optional<Checkpoint> continue_from_easier(const std::function<Case(double)>& with_share, const CaseSolver& solve) {
  std::optional<Solution> last;
  double reached = 0;
  double step = NewtonOptions::first_share_of_difficulty;
  for (int cases = 0; cases < NewtonOptions::most_easier_cases; ++cases) {
    const double share = std::min(reached + step, 1.0);
    std::optional<Solution> next = try_case(solve, with_share(share), last);
    // The step shrinks after a failure and grows after a success. The first success started from the initial field, so
    // it is no guide to the step size.
    step = (share - reached) * (!next ? 0.4 : last ? 1.5 : 0.7);
    if (!next) continue;
    if (share == 1) return std::move(next->checkpoint);
    reached = share;
    last = std::move(next);
  }
  return std::nullopt;
}

}  // namespace microtube
