#include "post/summary/thrust.hpp"

#include <numbers>

namespace microtube {

// The plane has no gradients of its own, so they are those of the last column.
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
    const double stretching = mesh.station(i).per_dx * (q(i, axial_velocity, j) - q(i - 1, axial_velocity, j));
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

double thrust(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const double area = problem.geometry.at(problem.geometry.length).flow_area();
  return axial.outlet.momentum_flow + (axial.outlet.p - problem.ambient_pressure()) * area;
}

double specific_impulse(const Solution& solution, const AxialResults& axial) {
  return thrust(solution, axial) / (axial.outlet.mass_flow * standard_gravity);
}

double thrust_coefficient(const Solution& solution, const AxialResults& axial) {
  return thrust(solution, axial) / (axial.stagnation_pressure * solution.problem().geometry.narrowest().flow_area());
}

double throat_reynolds(const Solution& solution, const AxialResults& axial) {
  const Geometry& tube = solution.problem().geometry;
  if (!tube.varies()) return undefined;
  const Geometry throat = tube.narrowest();
  const double viscosity = axial.at(tube.throat(), [](const Section& s) { return s.fluid.viscosity; });
  return axial.inlet.mass_flow * throat.hydraulic_diameter() / (throat.flow_area() * viscosity);
}

}  // namespace microtube
