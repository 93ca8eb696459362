#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/estimate/bulk_flow.hpp"

namespace microtube {
namespace {

/// The heat that a surface of this area gives to a fluid at `bulk` through `resistance`.
double surface_heat(auto load_at, double area, double bulk, double resistance) {
  double surface = bulk;
  for (int iteration = 0; iteration < 40; ++iteration) {
    const SurfaceLoad load = load_at(surface);
    if (load.held) return (load.temperature - bulk) / resistance;
    const double change = (bulk + resistance * area * load.heat_flux - surface) /
                          (1 - resistance * area * load.heat_flux_per_temperature);
    surface += change;
    if (load.heat_flux_per_temperature == 0 || std::abs(change) < 1e-6 * std::abs(surface - bulk)) break;
  }
  return (surface - bulk) / resistance;
}

/// 1/(ṁ c_p) is added to the thermal resistances, which makes the step implicit (backward Euler).
void heat_section(BulkFlow& flow, std::size_t n, double reservoir) {
  using std::numbers::pi;
  const Geometry& geometry = flow.points[n].section;
  const Span span{flow.points[n - 1].x, flow.points[n].x};
  const BulkFlow::Point& before = flow.points[n - 1];
  // A step's face counts as the length of bore that has its area.
  const double face = std::abs(geometry.flow_area() - before.section.flow_area()) / (pi * geometry.diameter);
  const double dx = span.to > span.from ? span.to - span.from : geometry.has_solid_wall() ? 1e-9 * face : face;
  const Properties fluid = flow.model.fluid().at_excess(reservoir, before.T_total);
  const double capacity = flow.G * flow.geometry().flow_area() * fluid.cp;
  const double h = flow.laws.film_coefficient(span.to, flow.reynolds(flow.points[n], fluid), fluid);
  const double film = 1 / (h * pi * geometry.diameter * dx);
  const double solid = geometry.has_solid_wall() ? std::log(geometry.outer_diameter / geometry.diameter) /
                                                       (2 * pi * flow.model.problem().wall.conductivity * dx)
                                                 : 0;

  double rod = 0;
  double rod_excess = 0;
  if (const double area = pi * geometry.rod_diameter * dx; area > 0) {
    rod = surface_heat([&](double) { return flow.model.rod_load(span); }, area, before.T_total,
                       1 / (h * area) + 1 / capacity);
    rod_excess = rod / (h * area);
  }
  const double wall =
      surface_heat([&](double T) { return flow.model.wall_load(span, T); }, pi * geometry.heated_diameter() * dx,
                   before.T_total + rod / capacity, film + solid + 1 / capacity);
  BulkFlow::Point& here = flow.points[n];
  const double T_total = before.T_total + (wall + rod) / capacity;
  here.T_unbounded = before.T_unbounded + (wall + rod) / capacity;
  here.T_total = std::clamp(T_total, flow.floor(), flow.ceiling());
  here.H = before.H + fluid.cp * (here.T_total - before.T_total);
  here.wall =
      std::min(T_total + (std::abs(rod_excess) > std::abs(wall * film) ? rod_excess : wall * film), flow.ceiling());
}

}  // namespace

void heat_downstream(BulkFlow& flow, double reservoir) {
  flow.points.front().H = flow.model.fluid().at_excess(reservoir, 0).enthalpy;
  for (std::size_t n = 1; n < flow.points.size(); ++n) heat_section(flow, n, reservoir);
}

}  // namespace microtube
