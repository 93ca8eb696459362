#pragma once

#include <functional>
#include <optional>

#include "solver/solution/solution.hpp"

/// Parameter continuation: a case that does not converge from its initial field is approached in stages from an easier
/// one.
namespace microtube {

/// The case with its heating and, for a gas, the logarithm of its pressure ratio multiplied by `share`. The ratio is
/// lowered by raising the back pressure, so that Re and the flow regime change little. `highest` and `lowest` are the
/// estimated pressures at the two ends.
Case eased(Case problem, double share, double highest, double lowest);

/// Solves a case, from a nearby state if there is one. It may throw InputError.
using CaseSolver = std::function<Solution(const Case&, const Checkpoint*)>;

/// Finds a share that converges, and raises it to 1 in steps that shrink after a failure. Returns the last state, as an
/// initial guess for the case itself, or nothing if the stages run out first.
std::optional<Checkpoint> continue_from_easier(const std::function<Case(double)>& with_share, const CaseSolver& solve);

}  // namespace microtube
