#pragma once

#include <string>

#include "solver/estimate/estimate.hpp"

/// Detects flows that change phase near the critical point. The fluid has almost no metastable states there, so the
/// solver would not converge, and the case must be refused beforehand.
namespace microtube {

/// Whether a case enters at 0.9 to 1.5 times the critical temperature, and this pressure is over a quarter of critical.
bool is_near_critical(const Case& problem, double pressure);

/// Throws InputError if the estimate leaves no doubt that the flow would boil, condense or meet the critical point.
void refuse_leaving_the_phase(const Case& problem, const Estimate& estimate);

/// A hint to change `fluid.phase`, if the flow enters above the critical pressure and the refused state is valid in the
/// other phase. Otherwise it is empty.
std::string hint_of_phase(const Case& problem, double inlet_pressure, const ThermodynamicState& refused);

}  // namespace microtube
