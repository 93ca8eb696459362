#pragma once

#include <memory>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// One phase of a fluid whose saturation line is known.
class TwoPhaseFluid : public Fluid {
 public:
  /// The pressure above which the gas is supersaturated, over its liquid or its solid. It never falls with temperature,
  /// and is infinite where the gas cannot condense.
  virtual double dew_pressure(double temperature) const = 0;

  /// The side of the saturation line that a state is on.
  virtual Phase phase_at(const ThermodynamicState& state) const = 0;

  /// Null if the properties of the other phase are not known.
  virtual std::shared_ptr<const Fluid> other_phase() const = 0;

  /// Why the properties are rough at a state to which there is no objection, as the end of a sentence about it.
  virtual std::optional<std::string> doubt(const ThermodynamicState& /*state*/) const { return std::nullopt; }
};

}  // namespace microtube
