#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/estimate/estimate.hpp"

namespace microtube {

/// The initial field where the flow cannot be marched: developed flow from textbook laws in every column, with a jet
/// that spreads behind each widening and a sink ahead of each narrowing. It conserves mass, and leaves the eddies to
/// the marcher.
void set_algebraic_field(Equations& equations, const Estimate& estimate);

}  // namespace microtube
