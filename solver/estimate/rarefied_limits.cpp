#include "solver/estimate/rarefied_limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microtube/error.hpp"
#include "solver/grid/bore_shape.hpp"

namespace microtube {
namespace {

double knudsen_number(const Model& model, double excess_pressure, double diameter) {
  const Properties gas = model.fluid().at_excess(excess_pressure, 0);
  return mean_free_path(gas.viscosity, gas.density, model.datum().pressure + excess_pressure) / diameter;
}

/// The length of a tube of this diameter that resists a free-molecular flow as the whole bore does.
double equivalent_length(const Geometry& tube, double diameter) {
  if (!tube.bore) return tube.length;
  const std::vector<AxialProfile::Point>& points = tube.bore->points;
  double length = 0;
  for (std::size_t n = 1; n < points.size(); ++n) {
    const double a = (points[n - 1].value - tube.rod_diameter) / diameter;
    const double b = (points[n].value - tube.rod_diameter) / diameter;
    length += (points[n].x - points[n - 1].x) * (a + b) / (2 * a * a * b * b);
  }
  return length;
}

/// The Navier-Stokes equations give an opening a spurious resistance of about Kn diameters of tube, or less for a small
/// step.
void refuse_opening(const Model& model, std::string_view name, double excess_pressure, double narrow, double wide) {
  constexpr double continuum_limit = 0.1;
  constexpr double tolerable_share = 0.1;  // Of the tube's resistance. The flow is then within 2 %.
  const double knudsen = knudsen_number(model, excess_pressure, narrow);
  const double false_length = knudsen * narrow * (1 - std::pow(narrow / wide, 2));
  if (knudsen < continuum_limit || false_length < tolerable_share * equivalent_length(model.problem().geometry, narrow))
    return;
  throw InputError(
      fmt::format("the Knudsen number at {} is {:.2g}: molecules fly freely through such an opening, but the "
                  "Navier-Stokes equations give it a viscous resistance, and would predict far too little flow; leave "
                  "it out, as wall.slip = \"kinetic\" includes the ends of a plain tube, or use a molecular method",
                  name, knudsen));
}

/// Steps are excluded, because `refuse_opening` checks them.
double steepest_slope_between_steps(const Geometry& tube) {
  if (tube.steps().empty()) return steepest_slope(tube);
  const std::vector<AxialProfile::Point>& points = tube.bore->points;
  double steepest = 0;
  for (std::size_t n = 1; n < points.size(); ++n) {
    const double run = points[n].x - points[n - 1].x;
    if (run > 0) steepest = std::max(steepest, std::abs(points[n].value - points[n - 1].value) / (2 * run));
  }
  return steepest;
}

void refuse_steep_wall(const Model& model, const Estimate& estimate) {
  constexpr double steepest_degrees = 20.5;
  const Geometry& tube = model.problem().geometry;
  const double knudsen = knudsen_number(model, estimate.stagnation_pressure, tube.narrowest().hydraulic_diameter());
  const double degrees = std::atan(steepest_slope_between_steps(tube)) * 180 / std::numbers::pi;
  if (knudsen < 1 || degrees < steepest_degrees) return;
  throw InputError(fmt::format(
      "the Knudsen number at the throat is {:.2g}, and the wall slopes at {:.0f}°: this close to free-molecular flow, "
      "the slip model has been checked for slopes up to 10°, and is refused beyond 20°; use a molecular method",
      knudsen, degrees));
}

}  // namespace

void refuse_molecular_flow_past_features(const Model& model, const Estimate& estimate) {
  const Case& problem = model.problem();
  const Geometry& tube = problem.geometry;
  if (!problem.wall.slip) return;
  if (problem.inlet.mouth)
    refuse_opening(model, "inlet.mouth", estimate.stagnation_pressure, tube.hydraulic_diameter(), HUGE_VAL);
  for (const BoreStep& step : tube.steps()) {
    refuse_opening(model, fmt::format("the step at x = {:g} m", step.x), estimate.pressure.before(step.x),
                   std::min(step.before, step.after) - tube.rod_diameter,
                   std::max(step.before, step.after) - tube.rod_diameter);
  }
  if (problem.wall.kinetic) refuse_steep_wall(model, estimate);
}

}  // namespace microtube
