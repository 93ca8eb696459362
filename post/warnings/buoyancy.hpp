#pragma once

#include <optional>
#include <string>

#include "post/axial/axial.hpp"

namespace microtube {

/// A warning if buoyancy reverses the flow, or if an effect of it that the model omits matters in a tenth of the tube
/// or more.
std::optional<std::string> buoyancy_warning(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
