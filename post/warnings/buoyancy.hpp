#pragma once

#include <optional>
#include <string>

#include "post/axial/axial.hpp"

namespace microtube {

/// A warning if gravity, which the equations leave out, would change the heat transfer in a tenth of the tube or more.
std::optional<std::string> buoyancy_warning(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
