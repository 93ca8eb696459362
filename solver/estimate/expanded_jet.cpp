#include "solver/estimate/expanded_jet.hpp"

#include <algorithm>

namespace microtube {

Stream stream_at(const Model& model, const Estimate& estimate, double x) {
  const Geometry& tube = model.problem().geometry;
  Stream s{
      .pressure = estimate.pressure.at(x), .temperature = estimate.temperature.at(x), .area = tube.at(x).flow_area()};
  s.fluid = model.fluid().at_excess(s.pressure, s.temperature);
  s.velocity = estimate.scales.mass_flux * tube.flow_area() / (s.fluid.density * s.area);
  return s;
}

Stream expanded_to(const Model& model, const Stream& exit, double pressure) {
  const double mass_flux = exit.fluid.density * exit.velocity;
  Stream jet{.pressure = pressure};
  jet.velocity = std::max(exit.velocity + (exit.pressure - pressure) / mass_flux, 0.3 * exit.velocity);
  jet.temperature =
      exit.temperature - (jet.velocity * jet.velocity - exit.velocity * exit.velocity) / (2 * exit.fluid.cp);
  jet.fluid = model.fluid().at_excess(pressure, jet.temperature);
  jet.area = exit.area * mass_flux / (jet.fluid.density * jet.velocity);
  return jet;
}

}  // namespace microtube
