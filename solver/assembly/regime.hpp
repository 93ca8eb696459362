#pragma once

#include "solver/model/model.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube {

/// The Reynolds number and intermittency of column i, from its net mass flux and the viscosity at its flow-weighted
/// temperature. A jet behind an expansion keeps its upstream Reynolds number. The column's densities must be up to
/// date.
Regime regime_of(const Model& model, const Frame& frame, int i);

/// The derivative of `regime_of` in the direction `frame.direction`.
Regime regime_change(const Model& model, const Frame& frame, int i);

}  // namespace microtube
