#pragma once

#include "solver/model/model.hpp"
#include "solver/model/scales.hpp"

namespace microtube {

/// The factors that adapt the Navier-Stokes equations to a highly rarefied gas. Each is exactly 1 in the continuum
/// regime.
struct RarefiedGas {
  double continuum_share = 1;    ///< Of the viscous normal stresses and radial forces.
  double diffusivity_share = 1;  ///< Of the viscosity and the conductivity.
  SlipLaw slip{};

  static RarefiedGas of(const Model& model, const Scales& scales);
};

}  // namespace microtube
