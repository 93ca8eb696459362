#include "refinement/measures.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/estimate/duct_laws.hpp"

namespace microtube {
namespace {

double heat_either_way(const Solution& solution, const AxialResults& axial) {
  const Geometry& tube = solution.problem().geometry;
  double heat = 0;
  for (const Section& s : axial.cells) {
    const double rod = tube.is_annulus() ? std::abs(s.rod.heat_flux) * tube.rod_diameter : 0;
    heat += std::numbers::pi * s.dx * (std::abs(s.bore.heat_flux) * s.diameter + rod);
  }
  return heat;
}

}  // namespace

Measures Measures::of(const AxialResults& axial) {
  const Section& s = axial.middle;
  return {axial.inlet.mass_flow,
          s.f_f,
          s.bore.heat_flux / s.fluid.conductivity,
          s.bore.temperature - s.T_bulk,
          axial.balance.heat_to_fluid,
          axial.stagnation_pressure};
}

ErrorScales::ErrorScales(const Solution& solution, const AxialResults& axial) : reference_(Measures::of(axial)) {
  const Scales& scales = solution.checkpoint.scales;
  const double drop = axial.stagnation_pressure - solution.problem().back_pressure;
  pressure_drop_ = std::max(solution.problem().inlet.is_closed() ? std::abs(drop) : drop, 0.1 * scales.pressure_drop);
  const double pumping_power = scales.pressure_drop * scales.velocity * solution.problem().geometry.flow_area();
  heat_rate_ = std::max({std::abs(reference_.heat_rate), heat_either_way(solution, axial) / 2, 1e-2 * pumping_power});
  if (solution.problem().inlet.is_closed()) heat_rate_ = undefined;  // Without a net flow, the heat rate is not judged.

  const Section& s = axial.middle;
  friction_ = std::max(std::abs(reference_.friction), solution.problem().geometry.varies() ? 32 / s.Re : 0);
  if (!std::isfinite(s.bore.Nu)) return;
  dynamic_temperature_ = s.T_dynamic;
  const double usual =
      DuctLaws(*solution.model, solution.closure()).film_coefficient(s.x, s.Re, s.fluid) / s.fluid.conductivity;
  const double g = std::abs(reference_.gradient);
  const double d = std::abs(reference_.difference);
  const double least = 1e-4 * scales.temperature;
  nusselt_ = std::max({g * d, usual * d * d / 2, g * g / (2 * usual), least * std::max(g, usual * d)});
}

// With Nu ∝ gradient / difference, the quotient rule gives dNu/Nu = cross / (gradient × difference).
GridErrors ErrorScales::change(const Measures& from, const Measures& to) const {
  const double cross =
      (to.gradient - from.gradient) * reference_.difference - (to.difference - from.difference) * reference_.gradient;
  const double pressure = (to.stagnation_pressure - from.stagnation_pressure) / pressure_drop_;
  const double flow = reference_.mass_flow == 0
                          ? pressure
                          : (to.mass_flow - from.mass_flow) / std::abs(reference_.mass_flow) - pressure / 2;
  return {flow, (to.friction - from.friction) / friction_, cross / nusselt_,
          (to.heat_rate - from.heat_rate) / heat_rate_};
}

}  // namespace microtube
