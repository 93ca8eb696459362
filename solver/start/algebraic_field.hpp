#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/estimate/estimate.hpp"

namespace microtube {

/// The initial field of a bore in which the shear-layer march does not work. Each column has fully developed flow from
/// textbook laws, with a spreading jet behind each expansion and a sink flow ahead of each contraction. It conserves
/// mass, and the recirculation develops during the iteration.
void set_algebraic_field(Equations& equations, const Estimate& estimate);

}  // namespace microtube
