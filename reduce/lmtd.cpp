#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "microtube/error.hpp"
#include "reduce/reduction_steps.hpp"

namespace microtube {

// Parlak et al., equations 8-13 and 17.
Reduced reduce_lmtd(const Rig& rig, const Readings& run) {
  const Geometry& tube = rig.geometry;
  const double T_in = run.T_in.value();
  const double T_out = run.T_out.value();
  const double T_mean = (T_in + T_out) / 2;
  const double log_mean = log_mean_difference(run);
  MeanFlow flow(rig, run, T_mean);

  const double area = std::numbers::pi * tube.diameter * tube.length;
  const double heat_rate = flow.capacity_rate() * (T_out - T_in);
  const double flux = heat_rate / area;
  const double film = !run.T_wall && rig.outside_h ? tube.diameter / (tube.heated_diameter() * *rig.outside_h) : 0;
  const double outer_resistance = wall_resistance(rig) + film;
  const double inner_resistance = log_mean / flux - outer_resistance;
  if (inner_resistance <= 0) {
    throw InputError(
        "more heat flows than the wall and the outside film alone would pass; check their sizes and coefficients");
  }

  const double bath = run.T_bath.value_or(NAN);
  const double T_wall = run.T_wall.value_or((bath + run.T_bath_out.value_or(bath)) / 2) - flux * outer_resistance;
  const double to_nusselt = tube.hydraulic_diameter() / flow.fluid.conductivity;
  flow.meet_wall(*rig.fluid, T_wall, ThermalCondition::uniform_temperature, heat_rate > 0);
  const double developed_units = correlation("uniform-temperature")({}) / to_nusselt * area / flow.capacity_rate();

  Reduced reduced{.conditions = flow.conditions};
  reduced.results = {
      {"Re", flow.conditions.reynolds},
      {"Pr", flow.conditions.prandtl},
      {"Nu", to_nusselt / inner_resistance},
      {"h", 1 / inner_resistance},
      {"U", flux / log_mean},
      {"heat_rate", heat_rate},
      {"dT_lm", log_mean},
      {"T_wall_inner", T_wall},
      {"Nu_arithmetic", to_nusselt * flux / (T_wall - T_mean)},
      {"T_out_developed", tube.is_annulus() ? NAN : T_wall - (T_wall - T_in) * std::exp(-developed_units)}};
  add_scaling_numbers(reduced, rig, flow, {heat_rate, flux * inner_resistance, tube.length});
  add_heat_balance(reduced, rig, run);
  if (const double units = (T_out - T_in) / log_mean; units > 3) {
    reduced.warnings.push_back(fmt::format(
        "outlet near the wall's temperature: with {:.2g} transfer units, a small error in T_out changes Nu a lot",
        units));
  }
  return reduced;
}

}  // namespace microtube
