#include "fluid/caveat.hpp"

#include <fmt/format.h>

#include "fluid/state/two_phase_fluid.hpp"

namespace microtube {

std::optional<std::string> accuracy_caveat(const Fluid& fluid, const ThermodynamicState& state) {
  const auto* known = dynamic_cast<const TwoPhaseFluid*>(&fluid);
  if (known == nullptr || fluid.objection(state.pressure, state.temperature)) return std::nullopt;
  const auto doubt = known->doubt(state);
  if (!doubt) return std::nullopt;
  return fmt::format("{} at {:.5g} K and {:.5g} Pa {}", fluid.name(), state.temperature, state.pressure, *doubt);
}

}  // namespace microtube
