#include "post/axial/section.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace microtube {
namespace {

/// Near the walls only: the core can carry the inlet's turbulence a long way through a laminar flow.
bool has_turbulent_wall_layer(const Solution& solution, int i) {
  const Mesh& mesh = solution.mesh;
  const double reach = mesh.gap(i) * (mesh.has_rod() ? 0.25 : 0.5);
  for (int j = 1; j <= mesh.nr(i); ++j) {
    const bool eddies_dominate =
        solution.property(Property::eddy_viscosity, i, j) > solution.property(Property::viscosity, i, j);
    if (eddies_dominate && mesh.ring(RingMetric::wall_distance, i)[j] < reach) return true;
  }
  return false;
}

double turbulent_fraction(const Solution& solution, int i) {
  if (solution.closure().intermittent) return solution.regimes[i].fraction;
  return has_turbulent_wall_layer(solution, i) ? 1 : 0;
}

/// It is linear in r² there.
double velocity_on_axis(const Solution& solution, int i) {
  const double* r = solution.mesh.ring(RingMetric::radius, i);
  return std::lerp(solution.u(i, 1), solution.u(i, 2), r[1] * r[1] / (r[1] * r[1] - r[2] * r[2]));
}

double reservoir_enthalpy(const Solution& solution) {
  return solution.model->fluid().at_excess(solution.inlet.stagnation_pressure, 0).enthalpy;
}

}  // namespace

double temperature_at_enthalpy(const Solution& solution, double enthalpy, double p, double guess) {
  const double target = reservoir_enthalpy(solution) + enthalpy;
  double T = guess;
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Properties fluid = solution.model->fluid().at(p, T);
    const double change = (target - fluid.enthalpy) / fluid.cp;
    T += change;
    if (!(std::abs(change) > 1e-7 * T)) break;
  }
  return T;
}

// The radial gradients are those of the last column. An outlet plane has no axial gradient, as in the discrete
// equations.
double exit_stress_force(const Solution& solution) {
  using enum RingMetric;
  const Mesh& mesh = solution.mesh;
  const Field& q = solution.checkpoint.state;
  const int i = mesh.exit() - 1;
  double force = 0;
  for (int j = 1; j <= mesh.nr(i); ++j) {
    const auto metric = [&](RingMetric name) { return mesh.ring(name, i)[j]; };
    const auto lean = [&](int face) {
      return mesh.ring(slope, i)[face] * mesh.ring(per_gap, i)[face] * (solution.u(i, face + 1) - solution.u(i, face));
    };
    const double stretching =
        mesh.has_jet() ? mesh.station(i).per_dx * (q(i, axial_velocity, j) - q(i - 1, axial_velocity, j)) : 0;
    const double north = q(i, radial_velocity, j);
    const double south = q(i, radial_velocity, j - 1);
    const double dilatation = stretching + metric(per_width) * (north - south) +
                              metric(per_radius_sum) * (north + south) +
                              (metric(widening) + metric(slope_over_radius)) * solution.u(i, j);
    const double viscous = solution.property(Property::total_viscosity, i, j) *
                           (2 * stretching - lean(j) - lean(j - 1) - 2.0 / 3 * dilatation);
    const double turbulent = 2.0 / 3 * solution.property(Property::density, i, j) * solution.k(i, j);
    force += 2 * std::numbers::pi * mesh.east_ring(area, i)[j] * (turbulent - viscous);
  }
  return force;
}

Section section_means(const Solution& solution, int i) {
  const Mesh& mesh = solution.mesh;
  const Field& q = solution.checkpoint.state;
  const Case& problem = solution.problem();
  const int west = std::max(i - 1, 0);
  const int east = std::min(i, mesh.nx());

  const Geometry section = problem.geometry.at(mesh.station(i).x);
  Section s{.column = i,
            .x = mesh.station(i).x,
            .dx = mesh.station(i).dx,
            .diameter = section.diameter,
            .hydraulic_diameter = section.hydraulic_diameter(),
            .u_centre = mesh.has_rod() ? undefined : velocity_on_axis(solution, i),
            .p_wall = solution.p(i, mesh.is_plane(i) ? mesh.nr(i) : mesh.bore(i))};
  const auto ring_flow = [&](int j) {
    return (solution.flow(Flow::axial_mass, west, j) + solution.flow(Flow::axial_mass, east, j)) / 2;
  };
  double flow = 0;
  for (int j = 1; j <= mesh.nr(i); ++j) flow += ring_flow(j);
  if (problem.inlet.is_closed()) flow = 0;  // The rest is the error of the iteration.
  const bool flows = flow > 0;

  double excess_pressure = 0;
  double enthalpy = 0;
  double kinetic_energy = 0;
  double radial_energy = 0;
  double mean_temperature = 0;
  for (int j = 1; j <= mesh.nr(i); ++j) {
    const double by_area = mesh.ring(RingMetric::area, i)[j] / mesh.flow_area(i);
    // A fluid at rest, as a transient starts, has no flow to weight by.
    const double by_flow = flows ? ring_flow(j) / flow : by_area;
    excess_pressure += by_area * q(i, pressure, j);
    s.velocity += by_area * solution.u(i, j);
    s.mean_density += by_area * solution.property(Property::density, i, j);
    enthalpy += by_flow * solution.property(Property::enthalpy, i, j);
    s.momentum_flow += std::numbers::pi * ring_flow(j) * (q(west, axial_velocity, j) + q(east, axial_velocity, j));
    radial_energy += by_flow * (std::pow(solution.north_v(i, j - 1), 2) + std::pow(solution.north_v(i, j), 2)) / 4;
    mean_temperature += by_flow * solution.T(i, j);
    kinetic_energy += by_flow * (std::pow(q(west, axial_velocity, j), 2) + std::pow(q(east, axial_velocity, j), 2)) / 4;
  }
  const double mass_flux = flow / mesh.flow_area(i);
  const double D = mesh.hydraulic_diameter(i);
  s.mass_flow = 2 * std::numbers::pi * flow;
  s.p = solution.model->datum().pressure + excess_pressure;
  s.density = flows ? mass_flux / s.velocity : s.mean_density;
  if (problem.inlet.is_closed()) s.velocity = 0;
  enthalpy -= reservoir_enthalpy(solution);
  s.total_enthalpy = enthalpy + kinetic_energy + radial_energy;
  s.T_bulk = temperature_at_enthalpy(solution, enthalpy, s.p, mean_temperature);
  s.fluid = solution.model->fluid().at(s.p, s.T_bulk);
  // In a straight tube it is the paper's, of u alone.
  s.T_dynamic = (kinetic_energy + (problem.geometry.varies() ? radial_energy : 0)) / s.fluid.cp;
  s.T_total = temperature_at_enthalpy(solution, s.total_enthalpy, s.p, s.T_bulk + s.T_dynamic);
  s.Re = mass_flux * D / s.fluid.viscosity;
  s.regime_reynolds =
      solution.closure().intermittent ? solution.regimes[i].reynolds : s.Re * mesh.station(i).jet_reynolds_ratio;
  s.Pr = s.fluid.prandtl();
  s.Ma = s.velocity / s.fluid.sound_speed;
  s.X_star = s.x / (D * s.Re * s.Pr);
  if (problem.fluid->is_gas()) s.Kn = mean_free_path(s.fluid.viscosity, s.fluid.density, s.p) / D;

  // The usual recovery factors: Pr^(1/3) in turbulent flow, and Pr^(1/2) in laminar.
  s.turbulent_fraction = turbulent_fraction(solution, std::clamp(i, mesh.inlet() + 1, mesh.exit() - 1));
  s.T_adiabatic_wall = s.T_bulk + std::lerp(std::sqrt(s.Pr), std::cbrt(s.Pr), s.turbulent_fraction) * s.T_dynamic;
  return s;
}

}  // namespace microtube
