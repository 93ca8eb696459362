#pragma once

#include "solver/solution/solution.hpp"

/// Whether a case ends in an outlet plane, or in the reservoir of a jet.
namespace microtube {

/// Adds an outlet reservoir if the case asks for one, or if it leaves the choice open and an outlet plane would be
/// wrong. An unfinished `restart` that has a reservoir keeps it.
Case with_outlet_chosen(Case problem, const Checkpoint* restart = nullptr);

/// Adds an outlet reservoir unconditionally. Throws InputError if the jet would be too rarefied.
Case with_jet(Case problem);

/// Whether a solution with an outlet plane, converged or not, shows that the case needs an outlet reservoir.
bool needs_jet_after_all(const Solution& solution);

}  // namespace microtube
