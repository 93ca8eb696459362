#pragma once

#include <string>

#include "post/axial/axial.hpp"

namespace microtube {

/// "turbulent" or "laminar" if the last three quarters of the tube are so throughout, and otherwise "transitional".
std::string flow_regime(const Solution& solution, const AxialResults& axial);
/// The same for a part of the tube.
std::string flow_regime(const AxialResults& axial, const Span& span);

/// From the first to the last place where the local Re is in the range of transition. Undefined if there is none, or
/// the closure knows no such range.
Span transition_zone(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
