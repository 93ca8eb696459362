#include "reduce/reduction_steps.hpp"

#include <fmt/format.h>

#include <cmath>

#include "microtube/error.hpp"
#include "reduce/wall_model.hpp"

namespace microtube {

double mass_flow_of(const Rig& rig, const Readings& run) {
  if (run.mass_flow) return *run.mass_flow;
  const double viscosity = rig.fluid->at(upstream_pressure_of(run), run.T_in.value()).viscosity;
  return run.reynolds.value() * viscosity * rig.geometry.flow_area() / rig.geometry.hydraulic_diameter();
}

MeanFlow::MeanFlow(const Rig& rig, const Readings& run, double temperature)
    : mass_flow(mass_flow_of(rig, run)),
      pressure((upstream_pressure_of(run) + back_pressure_of(run)) / 2),
      fluid(rig.fluid->at(pressure, temperature)),
      velocity(mass_flow / (fluid.density * rig.geometry.flow_area())) {
  const Geometry& geometry = rig.geometry;
  const double diameter = geometry.hydraulic_diameter();
  conditions = {.reynolds = fluid.density * velocity * diameter / fluid.viscosity,
                .prandtl = fluid.prandtl(),
                .diameter = diameter,
                .length = geometry.length,
                .rod_ratio = geometry.rod_diameter / geometry.diameter,
                .relative_roughness = geometry.roughness / diameter};
}

void MeanFlow::meet_wall(const Fluid& substance, double wall_temperature, ThermalCondition condition, bool heated) {
  conditions.wall = condition;
  conditions.heated = heated;
  if (substance.objection(pressure, wall_temperature)) return;
  const Properties at_wall = substance.at(pressure, wall_temperature);
  conditions.viscosity_ratio = fluid.viscosity / at_wall.viscosity;
  conditions.prandtl_ratio = fluid.prandtl() / at_wall.prandtl();
}

double wall_resistance(const Rig& rig) {
  const Geometry& tube = rig.geometry;
  if (!tube.has_solid_wall()) return 0;
  return tube.diameter * std::log(tube.outer_diameter / tube.diameter) / (2 * rig.wall_conductivity);
}

double log_mean_difference(const Readings& run) {
  const double T_in = run.T_in.value();
  const double T_out = run.T_out.value();
  const double outside = run.T_wall ? *run.T_wall : run.T_bath.value();
  const double at_inlet = (run.T_wall ? outside : run.T_bath_out.value_or(outside)) - T_in;
  const double at_outlet = outside - T_out;
  if (at_inlet * at_outlet <= 0 || at_inlet * (T_out - T_in) <= 0) {
    throw InputError(fmt::format(
        "the fluid goes from {:.6g} to {:.6g} K with {:.6g} K outside, so there is no log-mean difference; T_out must "
        "lie between the other two",
        T_in, T_out, outside));
  }
  const double excess = at_inlet / at_outlet - 1;
  return excess == 0 ? at_outlet : at_outlet * excess / std::log1p(excess);
}

void add_scaling_numbers(Reduced& reduced, const Rig& rig, const MeanFlow& flow, const Exchange& exchange) {
  const Geometry& tube = rig.geometry;
  const Properties& fluid = flow.fluid;
  FlowConditions conditions = flow.conditions;
  conditions.length = exchange.length;
  const bool laminar = correlation("poiseuille").validity.reynolds.to >= conditions.reynolds;
  const std::string_view laminar_law = tube.is_annulus() ? "laminar-annulus" : "poiseuille";
  const double f = correlation(laminar ? laminar_law : "colebrook")(conditions);
  const double kinetic = flow.velocity * flow.velocity;
  const double dissipation = flow.mass_flow * f * exchange.length / conditions.diameter * kinetic / 2;
  const bool conducts = tube.has_solid_wall() && rig.wall_conductivity > 0;

  reduced.results.insert(
      reduced.results.end(),
      {{"Br", fluid.viscosity * kinetic / (fluid.conductivity * std::abs(exchange.temperature_difference))},
       {"kappa", dissipation / std::abs(exchange.heat_rate)},
       {"M",
        conducts ? rig.wall_conductivity * wall_cross_section(tube) / (exchange.length * flow.capacity_rate()) : NAN},
       {"Gz", conditions.graetz()}});
}

void add_heat_balance(Reduced& reduced, const Rig& rig, const Readings& run) {
  double balance = NAN;
  if (run.power && run.T_out && *run.power != 0) {
    const double rise = rig.fluid->at(back_pressure_of(run), *run.T_out).enthalpy -
                        rig.fluid->at(upstream_pressure_of(run), run.T_in.value()).enthalpy;
    balance = mass_flow_of(rig, run) * rise / *run.power;
  }
  reduced.results.push_back({"heat_balance", balance});
}

}  // namespace microtube
