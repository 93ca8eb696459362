#include "post/warnings/buoyancy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "post/correlations/correlations.hpp"

namespace microtube {
namespace {

/// On the bulk's density less the mean between bulk and wall, which stays meaningful across a peak of expansivity.
double mean_density_grashof(const Solution& solution, const Section& s, double gravity) {
  constexpr int samples = 8;
  double largest = 0;
  for (const double wall : {s.bore.temperature, s.rod.temperature}) {
    double mean = 0;
    for (int n = 0; std::isfinite(wall) && n < samples; ++n)
      mean += solution.model->fluid().at(s.p, std::lerp(s.T_bulk, wall, (n + 0.5) / samples)).density / samples;
    if (mean > 0) largest = std::max(largest, std::abs(s.fluid.density - mean));
  }
  return gravity * s.fluid.density * largest * std::pow(s.hydraulic_diameter, 3) / std::pow(s.fluid.viscosity, 2);
}

/// A dimensionless group, and the value above which buoyancy counts.
struct BuoyancyCriterion {
  std::string_view group;
  double value = 0;
  double limit = 1;
  double gain = 0;  ///< Of Nu, where a law gives it.

  double excess() const { return value / limit; }
};

// On the Grashof number of the heat flux. The laminar law is within 4 % of scripts/calibration/horizontal_tube.py,
// which solves the cross-section. The turbulent limit is the customary one, and unchecked against a source.
BuoyancyCriterion across_horizontal_tube(const Solution& solution, const Section& s) {
  const double turbulent = correlation("dittus-boelter")({.reynolds = s.Re, .prandtl = s.Pr});
  const double Nu = std::lerp(48.0 / 11, turbulent, s.turbulent_fraction);
  const double grashof = 2 * mean_density_grashof(solution, s, standard_gravity) * Nu;
  if (s.turbulent_fraction > 0.5) {
    const double onset = 3e-5 * std::pow(s.Re, 2.75) * std::sqrt(s.Pr) *
                         std::max(1 + 2.4 * std::pow(s.Re, -0.125) * (std::pow(s.Pr, 2.0 / 3) - 1), 0.2);
    return {"Gr_q", grashof, onset};
  }
  constexpr double onset = 7500;
  return {"Gr_q Pr", grashof * s.Pr, onset, std::pow(1 + std::pow(grashof * s.Pr / onset, 2), 0.085) - 1};
}

// The closures have no term for what buoyancy does to the eddies themselves. The limit is the customary one, and
// unchecked; `validate varying-density` shows the error beyond it.
BuoyancyCriterion along_vertical_tube(const Solution& solution, const Section& s) {
  const double grashof = mean_density_grashof(solution, s, std::abs(solution.problem().geometry.gravity));
  return {"Gr/Re^2.7", s.turbulent_fraction > 0 ? grashof / std::pow(s.Re, 2.7) : 0, 1e-5};
}

std::optional<double> first_reversal(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const double widest = std::ranges::max(axial.cells, {}, &Section::diameter).diameter;
  // A mouth and a widening bore have backflow of their own, for at most a laminar jet's length.
  double undisturbed = problem.inlet.mouth ? 2 * problem.geometry.diameter : 0;
  double diameter = problem.geometry.diameter;
  const auto reversed = std::ranges::find_if(axial.cells, [&](const Section& s) {
    const double before = std::exchange(diameter, s.diameter);
    const bool near_step = solution.mesh.station(s.column).step_distance < s.diameter;
    if (s.diameter > 1.0001 * before)
      undisturbed = std::max(undisturbed, s.x + widest * (2 + 0.1 * std::min(s.Re * s.diameter / before, 2000.0)));
    if (s.x < undisturbed || near_step) return false;
    const double* u = solution.checkpoint.state.row(s.column, axial_velocity) + 1;
    return *std::min_element(u, u + solution.mesh.nr(s.column)) < -0.01 * s.velocity;
  });
  return reversed == axial.cells.end() ? std::nullopt : std::optional(reversed->x);
}

}  // namespace

std::optional<std::string> buoyancy_warning(const Solution& solution, const AxialResults& axial) {
  if (!solution.converged() || solution.problem().inlet.is_closed()) return std::nullopt;
  const Geometry& tube = solution.problem().geometry;
  const bool vertical = tube.gravity != 0;
  if (const auto x = vertical ? first_reversal(solution, axial) : std::nullopt)
    return fmt::format(
        "buoyancy reverses the flow from x = {:.3g} m; a real one is then seldom steady, and has a higher Nu", *x);

  BuoyancyCriterion worst;
  double share = 0;
  for (const Section& s : axial.cells) {
    const BuoyancyCriterion here = vertical ? along_vertical_tube(solution, s) : across_horizontal_tube(solution, s);
    if (here.excess() > 1) share += s.dx / tube.length;
    if (here.excess() > worst.excess()) worst = here;
  }
  if (share < 0.1) return std::nullopt;
  const std::string extent = fmt::format("in {:.0f} % of the tube: {} reaches {:.2g}, and matters above {:.2g}",
                                         100 * share, worst.group, worst.value, worst.limit);
  if (vertical)
    return "buoyancy changes the turbulence, which the closure models only in part, so Nu may be off by 50 % " + extent;
  return fmt::format(
      "buoyancy across a horizontal tube is neglected, but would {} {}; for a vertical one set geometry.direction",
      worst.gain > 0 ? fmt::format("raise Nu by up to {:.0f} %", 100 * worst.gain)
                     : "make its top hotter than its bottom",
      extent);
}

}  // namespace microtube
