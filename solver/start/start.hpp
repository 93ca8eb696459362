#pragma once

#include "solver/estimate/estimate.hpp"
#include "solver/solution/solution.hpp"

/// The states that a run can start from. Each leaves the equations refreshed.
namespace microtube {

/// The shear-layer march in a straight or slender tube, and the algebraic field in any other. Returns whether it was
/// the march.
bool start_from_initial_field(Equations& equations, const Estimate& estimate);

/// Fluid at the back pressure and T_stg; at rest, unless it is a liquid whose flow rate is given.
void start_from_rest(Equations& equations);

/// Whether the checkpoint has the closure and the kinds of ring that `start_from` needs.
bool can_start_from(const Checkpoint& checkpoint, const ClosureInfo& closure, const Case& problem);
/// For a two-equation closure, the checkpoint may also be one of the default closure.
void start_from(const Checkpoint& checkpoint, Equations& equations);

}  // namespace microtube
