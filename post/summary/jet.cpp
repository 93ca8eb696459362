#include "post/summary/jet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "post/summary/varying_bore.hpp"

namespace microtube {
namespace {

JetPoint centre_of(const Solution& solution, int i) {
  const Mesh& mesh = solution.mesh;
  int j = 1;
  for (int ring = 2; mesh.has_rod() && ring <= mesh.nr(i); ++ring)
    j = solution.u(i, ring) > solution.u(i, j) ? ring : j;
  // A smooth field is linear in r² near the axis.
  const double* r = mesh.ring(RingMetric::radius, i);
  const double share = mesh.has_rod() ? 0 : r[1] * r[1] / (r[1] * r[1] - r[2] * r[2]);
  JetPoint point{.x = mesh.station(i).x - mesh.tube_length(),
                 .u = std::lerp(solution.u(i, j), solution.u(i, j + 1), share),
                 .p = solution.p(i, j),
                 .T = solution.T(i, j)};
  const FluidFit& fit = solution.model->fluid();
  const Properties fluid = fit.at(point.p, point.T);
  const double kinetic_energy = (std::pow(solution.checkpoint.state(i - 1, axial_velocity, j), 2) +
                                 std::pow(solution.checkpoint.state(i, axial_velocity, j), 2)) /
                                4;
  const double enthalpy =
      fluid.enthalpy + kinetic_energy - fit.at_excess(solution.inlet.stagnation_pressure, 0).enthalpy;
  point.T_total = temperature_at_enthalpy(solution, enthalpy, point.p, point.T + kinetic_energy / fluid.cp);
  point.Ma = point.u / fluid.sound_speed;
  return point;
}

std::optional<std::string> unsteady_warning(const Solution& solution, const AxialResults& axial) {
  constexpr double steady_reynolds = 500;  // A rule of thumb for a free laminar jet.
  const Geometry& tube = solution.problem().geometry;
  const Span bubble = separated_stretch(axial);
  // The inflow around the lip has a small eddy of its own, which ends the reversed shear just ahead of the exit.
  const bool reattaches = bubble.to < tube.length - axial.outlet.diameter / 2;
  if (bubble.from >= tube.throat() && !reattaches && axial.outlet.diameter > 1.2 * tube.narrowest().diameter) {
    return fmt::format(
        "the flow leaves the wall at x = {:.4g} m, and a real one would then be neither steady nor symmetric; {}that "
        "place, the thrust and the jet are estimates",
        bubble.from, is_choked(solution, axial) ? "the mass flow holds, but " : "the mass flow, ");
  }
  if (axial.outlet.turbulent_fraction > 0 || axial.outlet.Re < steady_reynolds) return std::nullopt;
  return fmt::format(
      "the jet is laminar and steady here, but at Re {:.0f} a real one breaks up within some diameters; the mass flow "
      "and the thrust hold, and the jet's field does not",
      axial.outlet.Re);
}

std::optional<std::string> raised_pressure_warning(const Solution& solution) {
  const Case& problem = solution.problem();
  if (problem.reservoir_excess() == 0) return std::nullopt;
  return fmt::format(
      "the jet would expand too far for these equations, so it was solved in a reservoir at {:.4g} Pa; the mass flow, "
      "the thrust and the jet's core ahead of its first shock hold, and the rest of the jet does not",
      problem.back_pressure + problem.reservoir_excess());
}

std::optional<std::string> rarefied_jet_warning(const Solution& solution) {
  constexpr double continuum_limit = 0.1;
  const Mesh& mesh = solution.mesh;
  if (!solution.problem().fluid->is_gas() || solution.problem().reservoir_excess() > 0) return std::nullopt;
  for (int i = mesh.exit() + 1; i <= mesh.nx(); ++i) {
    const int j = mesh.core();
    const double path = mean_free_path(solution.property(Property::viscosity, i, j),
                                       solution.property(Property::density, i, j), solution.p(i, j));
    if (path < continuum_limit * mesh.hydraulic_diameter(mesh.exit())) continue;
    return fmt::format(
        "the jet is too rarefied for these equations from {:.3g} m behind the exit, where its Knudsen number passes "
        "{:g}; that does not affect the mass flow or the thrust",
        mesh.station(i).x - mesh.tube_length(), continuum_limit);
  }
  return std::nullopt;
}

std::optional<std::string> fluid_in_jet_warning(const Solution& solution) {
  const std::vector<JetPoint> axis = jet_centreline(solution);
  const JetPoint& coldest = *std::ranges::min_element(axis, {}, &JetPoint::T);
  const auto objection = solution.problem().fluid->objection(coldest.p, coldest.T);
  if (!objection || solution.problem().reservoir_excess() > 0) return std::nullopt;
  return fmt::format("the tube's results hold, but the jet's field may not, since {:.3g} m behind the exit {}",
                     coldest.x, *objection);
}

}  // namespace

std::vector<JetPoint> jet_centreline(const Solution& solution) {
  std::vector<JetPoint> points;
  for (int i = solution.mesh.exit() + 1; i <= solution.mesh.nx(); ++i) points.push_back(centre_of(solution, i));
  return points;
}

// A captured shock is a few columns thick, and stands where the pressure has risen half-way.
double mach_disk_distance(const Solution& solution) {
  constexpr std::ptrdiff_t most_columns = 8;
  constexpr double least_mach = 1.9;
  const std::vector<JetPoint> axis = jet_centreline(solution);
  const auto behind =
      std::ranges::adjacent_find(axis, [](const JetPoint& a, const JetPoint& b) { return a.Ma > 1 && b.Ma <= 1; });
  if (behind == axis.end() || solution.problem().reservoir_excess() > 0) return undefined;
  const auto first = behind - std::min(behind - axis.begin(), most_columns);
  const auto fastest = std::ranges::max_element(first, behind + 1, {}, &JetPoint::Ma);
  // The pressure rises fourfold in a normal shock at Mach 1.9. The end of a supersonic core has no such rise.
  if (fastest->Ma < least_mach || behind[1].p < 4 * fastest->p) return undefined;
  const double halfway = (fastest->p + behind[1].p) / 2;
  const auto before =
      std::adjacent_find(fastest, behind + 2, [&](const JetPoint&, const JetPoint& b) { return b.p >= halfway; });
  return before == behind + 2 ? undefined
                              : std::lerp(before->x, before[1].x, (halfway - before->p) / (before[1].p - before->p));
}

std::vector<std::string> jet_warnings(const Solution& solution, const AxialResults& axial) {
  std::vector<std::string> warnings;
  if (!solution.mesh.has_jet() || !solution.converged()) return warnings;
  for (const auto& warning : {unsteady_warning(solution, axial), raised_pressure_warning(solution),
                              rarefied_jet_warning(solution), fluid_in_jet_warning(solution)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace microtube
