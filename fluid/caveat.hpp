#pragma once

#include <optional>
#include <string>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// A warning if the fluid has this state, but with less than its usual accuracy.
std::optional<std::string> accuracy_caveat(const Fluid& fluid, const ThermodynamicState& state);

}  // namespace microtube
