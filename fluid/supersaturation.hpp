#pragma once

#include "fluid/state/fluid.hpp"

namespace microtube {

/// Whether this is a gas, at a state beyond its saturation or frost line. A user's table knows no such line.
bool is_supersaturated(const Fluid& fluid, const ThermodynamicState& state);

/// How far such a gas is below the temperature at which it is saturated at its pressure; zero for any other state.
double supercooling(const Fluid& fluid, const ThermodynamicState& state);

}  // namespace microtube
