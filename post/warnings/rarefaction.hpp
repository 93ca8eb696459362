#pragma once

#include <string>
#include <vector>

#include "post/axial/axial.hpp"

namespace microtube {

/// How much of the tube has left the continuum, and what that means for the results.
std::vector<std::string> rarefaction_warnings(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
