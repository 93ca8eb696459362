#include "post/warnings/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "post/summary/case_kind.hpp"
#include "post/summary/comparison.hpp"
#include "post/summary/flow_regime.hpp"
#include "post/summary/jet.hpp"
#include "post/summary/varying_bore.hpp"
#include "post/warnings/buoyancy.hpp"
#include "post/warnings/fluid_warnings.hpp"
#include "post/warnings/rarefaction.hpp"

namespace microtube {
namespace {

using Warnings = std::vector<std::string>;

bool is_heated(const Section& s) { return std::isfinite(s.bore.Nu) || std::isfinite(s.rod.Nu); }

/// The friction of developed turbulent flow over that of laminar flow.
double friction_ratio(double reynolds) { return correlation("colebrook")({.reynolds = reynolds}) * reynolds / 64; }

/// The boundary layer of a small nozzle stays laminar while it is as young as one on a flat plate does.
bool is_too_short_to_trip(const Solution& solution, const AxialResults& axial) {
  constexpr double plate_reynolds = 1e5;  // A rule of thumb, for a disturbed stream.
  double reynolds = 0;
  for (const Section& s : axial.cells) reynolds += s.Re * s.dx / s.hydraulic_diameter;
  return reynolds < plate_reynolds && kind_of_case(solution, axial) == CaseKind::nozzle && !separates(axial);
}

void check_laminar(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const bool chosen = solution.problem().turbulence_model == Laminar::name;
  const double reynolds = solution.largest_reynolds;
  if (reynolds > (chosen ? 2400 : solution.model->transition().onset()) && !is_too_short_to_trip(solution, axial)) {
    warnings.push_back(fmt::format(
        "the flow is modelled as laminar, but Re reaches {:.0f}, where a real one may be turbulent, with up "
        "to {:.2g} times the friction; {} follows transition",
        reynolds, friction_ratio(reynolds), default_closure().name));
  }
  // The flow goes with the fourth power of the bore that the grains leave free.
  const Geometry& tube = solution.problem().geometry;
  const double blocked = 1 - std::pow(1 - 2 * tube.roughness / tube.narrowest().hydraulic_diameter(), 4);
  if (blocked < noticeable_effect) return;
  warnings.push_back(
      fmt::format("the flow is laminar, so the roughness has no effect here; roughness this high may narrow the bore "
                  "and reduce the flow by up to {:.2g} %, which you can model with a smaller geometry.diameter",
                  100 * blocked));
}

/// The part of the whole pressure drop that the walls of this stretch take.
double share_of_friction(const AxialResults& axial, const Span& span) {
  double drop = 0;
  for (const Section& s : axial.cells) {
    if (s.x + s.dx / 2 > span.from && s.x - s.dx / 2 < span.to)
      drop += std::abs(s.f_f) * s.density * s.velocity * s.velocity / 2 * s.dx / s.hydraulic_diameter;
  }
  return drop / std::abs(axial.stagnation_pressure - std::ranges::min(axial.cells, {}, &Section::p).p);
}

void check_transition(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const Span zone = transition_zone(solution, axial);
  // The flow through a throat depends little on its friction.
  const double least_share = has_throat(kind_of_case(solution, axial)) ? 20 * noticeable_effect : 2 * noticeable_effect;
  const bool matters =
      zone.to - zone.from > 0.02 * solution.problem().geometry.length && share_of_friction(axial, zone) > least_share;
  if (!matters || solution.problem().transition_reynolds) return;
  const Transition& transition = solution.model->transition();
  warnings.push_back(fmt::format(
      "the flow is in transition from x = {:.3g} to {:.3g} m, where f and Nu depend on the disturbances at the inlet, "
      "by a factor of up to {:.2g} in f; turbulence.transition_reynolds moves the onset from {:.0f}",
      zone.from, zone.to, friction_ratio(std::min(solution.largest_reynolds, transition.end())), transition.onset()));
}

/// The published closures know nothing of transition, and may end on either side of it.
void check_published_regime(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  constexpr double critical = 2300;
  double slowest_turbulent = HUGE_VAL;
  double fastest_laminar = 0;
  for (const Section& s : axial.cells) {
    const bool past_inlet =
        s.x > 10 * solution.problem().geometry.hydraulic_diameter();  // Where its own eddies have died.
    if (past_inlet && s.turbulent_fraction > 0) slowest_turbulent = std::min(slowest_turbulent, s.Re);
    if (s.x <= solution.problem().geometry.length / 4) continue;
    if (s.turbulent_fraction < 1) fastest_laminar = std::max(fastest_laminar, s.Re);
  }
  const std::string& closure = solution.checkpoint.closure;
  const char* follows =
      solution.problem().turbulence_model == "auto" ? "" : "; turbulence.model = \"auto\" follows transition";
  const bool laminar = flow_regime(solution, axial) == "laminar";
  if (slowest_turbulent < critical && !laminar) {
    warnings.push_back(
        fmt::format("{} stays turbulent down to Re {:.0f}, where a real flow is laminar or intermittent{}", closure,
                    slowest_turbulent, follows));
  }
  if (fastest_laminar > 0) {
    warnings.push_back(
        fmt::format("{} ended on its laminar solution {} at Re up to {:.0f}{}", closure,
                    laminar ? "throughout" : "in part of the tube", fastest_laminar,
                    fastest_laminar < critical
                        ? follows
                        : "; if the flow should be turbulent, raise inlet.turbulence_intensity or inlet.length_scale"));
  }
}

void check_regime(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  if (!solution.has_turbulence_model()) return check_laminar(solution, axial, warnings);
  solution.closure().intermittent ? check_transition(solution, axial, warnings)
                                  : check_published_regime(solution, axial, warnings);
}

void check_prandtl(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const ClosureInfo& closure = solution.closure();
  if (!is_heated_or_cooled(solution.problem())) return;
  const auto outside = std::ranges::find_if(axial.cells, [&](const Section& s) {
    return s.turbulent_fraction > 0 && is_heated(s) &&
           (s.Pr < closure.lowest_prandtl || s.Pr > closure.highest_prandtl);
  });
  if (outside == axial.cells.end()) return;
  warnings.push_back(
      fmt::format("the Prandtl number is {:.3g}, and the heat transfer of {} holds from Pr {:g} to {:g} only{}",
                  outside->Pr, closure.name, closure.lowest_prandtl, closure.highest_prandtl,
                  closure.intermittent ? "" : "; turbulence.model = \"auto\" covers a wider range"));
}

void check_temperature_ratio(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  if (!solution.problem().fluid->is_gas()) return;
  for (const Section& s : axial.cells) {
    for (const double ratio : {s.bore.temperature / s.T_bulk, s.rod.temperature / s.T_bulk}) {
      if (s.turbulent_fraction < 0.5 || s.x < 5 * s.hydraulic_diameter || !(ratio > 2.5 || ratio < 0.5)) continue;
      warnings.push_back(
          fmt::format("the wall's temperature is {:.2f} times the gas's at x = {:.3g} m; turbulent heat transfer is "
                      "checked from 0.5 to 2.5 only, and Nu may be off by over 10 % from there on",
                      ratio, s.x));
      return;
    }
  }
}

/// Where the grid's error is stated, it includes this one.
void check_wall_resolution(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const double y_plus = largest_y_plus(solution, axial);
  const bool laminar = solution.closure().intermittent
                           ? solution.largest_reynolds < solution.model->transition().onset()
                           : !solution.has_turbulence_model();
  if (laminar || !(y_plus > 1)) return;
  warnings.push_back(
      fmt::format("y+ of the first cell reaches {:.2f}, and the turbulence model needs it below 1; raise grid.nr, or "
                  "omit grid.nx and grid.nr to get an error estimate",
                  y_plus));
}

/// A real fluid refuses such a temperature itself.
void check_forgotten_celsius(const Case& problem, Warnings& warnings) {
  const bool held = problem.wall.heating.kind == Heating::Kind::temperature;
  const double coldest =
      std::min(problem.inlet.stagnation_temperature, held ? problem.wall.heating.value.at(0) : HUGE_VAL);
  if (coldest > 100 || !problem.fluid->fit_is_exact()) return;
  warnings.push_back(
      fmt::format("the case has a temperature of {0:g} K; if you meant Celsius, write \"{0:g} degC\"", coldest));
}

/// Between smooth and fully rough flow, the kind of surface matters.
void check_kind_of_roughness(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const Geometry& tube = solution.problem().geometry;
  if (tube.roughness == 0 || tube.varies() || !solution.closure().intermittent) return;
  const double middle = solution.problem().geometry.length / 2;
  if (axial.at(middle, [](const Section& s) { return s.turbulent_fraction; }) < 1) return;
  const double excess = correlation("colebrook")(flow_conditions(solution, axial)) /
                            axial.at(middle, [](const Section& s) { return s.f_f; }) -
                        1;
  if (excess < 0.15) return;
  warnings.push_back(fmt::format(
      "the roughness is that of uniform sand grains; an irregular surface follows Colebrook's law, whose friction "
      "is {:.0f} % higher here, and turbulence.model = \"sst\" gives that",
      100 * excess));
}

void check_rough_heat_transfer(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  if (solution.problem().geometry.roughness == 0 || !is_heated_or_cooled(solution.problem())) return;
  const bool calibrated = solution.closure().intermittent;
  const auto doubtful = std::ranges::find_if(axial.cells, [&](const Section& s) {
    return s.turbulent_fraction > 0 && is_heated(s) && (!calibrated || s.Pr < 0.5 || s.Pr > 10);
  });
  if (doubtful == axial.cells.end()) return;
  warnings.push_back(
      calibrated
          ? fmt::format(
                "heat transfer on a rough wall is known from Pr 0.5 to 10 only, and the Prandtl number is {:.3g}",
                doubtful->Pr)
          : "the roughness model of sst is calibrated for friction, and can overstate Nu by up to 40 % against Bhatti "
            "and Shah's law; turbulence.model = \"auto\" follows that law in fully rough flow");
}

void check_pseudo_critical(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const auto critical = solution.problem().fluid->critical_point();
  if (!critical || !solution.model->has_steep_cp()) return;
  const auto straddles = [&](const Section& s) {
    const double thinning = solution.model->fluid().at(s.p, s.bore.temperature).density / s.fluid.density;
    return s.turbulent_fraction > 0 && s.p > critical->pressure && s.T_bulk < 1.2 * critical->temperature &&
           (thinning < 0.6 || thinning > 1 / 0.6);
  };
  if (std::ranges::none_of(axial.cells, straddles)) return;
  warnings.emplace_back(
      "the pseudo-critical point lies between the wall and the bulk, where closures differ from each other and from "
      "Jackson's law by up to a third in Nu");
}

void check_still_fluid(const Solution& solution, const AxialResults& axial, Warnings& warnings) {
  const auto& outside = solution.problem().wall.outside;
  if (outside && outside->still_fluid && solution.problem().geometry.gravity != 0)
    warnings.emplace_back(
        "the law of natural convection outside is a horizontal tube's, and gives a long vertical one too much heat "
        "transfer; give wall.outside.h if you know it");
  if (!outside || !outside->still_fluid || outside->boiling_coefficient > 0) return;
  const auto surface = [&](const Section& s) { return solution.mesh.has_solid() ? s.T_outer : s.bore.temperature; };
  const auto [coldest, hottest] = std::ranges::minmax(axial.cells, {}, surface);
  auto objection = outside->still_fluid->objection(outside->still_fluid_pressure, surface(hottest));
  if (!objection) objection = outside->still_fluid->objection(outside->still_fluid_pressure, surface(coldest));
  if (objection) warnings.push_back("natural convection does not hold on the outer surface, where " + *objection);
}

}  // namespace

double largest_y_plus(const Solution& solution, const AxialResults& axial) {
  double largest = undefined;
  for (const Section& section : axial.cells) {
    const bool near_step = solution.mesh.station(section.column).step_distance < section.hydraulic_diameter;
    if (section.x > solution.problem().geometry.hydraulic_diameter() && !near_step)
      largest = std::fmax(largest, std::fmax(section.bore.y_plus, section.rod.y_plus));
  }
  return largest;
}

std::string failure_message(const Solution& solution) {
  if (solution.converged()) return "";
  const std::string& diagnosis = solution.checkpoint.diagnosis;
  return "not converged: " + (diagnosis.empty() ? "this is a state from the middle of a run" : diagnosis);
}

std::vector<std::string> find_warnings(const Solution& solution, const AxialResults& axial,
                                       const std::optional<GridErrors>& grid_errors) {
  Warnings warnings = solution.problem().geometry.warnings;
  std::ranges::move(bore_warnings(solution, axial), std::back_inserter(warnings));
  std::ranges::move(jet_warnings(solution, axial), std::back_inserter(warnings));
  check_regime(solution, axial, warnings);
  check_prandtl(solution, axial, warnings);
  check_temperature_ratio(solution, axial, warnings);
  if (!grid_errors) check_wall_resolution(solution, axial, warnings);
  std::ranges::move(rarefaction_warnings(solution, axial), std::back_inserter(warnings));
  check_pseudo_critical(solution, axial, warnings);
  check_forgotten_celsius(solution.problem(), warnings);
  check_kind_of_roughness(solution, axial, warnings);
  check_rough_heat_transfer(solution, axial, warnings);
  check_still_fluid(solution, axial, warnings);
  std::ranges::move(fluid_warnings(solution, axial), std::back_inserter(warnings));
  if (const auto warning = buoyancy_warning(solution, axial)) warnings.push_back(*warning);
  if (auto shortfall = accuracy_shortfall(solution, axial, grid_errors)) warnings.push_back(std::move(*shortfall));
  if (!solution.converged()) warnings.push_back(failure_message(solution));
  return warnings;
}

}  // namespace microtube
