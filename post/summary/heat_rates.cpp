#include "post/summary/heat_rates.hpp"

#include <cmath>

#include "post/axial/plug_flow.hpp"
#include "post/correlations/correlations.hpp"

namespace microtube {

HeatRates heat_rates(const Fluid& fluid, const Geometry& tube, double mass_flow, const ThermodynamicState& stagnation,
                     const ThermodynamicState& baffle, double wall_temperature) {
  const double mass_flux = mass_flow / tube.flow_area();
  const double diameter = tube.hydraulic_diameter();
  const PlugState inlet = isentropic_entry(fluid, stagnation, mass_flux);
  const Properties before = fluid.at(stagnation.pressure, stagnation.temperature);
  const Properties behind = fluid.at(baffle.pressure, baffle.temperature);
  const double prandtl = inlet.fluid.prandtl();

  HeatRates rates{.reynolds = mass_flux * diameter / inlet.fluid.viscosity,
                  .inlet_mach = inlet.mach(),
                  .enthalpy_rise = behind.enthalpy - before.enthalpy,
                  .cp = (before.cp + behind.cp) / 2};
  rates.Q_h = mass_flow * rates.enthalpy_rise;
  rates.Q_T = mass_flow * rates.cp * (baffle.temperature - stagnation.temperature);
  rates.X_star = tube.length / (diameter * rates.reynolds * prandtl);
  rates.mean_nusselt = correlation("kays-crawford")({.reynolds = rates.reynolds, .prandtl = prandtl});

  // In an annulus only the bore, of the whole wetted perimeter, passes heat.
  const double heated_share = tube.diameter / (tube.diameter + tube.rod_diameter);
  const double transfer_units = 4 * heated_share * rates.mean_nusselt * rates.X_star;
  rates.T_bulk_incompressible =
      wall_temperature - (wall_temperature - stagnation.temperature) * std::exp(-transfer_units);
  rates.Q_slow = mass_flow * rates.cp * (rates.T_bulk_incompressible - stagnation.temperature);
  return rates;
}

}  // namespace microtube
