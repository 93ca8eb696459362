#pragma once

#include <string>

#include "fluid/gases/gas_constants.hpp"
#include "fluid/substances/substance.hpp"

namespace microtube {

/// A pure gas or a mixture by the virial equation, cut off after its third coefficient. It has no liquid, and holds up
/// to its dew line or to about a third of its critical density.
Substance virial_gas(const Composition& composition);

/// Why such a gas is less accurate at this state than elsewhere, as the end of a sentence about it; or nothing.
std::optional<std::string> virial_gas_doubt(const Substance& gas, const ThermodynamicState& state);

}  // namespace microtube
