#pragma once

#include "solver/model/model.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube {

/// From the column's net mass flux, and the viscosity at its flow-weighted temperature. A jet keeps the Re that it
/// came with. Needs its densities.
Regime regime_of(const Model& model, const Frame& frame, int i);

/// How that changes along `frame.direction`.
Regime regime_change(const Model& model, const Frame& frame, int i);

}  // namespace microtube
