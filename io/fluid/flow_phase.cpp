#include "io/fluid/flow_phase.hpp"

#include <algorithm>
#include <optional>

#include "fluid/catalogue.hpp"

namespace microtube {
namespace {

/// The temperature toward which a held wall draws the flow as it leaves.
std::optional<double> last_wall_temperature(const Case& problem) {
  const Heating& heating = problem.wall.heating;
  if (heating.kind != Heating::Kind::temperature) return std::nullopt;
  return heating.value.at(heating.span ? heating.span->to : problem.geometry.length);
}

/// Whether throttling takes a supercritical state past the liquid's side of the critical point.
bool throttles_to_liquid(const Fluid& fluid, const ThermodynamicState& state, const ThermodynamicState& critical) {
  if (fluid.objection(state.pressure, state.temperature)) return state.temperature < critical.temperature;
  // CoolProp's samples leave out the peak of c_p, so they may have a state only further from it.
  for (const double reduced : {1.03, 1.3, 1.6}) {
    const ThermodynamicState beside{reduced * critical.pressure, 1.005 * critical.temperature};
    if (fluid.objection(beside.pressure, beside.temperature)) continue;
    return fluid.at(state.pressure, state.temperature).enthalpy <
           fluid.at(beside.pressure, beside.temperature).enthalpy;
  }
  return state.temperature < critical.temperature;
}

}  // namespace

Phase flow_phase(const Case& problem) {
  const double T_in = problem.inlet.stagnation_temperature;
  const double p_out = problem.back_pressure;
  const double p_in = problem.inlet.drive == Drive::stagnation_pressure ? problem.inlet.demand : p_out;
  const auto critical = problem.fluid->critical_point();
  if (!critical || p_in < critical->pressure) return phase_at(*problem.fluid, {p_in, T_in});

  // Above the critical pressure either phase has every state. A fluid that nears the critical temperature is soft.
  const double T_out = last_wall_temperature(problem).value_or(T_in);
  const double hottest = std::max(T_in, T_out) / critical->temperature;
  if (p_out > 1.02 * critical->pressure) return hottest > 0.965 ? Phase::gas : Phase::liquid;

  // The flow may go round the critical point, and its side is then the one on which it leaves.
  if (!last_wall_temperature(problem))
    return throttles_to_liquid(*problem.fluid, {p_in, T_in}, *critical) ? Phase::liquid : Phase::gas;
  return hottest < 1 ? Phase::liquid : phase_at(*problem.fluid, {p_out, T_out});
}

}  // namespace microtube
