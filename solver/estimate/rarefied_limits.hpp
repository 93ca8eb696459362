#pragma once

#include "solver/estimate/estimate.hpp"

namespace microtube {

/// Throws InputError if a slipping gas is so rarefied at a step, a mouth or a steep wall that the flow would be wrong.
/// Slip makes a long tube right at any Knudsen number, but these resist by viscous stresses inside the gas, which grow
/// without bound where real molecules simply fly through.
void refuse_molecular_flow_past_features(const Model& model, const Estimate& estimate);

}  // namespace microtube
