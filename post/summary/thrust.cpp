#include "post/summary/thrust.hpp"

namespace microtube {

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
