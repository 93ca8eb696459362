#pragma once

#include <memory>
#include <string>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// A built-in fluid, a mixture, "coolprop:NAME", "ideal" with its default constants, or the property table at this
/// path.
std::shared_ptr<const Fluid> fluid_by_name_or_path(const std::string& name);

/// One object, under the column names of a property table. Both throw InputError if the fluid objects to the state.
std::string properties_as_json(const Fluid& fluid, const ThermodynamicState& state);
std::string properties_as_text(const Fluid& fluid, const ThermodynamicState& state);

}  // namespace microtube
