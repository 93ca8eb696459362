#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microtube/error.hpp"
#include "post/axial/plug_flow.hpp"
#include "reduce/reduction_steps.hpp"

namespace microtube {
namespace {

/// The two ends of the tube, and ∫ρ dp between them.
struct Passage {
  PlugState inlet, exit;
  double density_integral = 0;
  bool choked = false;
};

/// Parlak et al., equation 7: one density, that of the mean state.
Passage liquid_passage(const Readings& run, const MeanFlow& flow) {
  const double head = flow.fluid.density * flow.velocity * flow.velocity / 2;
  const double p_in = upstream_pressure_of(run) - (run.p_stg && !run.p_in ? head : 0);
  const double p_out = back_pressure_of(run);
  return {{{p_in, 0}, flow.fluid, flow.velocity},
          {{p_out, 0}, flow.fluid, flow.velocity},
          flow.fluid.density * (p_in - p_out)};
}

/// The state at the back pressure, or at the higher one where the flow turns sonic. Ma varies nearly as 1/p, so
/// p Ma is an ever better estimate of that one.
PlugState gas_exit(const Fluid& fluid, const PlugState& inlet, double back_pressure, double total_enthalpy,
                   double flux) {
  PlugState exit = inlet;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const double pressure = std::max(back_pressure, exit.state.pressure * exit.mach());
    const bool settled = std::abs(pressure / exit.state.pressure - 1) < 1e-12;
    exit = state_of_total_enthalpy(fluid, {pressure, exit.state.temperature}, total_enthalpy, flux);
    if (settled) break;
  }
  return exit;
}

/// Fanno flow; or, if T_out is known, flow whose total enthalpy changes evenly with p², and so nearly with x.
Passage gas_passage(const Fluid& fluid, const Readings& run, double flux) {
  const ThermodynamicState upstream{upstream_pressure_of(run), run.T_in.value()};
  const double p_out = back_pressure_of(run);
  const double h_in = fluid.at(upstream.pressure, upstream.temperature).enthalpy;
  const double h_out = run.T_out ? fluid.at(p_out, *run.T_out).enthalpy : h_in;

  Passage passage;
  passage.inlet = run.p_stg && !run.p_in ? isentropic_entry(fluid, upstream, flux)
                                         : state_of_total_enthalpy(fluid, upstream, h_in, flux);
  if (passage.inlet.mach() >= 1) {
    throw InputError("the flow would be supersonic at the inlet; check the flow rate's unit and the diameter");
  }
  passage.exit = gas_exit(fluid, passage.inlet, p_out, h_out, flux);
  passage.choked = passage.exit.state.pressure > p_out;

  constexpr int panels = 16;  // Simpson's rule
  const double p1 = passage.inlet.state.pressure;
  const double p2 = passage.exit.state.pressure;
  ThermodynamicState state = passage.inlet.state;
  for (int k = 0; k <= panels; ++k) {
    const double part = static_cast<double>(k) / panels;
    state.pressure = std::lerp(p1, p2, part);
    const double way = part * (p1 + state.pressure) / (p1 + p2);
    const PlugState plug = state_of_total_enthalpy(fluid, state, std::lerp(h_in, h_out, way), flux);
    const int weight = k % panels == 0 ? 1 : 2 + 2 * (k % 2);
    passage.density_integral += weight * plug.fluid.density * (p1 - p2) / (3 * panels);
    state = plug.state;
  }
  return passage;
}

void warn_of_friction_effects(Reduced& reduced, const Rig& rig, const Readings& run, const MeanFlow& flow,
                              const Passage& passage) {
  const auto warn = [&](std::string text) { reduced.warnings.push_back(std::move(text)); };
  if (passage.choked) {
    warn(fmt::format("choked: the exit is sonic at {:.5g} Pa, which is used in place of the back pressure",
                     passage.exit.state.pressure));
  }
  // Developing laminar flow loses about 1.25 velocity heads more than developed flow (Shah and London).
  const FlowConditions& conditions = flow.conditions;
  const double entrance_share = 1.25 * conditions.diameter / (conditions.length * reduced["f"].value);
  if (conditions.reynolds < 2300 && rig.loss_coefficient == 0 && entrance_share > 0.02) {
    warn(
        fmt::format("entrance effect: if the flow develops between the taps, that makes about {:.0f} % of f; a loss "
                    "coefficient in the rig takes it out",
                    100 * entrance_share));
  }
  const double warming = (upstream_pressure_of(run) - back_pressure_of(run)) / (flow.fluid.density * flow.fluid.cp);
  if (!rig.fluid->is_gas() && !run.T_out && warming > 0.5) {
    warn(fmt::format("viscous heating: friction warms the liquid by about {:.2g} K; give T_out for a truer viscosity",
                     warming));
  }
}

}  // namespace

// The momentum balance, -dp = G² d(1/ρ) + f G² dx/(2ρD), times ρ and integrated over the tube.
Reduced reduce_friction(const Rig& rig, const Readings& run) {
  const double T_in = run.T_in.value();
  const double T_out = run.T_out.value_or(T_in);
  const MeanFlow flow(rig, run, (T_in + T_out) / 2);
  const double flux = flow.mass_flow / rig.geometry.flow_area();
  const bool is_gas = rig.fluid->is_gas();
  const Passage passage = is_gas ? gas_passage(*rig.fluid, run, flux) : liquid_passage(run, flow);

  const double slenderness = rig.geometry.length / rig.geometry.hydraulic_diameter();
  const auto factor = [&](double density_integral, double density_ratio) {
    return (2 * density_integral / (flux * flux) - 2 * std::log(density_ratio) - rig.loss_coefficient) / slenderness;
  };
  const double f = factor(passage.density_integral, passage.inlet.fluid.density / passage.exit.fluid.density);
  const double p1 = passage.inlet.state.pressure;
  const double p2 = passage.exit.state.pressure;
  if (!(f > 0) || p1 <= p2) {
    throw InputError(
        "the pressure drop does not even cover the acceleration and the losses at the ends; check the "
        "units, the diameter and the loss coefficient");
  }

  Reduced reduced{.conditions = flow.conditions};
  const double Re = flow.conditions.reynolds;
  reduced.results = {{"Re", Re}, {"f", f}, {"fRe", f * Re}};
  if (is_gas) {
    const double isothermal_integral = flow.fluid.density / flow.pressure * (p1 * p1 - p2 * p2) / 2;
    reduced.results.insert(reduced.results.end(), {{"f_isothermal", factor(isothermal_integral, p1 / p2)},
                                                   {"Ma_in", passage.inlet.mach()},
                                                   {"Ma_out", passage.exit.mach()},
                                                   {"p_exit", p2}});
  } else {
    reduced.results.push_back({"velocity", flow.velocity});
  }
  const double warming = T_out == T_in ? NAN : T_out - T_in;
  add_scaling_numbers(reduced, rig, flow, {flow.capacity_rate() * warming, warming, rig.geometry.length});
  warn_of_friction_effects(reduced, rig, run, flow, passage);
  return reduced;
}

}  // namespace microtube
