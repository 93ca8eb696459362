#include "post/summary/case_kind.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace microtube {
namespace {

/// Where the bore is within this factor of its narrowest, it counts as part of the throat.
constexpr double throat_widening = 1.2;

bool has_short_throat(const Geometry& tube, const AxialResults& axial) {
  constexpr double most_diameters = 10;
  const Geometry throat = tube.narrowest();
  double length = 0;
  for (const Section& s : axial.cells)
    length += s.hydraulic_diameter < throat_widening * throat.hydraulic_diameter() ? s.dx : 0;
  return length <= 1.01 * most_diameters * throat.hydraulic_diameter();
}

bool begins_at_edge(const Case& problem) {
  const double narrowest = problem.geometry.narrowest().diameter;
  const auto enters_throat = [&](const BoreStep& step) {
    return step.after < throat_widening * narrowest && step.before >= throat_widening * narrowest;
  };
  return (problem.inlet.mouth && problem.geometry.diameter < throat_widening * narrowest) ||
         std::ranges::any_of(problem.geometry.steps(), enters_throat);
}

/// Whether the throat, and not the friction of a long line ahead of it or behind it, takes most of the pressure.
bool throat_sets_flow(const Case& problem, const AxialResults& axial) {
  const double reach = 15 * problem.geometry.narrowest().diameter;
  const auto pressure = [](const Section& s) { return s.p; };
  const double x = problem.geometry.throat();
  const double ahead = x > reach ? axial.at(x - reach, pressure) : axial.stagnation_pressure;
  const double behind = x + reach < problem.geometry.length ? axial.at(x + reach, pressure) : problem.back_pressure;
  return ahead - behind > (axial.stagnation_pressure - problem.back_pressure) / 2;
}

bool is_throttled_real_gas(const Solution& solution, const AxialResults& axial) {
  constexpr double least_change = 1;  // K.
  const Case& problem = solution.problem();
  const double T_stg = problem.inlet.stagnation_temperature;
  return problem.fluid->is_gas() &&
         std::abs(temperature_at_enthalpy(solution, 0, problem.back_pressure, axial.outlet.T_total) - T_stg) >
             least_change;
}

}  // namespace

CaseKind kind_of_case(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const Geometry& tube = problem.geometry;
  const bool has_steps = !tube.steps().empty();
  if (!problem.inlet.is_closed() && has_short_throat(tube, axial) && throat_sets_flow(problem, axial)) {
    if (begins_at_edge(problem)) return CaseKind::orifice;
    if (tube.varies() && (!has_steps || tube.diameter >= throat_widening * tube.narrowest().diameter))
      return CaseKind::nozzle;
  }
  if (has_steps) return CaseKind::chain;
  if (is_heated_or_cooled(problem)) return CaseKind::heated_tube;
  return is_throttled_real_gas(solution, axial) ? CaseKind::expansion : CaseKind::tube;
}

std::string_view name_of(CaseKind kind) {
  constexpr std::array names{"tube", "heated tube", "chain", "orifice", "nozzle", "expansion"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace microtube
