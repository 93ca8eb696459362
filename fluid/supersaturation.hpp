#pragma once

#include "fluid/state/fluid.hpp"

namespace microtube {

/// Whether this is a gas, at a state beyond its saturation or frost line. A user's table knows no such line.
bool is_supersaturated(const Fluid& fluid, const ThermodynamicState& state);

/// Whether this is such a gas, or one that has become too cold for its formulation while it is too thin to condense.
/// Either goes on as a nearly ideal gas in the fluid's fit. The formulation holds at `warm_temperature`.
bool is_overcooled(const Fluid& fluid, const ThermodynamicState& state, double warm_temperature);

/// How far a supersaturated gas is below the temperature at which it is saturated at its pressure; zero for any other
/// state.
double supercooling(const Fluid& fluid, const ThermodynamicState& state);

}  // namespace microtube
