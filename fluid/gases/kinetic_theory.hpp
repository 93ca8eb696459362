#pragma once

#include <utility>

#include "fluid/gases/gas_constants.hpp"
#include "fluid/substances/substance.hpp"

namespace microtube {

/// Viscosity and conductivity of a gas or a mixture. The dilute gases are mixed by the first Chapman-Enskog
/// approximation (Hirschfelder, Curtiss and Bird, Molecular Theory of Gases and Liquids, chapter 8), and their rises
/// with density by corresponding states.
class KineticTheory {
 public:
  explicit KineticTheory(Composition composition) : composition_(std::move(composition)) {}

  Transport operator()(const HelmholtzEquation& equation, const HelmholtzState& state) const;

 private:
  Composition composition_;
};

}  // namespace microtube
