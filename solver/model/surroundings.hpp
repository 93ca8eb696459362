#pragma once

#include <memory>

#include "solver/case/case.hpp"

namespace microtube {

/// Natural convection around a horizontal cylinder, on its diameter.
double horizontal_cylinder_nusselt(double rayleigh, double prandtl);

/// The heat that the tube's outer surface loses to its surroundings.
class HeatLoss {
 public:
  /// The surface is expected to stay between `coldest` and `hottest`.
  HeatLoss(Surroundings outside, double coldest, double hottest);

  /// On a stretch of the tube, in W/m². It rises with the surface's temperature.
  double flux(const Span& span, double surface_temperature, double diameter) const;

 private:
  double natural_convection_coefficient(double surface_temperature, double ambient, double diameter) const;

  Surroundings outside_;
  std::unique_ptr<FluidFit> film_;
};

}  // namespace microtube
