#include "fluid/supersaturation.hpp"

#include <algorithm>

#include "fluid/state/two_phase_fluid.hpp"

namespace microtube {

bool is_supersaturated(const Fluid& fluid, const ThermodynamicState& state) {
  const auto* known = dynamic_cast<const TwoPhaseFluid*>(&fluid);
  if (known == nullptr || !fluid.is_gas() || !(state.temperature > 0)) return false;
  const auto critical = fluid.critical_point();
  return (!critical || state.pressure < critical->pressure) && state.pressure > known->dew_pressure(state.temperature);
}

bool is_overcooled(const Fluid& fluid, const ThermodynamicState& state, double warm_temperature) {
  if (is_supersaturated(fluid, state)) return true;
  const auto critical = fluid.critical_point();
  if (dynamic_cast<const TwoPhaseFluid*>(&fluid) == nullptr || !fluid.is_gas() || !critical) return false;
  const auto [p, T] = state;
  return T > 0 && T < std::min(warm_temperature, critical->temperature) && p < critical->pressure &&
         fluid.objection(p, T) && !fluid.objection(p, warm_temperature);
}

double supercooling(const Fluid& fluid, const ThermodynamicState& state) {
  if (!is_supersaturated(fluid, state)) return 0;
  double cold = state.temperature;
  double warm = cold + 1000;
  while (warm - cold > 0.01) {
    const double middle = (cold + warm) / 2;
    (is_supersaturated(fluid, {state.pressure, middle}) ? cold : warm) = middle;
  }
  return warm - state.temperature;
}

}  // namespace microtube
