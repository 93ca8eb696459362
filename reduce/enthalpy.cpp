#include <cmath>

#include "post/axial/plug_flow.hpp"
#include "post/summary/heat_rates.hpp"
#include "reduce/reduction_steps.hpp"

namespace microtube {

// Hong et al. (2022), equations 5-19.
Reduced reduce_enthalpy(const Rig& rig, const Readings& run) {
  const Fluid& fluid = *rig.fluid;
  const ThermodynamicState stagnation{run.p_stg.value(), run.T_in.value()};
  const ThermodynamicState baffle{back_pressure_of(run), run.T_out.value()};
  const double T_wall = run.T_wall.value_or(run.T_bath.value_or(NAN));
  MeanFlow flow(rig, run, (stagnation.temperature + baffle.temperature) / 2);
  const HeatRates rates = heat_rates(fluid, rig.geometry, flow.mass_flow, stagnation, baffle, T_wall);

  const double stagnation_enthalpy = fluid.at(stagnation.pressure, stagnation.temperature).enthalpy;
  const double T_throttled = state_of_total_enthalpy(fluid, baffle, stagnation_enthalpy, 0).state.temperature;
  flow.meet_wall(fluid, T_wall, ThermalCondition::uniform_temperature, rates.Q_h > 0);
  flow.conditions.reynolds = rates.reynolds;

  Reduced reduced{.conditions = flow.conditions};
  reduced.results = {{"Re", rates.reynolds},
                     {"Ma_in", rates.inlet_mach},
                     {"Q_h", rates.Q_h},
                     {"Q_T", rates.Q_T},
                     {"Q_slow", rates.Q_slow},
                     {"Q_h_over_Q_slow", rates.Q_h / rates.Q_slow},
                     {"Q_T_over_Q_slow", rates.Q_T / rates.Q_slow},
                     {"enthalpy_rise", rates.enthalpy_rise},
                     {"T_total_ideal", stagnation.temperature + rates.enthalpy_rise / rates.cp},
                     {"dT_joule_thomson", T_throttled - stagnation.temperature},
                     {"T_bulk_incompressible", rates.T_bulk_incompressible},
                     {"X_star", rates.X_star}};
  add_scaling_numbers(reduced, rig, flow, {rates.Q_h, T_wall - stagnation.temperature, rig.geometry.length});
  add_heat_balance(reduced, rig, run);
  if (!std::isnan(T_wall) && !correlation("kays-crawford").validity.admits(flow.conditions)) {
    reduced.warnings.emplace_back(
        "Q_slow: its Nusselt number is that of a turbulent gas in a tube, which this run is not");
  }
  return reduced;
}

}  // namespace microtube
