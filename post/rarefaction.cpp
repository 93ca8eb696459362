#include "post/rarefaction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>


namespace microtube {
namespace {

constexpr double continuum_limit = 0.1;

struct Rarefaction {
  double largest = 0;       ///< Knudsen number.
  double length_share = 0;  ///< Past the limit.
  double flow_missed = 0;   ///< How much more kinetic theory would let through, relatively.
};

/// Slip adds Kn f Re / 8 of the mean velocity, and a stretch counts by its share of ∫p dp. What friction leaves of that
/// accelerates the gas, and goes with the square of the flow.
Rarefaction measure_rarefaction(const Solution& solution, const AxialResults& axial) {
  const Wall& wall = solution.problem().wall;
  const SlipLaw kinetic{.coefficient = (2 - wall.momentum_accommodation) / wall.momentum_accommodation,
                        .specular_share = 1 - wall.momentum_accommodation};
  Rarefaction found{.largest = axial.outlet.Kn};
  double friction = 0;
  double stiffness = 0;
  for (const Section& s : axial.cells) {
    found.largest = std::max(found.largest, s.Kn);
    found.length_share += s.Kn > continuum_limit ? s.dx / solution.problem().geometry.length : 0;
    const double share = s.p * std::abs(s.f_f) * s.density * s.velocity * s.velocity / 2 * s.dx / s.hydraulic_diameter;
    const double power = 1 + 0.75 * s.turbulent_fraction;
    const double slip = s.Kn * std::lerp(64.0, std::abs(s.f_f) * s.Re, s.turbulent_fraction) / 8;
    const double modelled = 1 + solution.model->slip_law().coefficient * slip;
    found.flow_missed += share * power * ((1 + kinetic.coefficient * slip * kinetic.kinetic_factor(s.Kn)) / modelled - 1);
    friction += share;
    stiffness += share * power;
  }
  const double whole = (std::pow(axial.stagnation_pressure, 2) - std::pow(axial.outlet.p, 2)) / 2;
  found.flow_missed /= stiffness + 2 * std::max(whole - friction, 0.0);
  return found;
}

}  // namespace

std::vector<std::string> rarefaction_warnings(const Solution& solution, const AxialResults& axial) {
  if (!solution.problem().fluid->is_gas()) return {};
  const Wall& wall = solution.problem().wall;
  const auto [knudsen, length_share, flow_missed] = measure_rarefaction(solution, axial);
  if (knudsen <= continuum_limit) {
    if (knudsen <= 0.001 || wall.slip) return {};
    return {fmt::format(
        "the Knudsen number reaches {:.2g}, and slip would add about {:.2g} % to the flow at these pressures; "
        "set wall.slip = true",
        knudsen, 100 * flow_missed)};
  }
  const std::string extent =
      fmt::format("the Knudsen number reaches {:.2g}, and is above {:g} in {:.3g} % of the tube's length", knudsen,
                  continuum_limit, 100 * length_share);
  constexpr const char* rest = "Nu, temperatures, velocity profiles and the exit's state do not hold there";
  if (!wall.kinetic) {
    return {fmt::format(
        "{}; kinetic theory gives about {:.2g} % more mass flow, and wall.slip = \"kinetic\" follows it. {}", extent,
        100 * flow_missed, rest)};
  }
  const Geometry& tube = solution.problem().geometry;
  const bool holds = !tube.is_annulus() && !solution.problem().has_faces() &&
                     tube.length > 2.4 * std::max(tube.diameter, tube.at(tube.length).diameter);
  return {fmt::format(
      "{}. The mass flow is kinetic theory's for a round, isothermal tube of 2.5 diameters or more, without steps "
      "or a mouth{}. {}",
      extent, holds ? "" : ", which this is not", rest)};
}

}  // namespace microtube
