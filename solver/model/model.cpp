#include "solver/model/model.hpp"

#include <algorithm>
#include <utility>

#include "solver/model/clausing.hpp"

namespace microtube {
namespace {

/// The grid has a face at each end of a span, so a stretch lies wholly in or out.
bool acts_on(const std::optional<Span>& extent, const Span& stretch) {
  const double middle = (stretch.from + stretch.to) / 2;
  return !extent || (middle > extent->from && middle < extent->to);
}

/// The part of a column that a heater covers, if one of its edges lies inside the column by more than round-off.
std::optional<Span> part_of(const Span& column, const std::optional<Span>& extent) {
  const double margin = 1e-6 * (column.to - column.from);
  const auto is_inside = [&](double x) { return x > column.from + margin && x < column.to - margin; };
  if (!extent || !(is_inside(extent->from) || is_inside(extent->to))) return std::nullopt;
  return Span{std::max(column.from, extent->from), std::min(column.to, extent->to)};
}

bool cp_is_steep(const FluidFit& fluid, const StateRange& range) {
  constexpr int samples = 16;
  double least = HUGE_VAL;
  double most = 0;
  for (int n = 0; n <= samples; ++n) {
    const double cp = fluid
                          .at(range.datum.pressure, std::lerp(range.lowest.temperature, range.highest.temperature,
                                                              static_cast<double>(n) / samples))
                          .cp;
    least = std::min(least, cp);
    most = std::max(most, cp);
  }
  return most > 1.5 * least;
}

}  // namespace

Model::Model(Case problem, const StateRange& range)
    : problem_(std::move(problem)),
      range_(range),
      transition_(problem_.transition()),
      fluid_(problem_.fluid->fit(range)),
      steep_cp_(!problem_.fluid->fit_is_exact() && cp_is_steep(*fluid_, range)),
      molecular_end_factor_(problem_.wall.kinetic ? clausing_over_long_tube(problem_.geometry) : 1) {
  if (problem_.wall.outside) {
    loss_.emplace(*problem_.wall.outside, range.lowest.temperature, range.highest.temperature);
  }
}

SurfaceLoad Model::heater_load(const Heating& heating, const Span& span) const {
  if (const auto part = part_of(span, heating.span); part && heating.kind == Heating::Kind::heat_flux)
    return {.heat_flux = heating.value.mean(part->from, part->to) * (part->to - part->from) / (span.to - span.from)};
  if (!acts_on(heating.span, span)) return {};
  const double value = heating.value.mean(span.from, span.to);
  if (heating.kind == Heating::Kind::heat_flux) return {.heat_flux = value};
  return {.held = true, .temperature = value - datum().temperature};
}

SurfaceLoad Model::wall_load(const Span& span, double excess_temperature) const {
  SurfaceLoad load = heater_load(problem_.wall.heating, span);
  if (loss_ && acts_on(problem_.wall.exposed, span)) {
    constexpr double step = 1e-5;
    const double T = datum().temperature + excess_temperature;
    const double D = problem_.geometry.at((span.from + span.to) / 2).heated_diameter();
    load.heat_flux -= loss_->flux(span, T, D);
    load.heat_flux_per_temperature = -(loss_->flux(span, T + step, D) - loss_->flux(span, T - step, D)) / (2 * step);
  }
  return load;
}

// The face of a reservoir is adiabatic, unless the case prescribes the temperature of that end of the wall. A
// prescribed power is corrected for the area of the mesh's polygonal wall, which differs slightly from the contour's.
SurfaceLoad Model::wall_load(const Mesh& mesh, int i, double excess_temperature) const {
  if (!mesh.in_tube(i)) {
    const std::optional<double>& clamp =
        mesh.in_mouth(i) ? problem_.wall.inlet_end_temperature : problem_.wall.outlet_end_temperature;
    const bool is_rim = !mesh.is_plane(i) && mesh.segment(i).outer_boundary != Patch::Kind::wall;
    return clamp && !is_rim ? SurfaceLoad{.held = true, .temperature = *clamp - datum().temperature} : SurfaceLoad{};
  }
  SurfaceLoad load = wall_load(mesh.span(i), excess_temperature);
  if (!problem_.wall.heating.is_power || !mesh.is_curved() || mesh.has_solid() || mesh.is_plane(i)) return load;
  const double area = 2 * std::numbers::pi * mesh.bore_radius(i) * mesh.station(i).dx * mesh.slant(i, mesh.nr(i));
  load.heat_flux += heater_load(problem_.wall.heating, mesh.span(i)).heat_flux *
                    (problem_.geometry.heated_area(mesh.span(i)) / area - 1);
  return load;
}

// A creeping gas would reach Mach 1 only in the last thousandths of a diameter. But the exit opening has the resistance
// of 0.3 diameters of tube (Sampson's orifice), so the exit pressure is at least the pressure drop over that length. A
// slipping gas meets far less resistance, and leaves at about the mean speed of effusing molecules.
double Model::choking_mach(double mass_flux) const {
  constexpr double mouth = 1.4 * 64 * 0.3;  // γ f Re times that length.
  const Geometry exit = problem_.geometry.at(problem_.geometry.length);
  const double reynolds = mass_flux * (problem_.geometry.flow_area() / exit.flow_area()) * exit.hydraulic_diameter() /
                          fluid_->at_excess(0, 0).viscosity;
  return std::clamp(std::sqrt(reynolds / mouth), problem_.wall.slip ? 0.5 : 0.0, 1.0);
}

// The coefficient is Maxwell's.
SlipLaw Model::slip_law() const {
  const Wall& wall = problem_.wall;
  if (!wall.slip) return {};
  const double sigma = wall.momentum_accommodation;
  return {.coefficient = (2 - sigma) / sigma,
          .kinetic = wall.kinetic,
          .specular_share = 1 - sigma,
          .creep = wall.thermal_creep};
}

// Smoluchowski.
double Model::jump_coefficient() const {
  if (!problem_.wall.slip) return 0;
  const double sigma = problem_.wall.thermal_accommodation;
  const Properties gas = fluid_->at_excess(0, 0);
  const double gamma = gas.cp / gas.cv;
  return (2 - sigma) / sigma * 2 * gamma / (gamma + 1) / gas.prandtl();
}

}  // namespace microtube
