#pragma once

#include <functional>
#include <optional>

#include "solver/solution/solution.hpp"

/// The fallback's way to a case that does not converge from its initial field: from an easier one, in steps.
namespace microtube {

/// The case with this `share` of what makes it hard: of its heating and, for a gas, of the logarithm of its pressure
/// ratio. The back pressure is what rises, so that Re and the regime stay much the same. `highest` and `lowest` are the
/// pressures that the flow is expected to have.
Case eased(Case problem, double share, double highest, double lowest);

/// Solves a case, from a nearby state if there is one. It may throw InputError.
using CaseSolver = std::function<Solution(const Case&, const Checkpoint*)>;

/// Finds a share that converges, and raises it to one in steps that shrink where they fail. Returns the last state, as
/// a start for the case itself, or nothing if the way is lost.
std::optional<Checkpoint> continue_from_easier(const std::function<Case(double)>& with_share, const CaseSolver& solve);

}  // namespace microtube
