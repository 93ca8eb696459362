#pragma once

#include "solver/solution/solution.hpp"

/// Whether a case ends in an outlet plane, or in the reservoir of a jet.
namespace microtube {

/// Gives the case a jet if it asks for one, or leaves the choice open and the plane would not hold. An
/// unfinished `restart` that has a jet keeps it.
Case with_outlet_chosen(Case problem, const Checkpoint* restart = nullptr);

/// Gives it one in any event. Throws InputError if the jet would be too rarefied.
Case with_jet(Case problem);

/// Whether a solution up to an outlet plane, converged or not, shows that its case should have had a jet.
bool needs_jet_after_all(const Solution& solution);

}  // namespace microtube
