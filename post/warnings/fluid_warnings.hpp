#pragma once

#include <string>
#include <vector>

#include "post/axial/axial.hpp"

namespace microtube {

/// Where the gas is supersaturated, which the solver allows behind a choked throat, and where its properties are rough.
std::vector<std::string> fluid_warnings(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
