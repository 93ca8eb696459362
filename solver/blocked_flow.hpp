#pragma once

#include <optional>

#include "solver/solution/observer.hpp"
#include "solver/solution/solution.hpp"

/// A given heat flux warms a slower gas more, and a warmer gas needs more pressure. So the pressure that a heated tube
/// needs has a minimum, and below it no steady flow exists.
namespace microtube {

/// Whether the case is a steady gas flow with a prescribed stagnation pressure and a positive heat flux.
bool can_block(const Case& problem);

/// Solves for successively lower prescribed mass flows, and returns the first solution that needs no more than the
/// case's pressure. Throws InputError if the required pressure passes its minimum first. Returns nothing if the search
/// fails.
std::optional<Checkpoint> find_unblocked_flow(const Case& problem, Observer& observer);

}  // namespace microtube
