#include "post/summary.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <stdexcept>

#include "microtube/error.hpp"
#include "post/fields/region.hpp"
#include "post/summary/flow_regime.hpp"
#include "post/summary/heat_rates.hpp"
#include "post/summary/jet.hpp"
#include "post/summary/segment_results.hpp"
#include "post/summary/thrust.hpp"
#include "post/summary/varying_bore.hpp"
#include "post/warnings/warnings.hpp"

namespace microtube {
namespace {

/// What the entries are made from.
struct SummarySource {
  const Solution& solution;
  const AxialResults& axial;
  double seconds;
  const std::optional<GridErrors>& grid_errors;
  double T_total_expanded;
  HeatRates rates;

  Span whole_tube() const { return {0, solution.problem().geometry.length}; }
  double grid_error(int n) const { return grid_errors ? grid_errors->at(n) : undefined; }
};

/// Equations 15 and 16 of Hong et al. (2022), which are for a gas, and the second for turbulent flow and a wall at one
/// temperature.
HeatRates heat_rates_of(const SummarySource& source) {
  const Case& problem = source.solution.problem();
  const HeatRates none{.Q_T = undefined, .Q_slow = undefined};
  if (!problem.fluid->is_gas() || !(source.axial.inlet.mass_flow > 0)) return none;
  const Heating& heating = problem.wall.heating;
  const bool one_temperature = heating.kind == Heating::Kind::temperature && heating.value.points.size() == 1 &&
                               !heating.span && !problem.geometry.varies() &&
                               source.axial.outlet.turbulent_fraction == 1;
  try {
    return heat_rates(*problem.fluid, problem.geometry, source.axial.inlet.mass_flow,
                      {source.axial.stagnation_pressure, problem.inlet.stagnation_temperature},
                      {problem.back_pressure, source.T_total_expanded},
                      one_temperature ? heating.value.at(0) : undefined);
  } catch (const InputError&) {
    return none;  // The gas would condense behind the tube, or the state is from the middle of a run.
  }
}

struct SummaryDefinition {
  std::string_view name;
  Summary::Value (*value)(const SummarySource&);
};

std::span<const SummaryDefinition> summary_definitions() {
  using S = const SummarySource&;
  using V = Summary::Value;
  // clang-format off
  static constexpr auto definitions = std::to_array<SummaryDefinition>({
      {"converged", [](S s) -> V { return s.solution.converged(); }},
      {"steps", [](S s) -> V { return s.solution.checkpoint.marcher.steps; }},
      {"residual", [](S s) -> V { return s.solution.residual; }},
      {"seconds", [](S s) -> V { return s.seconds; }},
      {"mass_flow", [](S s) -> V { return s.axial.inlet.mass_flow; }},
      {"Re", [](S s) -> V { return s.axial.inlet.Re; }},
      {"Ma_in", [](S s) -> V { return s.axial.inlet.Ma; }},
      {"Ma_out", [](S s) -> V { return s.axial.outlet.Ma; }},
      {"p_stg", [](S s) -> V { return s.axial.stagnation_pressure; }},
      {"p_in", [](S s) -> V { return s.axial.inlet.p; }},
      {"p_exit", [](S s) -> V { return s.axial.outlet.p; }},
      {"choked", [](S s) -> V { return is_choked(s.solution, s.axial); }},
      {"regime", [](S s) -> V { return flow_regime(s.solution, s.axial); }},
      {"T_total_out", [](S s) -> V { return s.axial.outlet.T_total; }},
      {"T_wall_out", [](S s) -> V { return s.axial.outlet.bore.temperature; }},
      {"T_dynamic_out", [](S s) -> V { return s.axial.outlet.T_dynamic; }},
      {"zeta_out", [](S s) -> V { return s.axial.outlet.zeta; }},
      {"heat_rate", [](S s) -> V { return s.axial.balance.heat_to_fluid; }},
      {"mass_imbalance", [](S s) -> V { return s.axial.balance.mass_imbalance(); }},
      {"energy_imbalance", [](S s) -> V { return s.axial.balance.energy_imbalance(); }},
      {"warnings", [](S s) -> V { return find_warnings(s.solution, s.axial, s.grid_errors); }},
      {"turbulence_model", [](S s) -> V { return s.solution.checkpoint.closure; }},
      {"linear_iterations", [](S s) -> V { return s.solution.checkpoint.marcher.linear_iterations; }},
      {"time", [](S s) -> V { return s.solution.problem().solver.method == Method::sale ? s.solution.checkpoint.marcher.time : undefined; }},
      {"Re_mid", [](S s) -> V { return s.axial.middle.Re; }},
      {"Ma_mid", [](S s) -> V { return s.axial.middle.Ma; }},
      {"f_d_mid", [](S s) -> V { return s.axial.middle.f_d; }},
      {"f_f_mid", [](S s) -> V { return s.axial.middle.f_f; }},
      {"Nu_mid", [](S s) -> V { return s.axial.middle.bore.Nu; }},
      {"Nu_adiabatic_wall_mid", [](S s) -> V { return s.axial.middle.bore.Nu_adiabatic_wall; }},
      {"Nu_rod_mid", [](S s) -> V { return s.axial.middle.rod.Nu; }},
      {"T_rod_mid", [](S s) -> V { return s.axial.middle.rod.temperature; }},
      {"T_wall_mid", [](S s) -> V { return s.axial.middle.bore.temperature; }},
      {"y_plus_max", [](S s) -> V { return largest_y_plus(s.solution, s.axial); }},
      {"T_bulk_out", [](S s) -> V { return s.axial.outlet.T_bulk; }},
      {"h_total_rise", [](S s) -> V { return s.axial.outlet.total_enthalpy; }},
      {"T_total_expanded", [](S s) -> V { return s.T_total_expanded; }},
      {"heat_supplied", [](S s) -> V { return s.axial.balance.heat_supplied; }},
      {"Q_h", [](S s) -> V { return s.axial.outlet.mass_flow * s.axial.outlet.total_enthalpy - s.axial.balance.work_of_gravity; }},
      {"Q_T", [](S s) -> V { return s.rates.Q_T - s.axial.balance.work_of_gravity; }},
      {"Q_slow", [](S s) -> V { return s.rates.Q_slow; }},
      {"zeta_total_out", [](S s) -> V { return s.axial.outlet.zeta_total; }},
      {"x_transition_start", [](S s) -> V { return transition_zone(s.solution, s.axial).from; }},
      {"x_transition_end", [](S s) -> V { return transition_zone(s.solution, s.axial).to; }},
      {"nx", [](S s) -> V { return static_cast<long>(s.axial.cells.size()); }},
      {"nr", [](S s) -> V { return long{Region(s.solution.mesh, Region::Kind::fluid).rings()}; }},
      {"grid_error_mass_flow", [](S s) -> V { return s.grid_error(0); }},
      {"grid_error_f_f_mid", [](S s) -> V { return s.grid_error(1); }},
      {"grid_error_Nu_mid", [](S s) -> V { return s.grid_error(2); }},
      {"grid_error_heat_rate", [](S s) -> V { return s.grid_error(3); }},
      {"x_throat", [](S s) -> V { return s.solution.problem().geometry.varies() ? s.solution.problem().geometry.throat() : undefined; }},
      {"discharge_coefficient", [](S s) -> V { return discharge_coefficient(s.solution, s.axial); }},
      {"x_separation", [](S s) -> V { return separated_stretch(s.axial).from; }},
      {"x_reattachment", [](S s) -> V { return separated_stretch(s.axial).to; }},
      {"entrance_loss", [](S s) -> V { return s.solution.checkpoint.entrance_loss.value_or(undefined); }},
      {"Re_throat", [](S s) -> V { return throat_reynolds(s.solution, s.axial); }},
      {"thrust", [](S s) -> V { return thrust(s.solution, s.axial); }},
      {"specific_impulse", [](S s) -> V { return specific_impulse(s.solution, s.axial); }},
      {"thrust_coefficient", [](S s) -> V { return thrust_coefficient(s.solution, s.axial); }},
      {"x_mach_disk", [](S s) -> V { return mach_disk_distance(s.solution); }},
      {"pressure_drop", [](S s) -> V { return s.axial.stagnation_pressure - s.solution.problem().ambient_pressure(); }},
      {"volume", [](S s) -> V { return s.solution.problem().geometry.volume(s.whole_tube()); }},
      {"residence_time", [](S s) -> V { return residence_time(s.solution, s.axial, s.whole_tube()); }},
  });
  // clang-format on
  return definitions;
}

}  // namespace

const Summary::Value& Summary::operator[](std::string_view name) const {
  const auto found = std::ranges::find(entries, name, &Entry::name);
  if (found == entries.end()) throw std::out_of_range("the summary has no value named " + std::string(name));
  return found->value;
}

double Summary::number(std::string_view name) const {
  return std::visit(
      [&]<class T>(const T& value) -> double {
        if constexpr (std::is_arithmetic_v<T>) return static_cast<double>(value);
        throw std::out_of_range("the summary's " + std::string(name) + " is not a number");
      },
      (*this)[name]);
}

Summary summarise(const Solution& solution, const AxialResults& axial, double seconds,
                  const std::optional<GridErrors>& grid_errors) {
  const double expanded = temperature_at_enthalpy(solution, axial.outlet.total_enthalpy,
                                                  solution.problem().back_pressure, axial.outlet.T_total);
  SummarySource source{solution, axial, seconds, grid_errors, expanded, {}};
  source.rates = heat_rates_of(source);
  Summary summary;
  for (const SummaryDefinition& definition : summary_definitions())
    summary.entries.push_back({definition.name, definition.value(source)});
  return summary;
}

std::vector<std::string_view> summary_names() {
  std::vector<std::string_view> names;
  for (const SummaryDefinition& definition : summary_definitions()) names.push_back(definition.name);
  return names;
}

}  // namespace microtube
