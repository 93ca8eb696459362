#include "post/summary/varying_bore.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solver/model/rarefied_gas.hpp"
#include "solver/numerics/root.hpp"

namespace microtube {
namespace {

/// On the isentrope from the reservoir, which is followed in u²/2 as at the inlet.
double ideal_mass_flux(const Solution& solution, double stagnation_pressure, bool choked) {
  Case problem = solution.problem();
  problem.inlet = {.demand = stagnation_pressure, .stagnation_temperature = problem.inlet.stagnation_temperature};
  const FluidFit& fluid = solution.model->fluid();
  const KarkiInlet isentrope(problem, fluid, 1);
  const auto still_to_go = [&](double velocity) {
    const InletState s = isentrope.at(velocity);
    const double to_sonic = 1 - velocity / fluid.at_excess(s.pressure, s.temperature).sound_speed;
    return choked ? to_sonic : std::min(to_sonic, s.pressure / s.stagnation_pressure);
  };
  const Properties at_rest = fluid.at(stagnation_pressure, problem.inlet.stagnation_temperature);
  const double drop = stagnation_pressure - problem.back_pressure;
  const double fastest = choked ? 1.1 * at_rest.sound_speed
                                : std::min(1.1 * at_rest.sound_speed, 2 * std::sqrt(2 * drop / at_rest.density));
  if (!(drop > 0 && still_to_go(fastest) < 0)) return undefined;
  const InletState throat = isentrope.at(find_root(still_to_go, 0, fastest));
  return throat.density * throat.velocity;
}

bool passes_mach_one(const AxialResults& axial) {
  return std::ranges::any_of(axial.cells, [](const Section& s) { return s.Ma > 1; });
}

/// Calls `visit(before, after)` with the cells on either side of each step that widens.
void for_widening_steps(const AxialResults& axial, auto visit) {
  for (std::size_t n = 1; n < axial.cells.size(); ++n) {
    const Section& before = axial.cells[n - 1];
    const Section& after = axial.cells[n];
    if (has_step_between(before, after) && after.diameter > before.diameter) visit(before, after);
  }
}

/// A subsonic jet has the pressure that surrounds it. One that leaves at a higher one is choked.
std::optional<double> choked_step(const AxialResults& axial) {
  std::optional<double> place;
  for_widening_steps(axial, [&](const Section& before, const Section& after) {
    if (!place && before.Ma > 0.85 && after.p_wall < 0.85 * before.p) place = before.x + before.dx / 2;
  });
  return place;
}

// A confined jet is less stable than the flow in a tube. The limit is a rule of thumb.
std::optional<std::string> unsteady_jet_warning(const AxialResults& axial) {
  std::optional<std::string> warning;
  for_widening_steps(axial, [&](const Section& before, const Section& after) {
    if (warning || before.turbulent_fraction > 0 || before.Re < 1000 || after.diameter < 1.3 * before.diameter) return;
    warning = fmt::format(
        "the jet from the step at x = {:.4g} m is laminar and steady here, but at Re {:.0f} a real one may be neither, "
        "and reattach much sooner; its loss changes little",
        before.x + before.dx / 2, before.Re);
  });
  return warning;
}

/// A cell's pressure without the stress of expansion, as the inlet condition takes it.
double pressure_on_inflow(const Solution& solution, int i, int j) {
  const Checkpoint& at = solution.checkpoint;
  if (!at.scales.subtracts_inlet_stress) return solution.p(i, j);
  const double viscosity =
      RarefiedGas::of(*solution.model, at.scales).continuum_share * solution.property(Property::viscosity, i, j);
  return solution.p(i, j) - 4.0 / 3 * viscosity * divergence_in_cell(solution.mesh, at.state, i, j).residual;
}

/// The inflow's profile is that of irrotational, incompressible flow. Where the real flow is another, as when it
/// separates right behind the inlet, its total pressure is not the reservoir's. The rings near the wall are left out,
/// for their singular corner.
std::optional<std::string> bent_inflow_warning(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const Geometry& tube = problem.geometry;
  const Mesh& mesh = solution.mesh;
  const double change = tube.at(std::min(tube.diameter, tube.length)).diameter / tube.diameter - 1;
  if (problem.inlet.mouth || problem.inlet.developed_profile || std::abs(change) < 0.05) return std::nullopt;
  const auto total_pressure = [&](int j) {
    const double speed = solution.u(0, j) * std::hypot(1, mesh.ring(RingMetric::centre_slope, 0)[j]);
    return InletCondition::extrapolate(mesh, pressure_on_inflow(solution, 1, j), pressure_on_inflow(solution, 2, j)) +
           solution.inlet.density * speed * speed / 2;
  };
  double flow = 0;
  double excess = 0;
  for (int j = 1; j <= mesh.nr(0); ++j) {
    if (mesh.ring(RingMetric::wall_distance, 0)[j] < 0.1 * mesh.gap(0)) continue;
    flow += solution.flow(Flow::axial_mass, 0, j);
    excess += solution.flow(Flow::axial_mass, 0, j) * (total_pressure(j) - total_pressure(mesh.core()));
  }
  const double p_stg = axial.stagnation_pressure;
  const double error =
      std::abs(excess / flow) / (is_choked(solution, axial) ? p_stg : 2 * (p_stg - problem.back_pressure));
  if (!(error > 0.01)) return std::nullopt;
  return fmt::format(
      "the bore changes so soon that the inflow cannot be the ideal inlet's, and the mass flow may be off by {:.2g} %; "
      "start with a straight length of one diameter, or set inlet.mouth",
      100 * error);
}

/// What an outlet plane cannot show.
std::optional<std::string> outlet_plane_warning(const Solution& solution, const AxialResults& axial) {
  if (solution.mesh.has_jet()) return std::nullopt;
  const auto overexpanded = std::ranges::find_if(
      axial.cells, [&](const Section& s) { return s.Ma > 1 && s.p_wall < solution.problem().back_pressure; });
  if (solution.checkpoint.scales.supersonic_outlet && overexpanded != axial.cells.end()) {
    return fmt::format(
        "the back pressure would put a shock in the diverging part, which this solution leaves out: the mass flow is "
        "that of the choked throat, but the field may not hold from x = {:.4g} m; outlet.reservoir = true solves it",
        overexpanded->x);
  }
  const Span bubble = separated_stretch(axial);
  if (!std::isfinite(bubble.from) || std::isfinite(bubble.to)) return std::nullopt;
  return fmt::format(
      "the flow leaves the wall at x = {:.4g} m, and runs backward at the outlet, whose condition does not hold then; "
      "{}lengthen the tube",
      bubble.from, axial.outlet.Kn > 0.1 ? "" : "set outlet.reservoir = true, or ");
}

}  // namespace

bool is_choked(const Solution& solution, const AxialResults& axial) {
  return solution.exit.choked || (solution.mesh.is_curved() && (passes_mach_one(axial) || choked_step(axial)));
}

double discharge_coefficient(const Solution& solution, const AxialResults& axial) {
  const Geometry& tube = solution.problem().geometry;
  // The ideal flow has no weight, which may move the result by a thousandth.
  const double weight = axial.inlet.density * std::abs(tube.gravity) * tube.length;
  if (solution.problem().inlet.is_closed()) return undefined;
  if (weight > 2e-3 * (axial.stagnation_pressure - solution.problem().back_pressure)) return undefined;
  return axial.inlet.mass_flow / tube.narrowest().flow_area() /
         ideal_mass_flux(solution, axial.stagnation_pressure, is_choked(solution, axial));
}

Span separated_stretch(const AxialResults& axial) {
  Span longest{undefined, undefined};
  double longest_length = 0;
  double start = 0;
  for (std::size_t n = 1; n < axial.cells.size(); ++n) {
    const Section& a = axial.cells[n - 1];
    const Section& b = axial.cells[n];
    const double crossing =
        has_step_between(a, b) ? a.x + a.dx / 2 : std::lerp(a.x, b.x, a.bore.f_f / (a.bore.f_f - b.bore.f_f));
    if (a.bore.f_f >= 0 && b.bore.f_f < 0) start = crossing;
    const bool reattaches = a.bore.f_f < 0 && b.bore.f_f >= 0;
    const bool stays_off = b.bore.f_f < 0 && n + 1 == axial.cells.size();
    const double length = (reattaches ? crossing : b.x) - start;
    if (!(reattaches || stays_off) || length <= longest_length) continue;
    longest = {start, reattaches ? crossing : undefined};
    longest_length = length;
  }
  return longest;
}

bool separates(const AxialResults& axial) { return std::isfinite(separated_stretch(axial).from); }

std::vector<std::string> bore_warnings(const Solution& solution, const AxialResults& axial) {
  std::vector<std::string> warnings;
  if (!solution.converged() || (!solution.mesh.is_curved() && solution.problem().geometry.gravity == 0))
    return warnings;
  if (auto warning = bent_inflow_warning(solution, axial)) warnings.push_back(std::move(*warning));
  if (auto warning = unsteady_jet_warning(axial)) warnings.push_back(std::move(*warning));
  if (auto warning = outlet_plane_warning(solution, axial)) warnings.push_back(std::move(*warning));
  const Section& lowest = *std::ranges::min_element(axial.cells, {}, &Section::p_wall);
  if (lowest.p_wall <= 0 && !solution.problem().fluid->is_gas()) {
    warnings.push_back(
        fmt::format("the pressure falls to {:.3g} Pa at x = {:.4g} m, where a real liquid would cavitate",
                    lowest.p_wall, lowest.x));
  }
  return warnings;
}

}  // namespace microtube
