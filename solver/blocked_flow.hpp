#pragma once

#include <optional>

#include "solver/solution/observer.hpp"
#include "solver/solution/solution.hpp"

/// A given heat flux warms a slower gas more, and a warmer gas needs more pressure. So the pressure that a heated tube
/// needs has a minimum, and below it no steady flow exists.
namespace microtube {

/// Whether the case is a gas that a given pressure drives past a heater.
bool can_block(const Case& problem);

/// Solves for ever slower given flows, until one needs less than the case's pressure, and returns it.
/// Throws InputError if the pressure needed passes through its minimum first. Returns nothing if it cannot tell.
std::optional<Checkpoint> find_unblocked_flow(const Case& problem, Observer& observer);

}  // namespace microtube
