#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// The built-in fluid of this name, or null if there is none. The phase is by default the one that it has in a room.
/// Only the reference fluids have a liquid.
std::shared_ptr<const Fluid> real_fluid(std::string_view name, std::optional<Phase> phase = {});

struct MoleFraction {
  std::string_view name;  ///< Of a built-in fluid.
  double fraction = 0;
};

/// A gas of fixed composition. The fractions are scaled to add up to one.
std::shared_ptr<const Fluid> gas_mixture(std::string_view name, const std::vector<MoleFraction>& parts);

/// The side of the saturation line that a state is on. A fluid that has one phase gives that.
Phase phase_at(const Fluid& fluid, const ThermodynamicState& state);

/// The same substance in this phase, if it has that; or else the fluid itself.
std::shared_ptr<const Fluid> in_phase(const std::shared_ptr<const Fluid>& fluid, Phase phase);

struct BuiltInName {
  std::string_view name, formula;
};
const std::vector<BuiltInName>& built_in_names();

/// The built-in fluids that have a reference equation of state.
std::vector<std::string_view> reference_fluid_names();

}  // namespace microtube
