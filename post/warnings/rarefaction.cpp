#include "post/warnings/rarefaction.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "post/warnings/warnings.hpp"
#include "solver/grid/bore_shape.hpp"

namespace microtube {
namespace {

constexpr double continuum_limit = 0.1;

struct Rarefaction {
  double largest = 0;       ///< Knudsen number.
  double length_share = 0;  ///< Past the limit.
  double drop_share = 0;    ///< Of ∫p dp, past the limit.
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
    if (s.velocity == 0) continue;  // In a closed tube.
    const double share = s.p * std::abs(s.f_f) * s.density * s.velocity * s.velocity / 2 * s.dx / s.hydraulic_diameter;
    const double power = 1 + 0.75 * s.turbulent_fraction;
    const double slip = s.Kn * std::lerp(64.0, std::abs(s.f_f) * s.Re, s.turbulent_fraction) / 8;
    const double modelled = 1 + solution.model->slip_law().coefficient * slip;
    found.flow_missed +=
        share * power * ((1 + kinetic.coefficient * slip * kinetic.kinetic_factor(s.Kn)) / modelled - 1);
    found.drop_share += s.Kn > continuum_limit ? share : 0;
    friction += share;
    stiffness += share * power;
  }
  const double whole = (std::pow(axial.stagnation_pressure, 2) - std::pow(axial.outlet.p, 2)) / 2;
  found.flow_missed /= stiffness + 2 * std::max(whole - friction, 0.0);
  found.drop_share /= friction;
  return found;
}

bool is_of_checked_kind(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const Geometry& tube = problem.geometry;
  const bool is_cone = !tube.bore || (tube.bore->points.size() == 2 && steepest_slope(tube) < 0.18);
  const bool is_isothermal = std::ranges::all_of(axial.cells, [&](const Section& s) {
    return std::abs(s.bore.temperature / problem.inlet.stagnation_temperature - 1) < 0.05;
  });
  return is_cone && is_isothermal && !tube.is_annulus() && !problem.inlet.mouth &&
         problem.wall.momentum_accommodation >= 0.6 && tube.length > 2.4 * tube.narrowest().diameter;
}

/// Against Varoutis et al. (2008), a hole half a diameter long passes 6 to 17 % too little from Kn 0.02 to 0.2.
std::optional<std::string> short_opening_warning(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const double narrowest = problem.geometry.narrowest().diameter;
  double length = 0;
  double knudsen = HUGE_VAL;
  for (const Section& s : axial.cells) {
    if (s.diameter > 1.2 * narrowest) continue;
    length += s.dx;
    knudsen = std::min(knudsen, s.Kn);
  }
  if (!problem.has_step_or_mouth() || length > 2.4 * narrowest || knudsen < 0.01) return std::nullopt;
  return fmt::format(
      "the Knudsen number is {:.2g} in a short opening, where slip on the walls leaves out part of the "
      "rarefaction; the mass flow may be up to 20 % too low",
      knudsen);
}

std::vector<std::string> knudsen_warnings(const Solution& solution, const AxialResults& axial) {
  const Wall& wall = solution.problem().wall;
  const auto [knudsen, length_share, drop_share, flow_missed] = measure_rarefaction(solution, axial);
  if (knudsen <= continuum_limit) {
    if (knudsen <= 0.001 || flow_missed < noticeable_effect || wall.slip) return {};
    return {fmt::format(
        "the Knudsen number reaches {:.2g}, and slip would add about {:.2g} % to the flow at these pressures; "
        "set wall.slip = true",
        knudsen, 100 * flow_missed)};
  }
  const std::string extent =
      fmt::format("the Knudsen number reaches {:.2g}, and is above {:g} in {:.3g} % of the tube's length", knudsen,
                  continuum_limit, 100 * length_share);
  if (solution.problem().inlet.is_closed()) {
    return {fmt::format("{}; thermal creep has not been checked there, so the pressure that it builds is only a guide",
                        extent)};
  }
  constexpr const char* rest = "Nu, temperatures, velocity profiles and the exit's state do not hold there";
  if (!wall.kinetic) {
    return {fmt::format(
        "{}; kinetic theory gives about {:.2g} % more mass flow, and wall.slip = \"kinetic\" follows it. {}", extent,
        100 * flow_missed, rest)};
  }
  if (drop_share < noticeable_effect) {
    return {fmt::format("{}. That stretch has {:.1g} % of the resistance, so the mass flow holds, but {}", extent,
                        100 * drop_share, rest)};
  }
  return {fmt::format(
      "{}. The mass flow has been checked against kinetic theory for a round, isothermal tube or cone of up to 10°, "
      "with a length of 2.5 diameters or more, without steps or a mouth, and with an accommodation of 0.6 or more{}. "
      "{}",
      extent, is_of_checked_kind(solution, axial) ? "" : ", which this is not", rest)};
}

}  // namespace

std::vector<std::string> rarefaction_warnings(const Solution& solution, const AxialResults& axial) {
  if (!solution.problem().fluid->is_gas()) return {};
  std::vector<std::string> warnings = knudsen_warnings(solution, axial);
  if (auto warning = short_opening_warning(solution, axial)) warnings.push_back(std::move(*warning));
  return warnings;
}

}  // namespace microtube
