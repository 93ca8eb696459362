#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/estimate/estimate.hpp"

namespace microtube {

/// The algebraic initial field of a jet's reservoir: the tube's flow goes on as a free jet, which keeps its momentum
/// and draws the still fluid in. The state must already hold the tube's own field.
void set_algebraic_jet(Equations& equations, const Estimate& estimate);

}  // namespace microtube
