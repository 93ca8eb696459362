#include "solver/estimate/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "microtube/error.hpp"
#include "solver/equations/karki_inlet.hpp"
#include "solver/estimate/bulk_flow.hpp"
#include "solver/grid/grid.hpp"
#include "solver/numerics/root.hpp"

namespace microtube {
namespace {

BulkFlow unsolved_flow(const Model& model, const ClosureInfo& closure) {
  const Case& problem = model.problem();
  BulkFlow flow{model, DuctLaws(model, closure)};
  const int fewest = problem.geometry.varies() ? default_columns(problem) / 3 : 48;
  const int least = (problem.has_step_or_mouth() ? 3 : 2) * count_axial_sections(problem);
  const Grid grid = make_grid(problem, {.nx = std::clamp(least, fewest, 20000), .nr = 4}, 1);
  for (auto n = std::ranges::upper_bound(grid.x, 0.0) - grid.x.begin() - 1; n <= grid.exit_face(); ++n) {
    flow.points.push_back({.x = grid.x[n], .section = problem.geometry.at(0)});
    if (grid.is_curved()) flow.points.back().section.diameter = 2 * grid.bore[n];
  }
  return flow;
}

/// The entrance loss coefficient: the one that the case specifies, or an approximation for its mouth.
double entrance_loss(const BulkFlow& flow) {
  const Case& problem = flow.model.problem();
  if (!problem.inlet.mouth) return problem.inlet.loss_coefficient;
  const double rounding = *problem.inlet.mouth / problem.geometry.hydraulic_diameter();
  return 0.5 * std::exp(-15 * rounding) + 6 * std::numbers::pi / flow.reynolds(flow.points[0], flow.points[0].fluid);
}

/// Solves the flow, and returns the excess reservoir pressure that it needs. `reservoir` is a guess of that.
double reservoir_needed(BulkFlow& flow, double mass_flux, double reservoir) {
  flow.G = mass_flux;
  heat_downstream(flow, reservoir);
  compress_upstream(flow);
  const BulkFlow::Point& inlet = flow.points.front();
  const double mach = inlet.u / inlet.fluid.sound_speed;
  return inlet.p + mass_flux * inlet.u / 2 * (1 + mach * mach / 4 + entrance_loss(flow));
}

/// Replaces the subsonic states by supersonic ones, from the throat to the normal shock. A strong shock near the exit
/// separates the flow, and an outlet plane cannot represent the resulting reverse flow. Without an outlet reservoir,
/// such a shock is therefore left out.
Estimate::Choking expand_to_shock(BulkFlow& flow, std::size_t sonic_point) {
  constexpr double mach_for_separation = 1.2;
  constexpr double diameters_to_reattach = 8;
  const std::vector<BulkFlow::Point> fast = expand_downstream(flow, sonic_point);
  const auto impulse = [&](const BulkFlow::Point& s) { return s.p + flow.flux(s) * s.u; };
  const auto is_sonic = [](const BulkFlow::Point& s) { return s.u > 0.999 * s.fluid.sound_speed; };
  std::size_t shock = sonic_point + 1;
  while (shock < fast.size() && (is_sonic(flow.points[shock]) || impulse(flow.points[shock]) < impulse(fast[shock])))
    ++shock;
  Estimate::Choking choking{.x = flow.points[sonic_point].x,
                            .shock_mach = fast[shock - 1].u / fast[shock - 1].fluid.sound_speed};
  if (shock < flow.points.size()) choking.shock_x = fast[shock - 1].x;
  const bool may_be_free = fast.size() == flow.points.size() && !flow.model.problem().solver.end_time;
  const BulkFlow::Point& exit = flow.points.back();
  const auto separates_at_exit = [&](double x) {
    return choking.shock_mach > mach_for_separation &&
           exit.x - x < diameters_to_reattach * exit.section.hydraulic_diameter();
  };
  choking.needs_reservoir = choking.shock_x && separates_at_exit(*choking.shock_x);
  choking.exits_supersonic =
      may_be_free && (!choking.shock_x || (choking.needs_reservoir && !flow.model.problem().jet));
  std::copy_n(fast.begin(), choking.exits_supersonic ? fast.size() : shock, flow.points.begin());
  return choking;
}

/// Where the bore varies, the boundary layer may have grown over only a diameter, so the shear is at least that of a
/// flat plate.
double wall_shear(const BulkFlow& flow, const BulkFlow::Point& s) {
  const double Re = flow.reynolds(s, s.fluid);
  const double slope = std::min(
      std::abs(s.section.diameter - flow.geometry().at(s.x - s.section.diameter).diameter) / s.section.diameter, 2.0);
  const double fresh = flow.geometry().varies() ? 6 * std::sqrt(slope / Re) : 0;
  return std::max(flow.laws.developed_friction(Re), fresh) / 8 * flow.flux(s) * s.u;
}

bool has_step_after(const BulkFlow& flow, std::size_t n) {
  return std::ranges::adjacent_find(std::span(flow.points).subspan(n), {}, &BulkFlow::Point::x) !=
         std::span(flow.points).end();
}

Estimate estimate_of(BulkFlow& flow, double reservoir) {
  Estimate estimate{.viscous_length = flow.geometry().diameter, .stagnation_pressure = reservoir};
  if (flow.sonic_point && !has_step_after(flow, *flow.sonic_point))
    estimate.choking = expand_to_shock(flow, *flow.sonic_point);
  estimate.pressure.points.clear();
  estimate.temperature.points.clear();
  double fastest = 0;
  for (const BulkFlow::Point& s : flow.points) {
    estimate.pressure.points.push_back({s.x, s.p});
    estimate.temperature.points.push_back({s.x, s.T});
    estimate.coldest = std::min({estimate.coldest, s.T, s.wall});
    estimate.coldest_bulk = std::min(estimate.coldest_bulk, s.T_unbounded);
    estimate.hottest_bulk = std::max(estimate.hottest_bulk, s.T_unbounded);
    estimate.hottest = std::max({estimate.hottest, s.T, s.wall});
    const Properties wall = flow.model.fluid().at_excess(s.p, std::max(s.wall, flow.floor()));
    const double scale = flow.geometry().hydraulic_diameter() / s.section.hydraulic_diameter();
    estimate.viscous_length =
        std::min(estimate.viscous_length, scale * wall.viscosity / std::sqrt(wall_shear(flow, s) * wall.density));
    estimate.lowest_pressure = std::min(estimate.lowest_pressure, s.p);
    fastest = std::max(fastest, s.u);
    estimate.largest_reynolds = std::max(estimate.largest_reynolds, flow.reynolds(s, s.fluid));
  }
  const BulkFlow::Point& inlet = flow.points.front();
  const Case& problem = flow.model.problem();
  const double drop = std::max({reservoir - estimate.pressure.lowest(), reservoir + flow.pumped - flow.points.back().p,
                                problem.inlet.is_closed() ? estimate.pressure.highest() - reservoir : 0});
  const double flow_work = std::min(drop / inlet.fluid.density, 30 * fastest * fastest) + fastest * fastest +
                           std::abs(flow.geometry().gravity) * flow.geometry().length;
  estimate.scales = {.mass_flux = flow.G,
                     .velocity = inlet.u,
                     .pressure_drop = drop,
                     .temperature = std::max({-estimate.coldest, estimate.hottest, flow_work / inlet.fluid.cp}),
                     .supersonic_outlet = estimate.choking && estimate.choking->exits_supersonic && !problem.jet,
                     .caps_knudsen = problem.wall.slip,
                     .captures_shocks = problem.fluid->is_gas(),
                     .subtracts_inlet_stress = problem.fluid->is_gas()};
  return estimate;
}

double settle_reservoir(BulkFlow& flow, const Model& model) {
  double reservoir = 0;
  double viscosity = model.fluid().at_excess(0, 0).viscosity;
  for (int iteration = 0; iteration < 3; ++iteration) {
    reservoir = reservoir_needed(flow, KarkiInlet::demanded_mass_flux(model.problem(), viscosity), reservoir);
    viscosity = flow.points.front().fluid.viscosity;
  }
  return reservoir;
}

/// A closed tube has no net flow to provide the scales. They come from an imaginary flow whose friction equals the
/// pressure rise from thermal creep and gravity, since creep drives a circulation of about that speed. Gravity drives
/// none, so the imaginary flow is limited to Re 1.
double settle_closed_tube(BulkFlow& flow, const Model& model) {
  constexpr double creeping_reynolds = 1;
  // Relative to the back pressure. It applies if gravity and creep give no net rise.
  constexpr double least_pressure_rise = 1e-9;
  const double trial =
      creeping_reynolds * model.fluid().at_excess(0, 0).viscosity / flow.geometry().hydraulic_diameter();
  double mass_flux = trial;
  // The wall's temperatures and the gas's density depend a little on the flow.
  for (int iteration = 0; iteration < 2; ++iteration) {
    const double friction = reservoir_needed(flow, mass_flux, 0) + flow.pumped;
    const double wanted = std::max(std::abs(flow.pumped), least_pressure_rise * model.datum().pressure);
    if (friction > 0) mass_flux = std::min(mass_flux * wanted / friction, trial);
  }
  return reservoir_needed(flow, mass_flux, 0);
}

/// An upper bound on the driving pressure that gravity and thermal creep add. The free-molecular limit bounds the
/// creep.
double most_pumping(const Model& model, double density) {
  const Case& problem = model.problem();
  const double creep = creep_may_drive(problem) ? 1 : 0;
  return density * std::max(problem.geometry.gravity, 0.0) * problem.geometry.length + creep * problem.back_pressure;
}

[[noreturn]] void refuse_no_flow(const BulkFlow& flow, double reservoir) {
  if (flow.pumped == 0 && reservoir > 0)
    throw InputError("the pressure difference is too small to drive any flow that can be computed; raise inlet.p_stg");
  throw InputError(fmt::format(
      "nothing would flow forward: p_stg less the back pressure is {:.4g} Pa, and {} about {:.4g} Pa to that; "
      "raise inlet.p_stg",
      reservoir, flow.geometry().gravity != 0 ? "the fluid's weight adds" : "thermal creep adds", flow.pumped));
}

/// Searches down from the frictionless limit, since a heated tube can have a second, slower flow that is unstable.
void settle_mass_flux(BulkFlow& flow, const Model& model, double reservoir) {
  const auto excess_demand = [&](double log_flux) {
    const double needed = reservoir_needed(flow, std::exp(log_flux), reservoir);
    const double driving = reservoir + flow.pumped;
    return driving > 0 ? std::log(std::max((needed + flow.pumped) / driving, 1e-3)) : 1;
  };
  const Geometry& tube = flow.geometry();
  const double density = model.fluid().at_excess(reservoir, 0).density;
  const double head =
      std::max(reservoir, 0.0) + most_pumping(model, std::max(density, model.fluid().at_excess(0, 0).density));
  double limit = 1.1 * std::sqrt(2 * head * density) * (tube.at(tube.length).flow_area() / tube.flow_area());
  if (tube.varies() && model.problem().fluid->is_gas())
    limit = std::min(
        limit, std::sqrt(2 * model.problem().inlet.demand * density) * tube.narrowest().flow_area() / tube.flow_area());
  double fast = std::log(limit);
  double excess = excess_demand(fast);
  for (int trial = 0; trial < 80; ++trial) {
    const double slow = fast - std::clamp(excess / 1.5, 0.25, 1.5);
    const double fast_excess = std::exchange(excess, excess_demand(slow));
    if (excess < 0) {
      const auto shifted = [&](double above) { return excess_demand(slow - 1 + above); };
      shifted(find_root(shifted, {1, excess}, {fast - slow + 1, fast_excess}, 12));
      return;
    }
    fast = slow;
  }
  refuse_no_flow(flow, reservoir);
}

}  // namespace

Estimate estimate_flow(const Model& model, const ClosureInfo& closure) {
  BulkFlow flow = unsolved_flow(model, closure);
  const Inlet& inlet = model.problem().inlet;
  if (inlet.is_closed()) return estimate_of(flow, settle_closed_tube(flow, model));
  if (inlet.drive != Drive::stagnation_pressure) return estimate_of(flow, settle_reservoir(flow, model));
  const double reservoir = inlet.demand - model.datum().pressure;
  settle_mass_flux(flow, model, reservoir);
  return estimate_of(flow, reservoir);
}

}  // namespace microtube
