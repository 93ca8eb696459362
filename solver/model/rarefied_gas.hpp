#pragma once

#include "solver/model/model.hpp"
#include "solver/model/scales.hpp"

namespace microtube {

/// How the continuum's equations are adapted to a gas that is far from one. Each factor is exactly 1 otherwise.
struct RarefiedGas {
  double continuum_share = 1;    ///< Of the viscous normal stresses and radial forces.
  double diffusivity_share = 1;  ///< Of the viscosity and the conductivity.
  SlipLaw slip{};

  static RarefiedGas of(const Model& model, const Scales& scales);
};

}  // namespace microtube
