#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fluid/table/tabulated.hpp"

namespace microtube {

struct SaturationPoint {
  double temperature = 0;
  double dew_pressure = 0;
  double bubble_pressure = 0;
};

/// What a property library gives of one fluid, on a grid of isobars and isotherms that may have gaps. Each phase has
/// metastable states just beyond the saturation line, so that its cells reach that line.
struct FluidSamples {
  std::string name;
  std::vector<TabulatedState> vapour, liquid;
  std::vector<TabulatedState> dense;        ///< Above the critical pressure, where the two phases are one.
  std::vector<SaturationPoint> saturation;  ///< In rising temperature. It is empty if the fluid has one phase.
  std::optional<ThermodynamicState> critical_point;
};

/// The gas, unless the samples have none. Throws InputError if they make no grid.
std::shared_ptr<const Fluid> sampled_fluid(const FluidSamples& samples);

}  // namespace microtube
