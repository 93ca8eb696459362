#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/estimate/estimate.hpp"

namespace microtube {

/// Sets a starting guess by marching down the tube under the estimate's pressure, as a thin-shear-layer method would.
/// Each column is solved from the one before it with the solver's own operators, less their axial diffusion. Following
/// the flow in this way selects the turbulent solution of a closure that also has a laminar one.
void march_shear_layer(Equations& equations, const Estimate& estimate);

}  // namespace microtube
