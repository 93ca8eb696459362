#include "post/axial/axial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "post/correlations/correlations.hpp"

namespace microtube {
namespace {

double dynamic_pressure(const Section& s) {
  return s.velocity == 0 ? undefined : s.density * s.velocity * s.velocity / 2;
}

/// Equation 24. The gradient is without the weight.
double darcy_friction(const Section& s, double D, double pressure_gradient) {
  return -D * pressure_gradient / dynamic_pressure(s);
}

/// Equation 25, first form: four times Fanning's factor.
double fanning_friction(const Section& s, double wall_shear) { return 4 * wall_shear / dynamic_pressure(s); }

/// The slope at `x` of the parabola through three sections' pressures.
double pressure_gradient(const Section& a, const Section& b, const Section& c, double x) {
  const double first = (b.p - a.p) / (b.x - a.x);
  const double second = (c.p - b.p) / (c.x - b.x);
  return first + (second - first) / (c.x - a.x) * (2 * x - a.x - b.x);
}

double outward_flux(const Solution& solution, int i, int face) {
  return solution.flow(Flow::radial_energy, i, face) /
         (solution.mesh.station(i).dx * solution.mesh.ring(RingMetric::face_radius, i)[face] *
          solution.mesh.slant(i, face));
}

WallResults wall_results(const Solution& solution, const Section& s, int i, int surface, double heat_flux) {
  const Mesh& mesh = solution.mesh;
  const bool is_rod = surface == 0;
  const double shear =
      is_rod ? solution.flow(Flow::shear_stress, i, 0) : -solution.flow(Flow::shear_stress, i, mesh.nr(i));
  const double first_centre = mesh.ring(RingMetric::wall_distance, i)[is_rod ? 1 : mesh.nr(i)];
  return {.f_f = fanning_friction(s, shear),
          .heat_flux = heat_flux,
          .temperature = solution.T(i, surface),
          .y_plus = first_centre * std::sqrt(std::abs(shear) * solution.property(Property::density, i, surface)) /
                    solution.property(Property::viscosity, i, surface)};
}

void measure_walls(const Solution& solution, int i, Section& s) {
  const Mesh& mesh = solution.mesh;
  const Geometry& geometry = solution.problem().geometry;
  const SurfaceLoad load = solution.wall_load(i);
  const double outer_flux = load.held ? -outward_flux(solution, i, mesh.loaded_surface(i) - 1) : load.heat_flux;
  s.bore = wall_results(solution, s, i, mesh.bore(i),
                        mesh.has_solid() ? -outward_flux(solution, i, mesh.nr(i)) : outer_flux);
  s.f_f = s.bore.f_f;
  if (mesh.has_solid()) {
    s.T_outer = solution.T(i, mesh.outer_surface());
    s.q_outer = outer_flux;
  }
  if (mesh.has_rod()) {
    const SurfaceLoad rod = solution.rod_load(i);
    s.rod = wall_results(solution, s, i, 0, rod.held ? outward_flux(solution, i, 0) : rod.heat_flux);
    s.f_f = std::lerp(s.bore.f_f, s.rod.f_f, geometry.rod_diameter / (geometry.rod_diameter + s.diameter));
  }
}

/// Equation 26. It is undefined without a heat flux, and where the difference is lost in the solver's tolerance.
void form_nusselt_numbers(const Solution& solution, Section& s) {
  const double resolved = 100 * solution.problem().solver.tolerance * solution.checkpoint.scales.temperature;
  for (WallResults* wall : {&s.bore, &s.rod}) {
    const auto nusselt = [&](double reference) {
      const double difference = wall->temperature - reference;
      if (solution.problem().inlet.is_closed()) return undefined;
      if (wall->heat_flux == 0 || std::abs(difference) < std::max(resolved, 1e-12 * s.T_bulk)) return undefined;
      return wall->heat_flux * s.hydraulic_diameter / (difference * s.fluid.conductivity);
    };
    wall->Nu = nusselt(s.T_bulk);
    wall->Nu_total = nusselt(s.T_total);
    wall->Nu_adiabatic_wall = nusselt(s.T_adiabatic_wall);
  }
}

/// Equations 27, 28, 31 and 33, which are for a straight tube with a given heat flux. `heat` is all that came in
/// upstream.
void compare_with_incompressible(const Case& problem, const Section& inlet, double heat, Section& s) {
  const Wall& wall = problem.wall;
  if (problem.geometry.is_annulus() || problem.geometry.varies() || wall.outside ||
      wall.heating.kind != Heating::Kind::heat_flux)
    return;
  const double turbulent =
      s.turbulent_fraction > 0 ? correlation("kays-crawford")({.reynolds = s.Re, .prandtl = s.Pr}) : 0;
  const double Nu = std::lerp(48.0 / 11, turbulent, s.turbulent_fraction);
  const double bulk = inlet.T_bulk + heat / (s.mass_flow * inlet.fluid.cp);
  s.T_wall_incompressible = bulk + s.bore.heat_flux * problem.geometry.diameter / (s.fluid.conductivity * Nu);
  s.zeta = (s.T_wall_incompressible - s.bore.temperature) / s.T_dynamic;
  s.zeta_total = s.zeta + (problem.inlet.stagnation_temperature - inlet.T_bulk) / s.T_dynamic;
}

/// Where a jet follows, energy also crosses the exit by conduction and by the work of the stresses, and fluid may flow
/// back in. The plane's mean enthalpy misses that, but the fluxes of the energy equation do not.
void take_enthalpy_from_balance(const Solution& solution, Section& exit) {
  const Balance& balance = solution.balance;
  if (!(balance.mass_out > 0)) return;
  exit.total_enthalpy = (balance.enthalpy_out - balance.enthalpy_in) / balance.mass_out;
  exit.T_total = temperature_at_enthalpy(solution, exit.total_enthalpy, exit.p, exit.T_total);
}

/// The first of the two cells to interpolate between.
std::vector<Section>::const_iterator cell_before(const std::vector<Section>& cells, double x) {
  return std::prev(std::ranges::upper_bound(cells.begin() + 1, cells.end() - 1, x, {}, &Section::x));
}

Section interpolate(const std::vector<Section>& cells, double x) {
  const auto before = cell_before(cells, x);
  const Section& next = *std::next(before);
  const double share = (x - before->x) / (next.x - before->x);
  Section s = *before;
  if (has_step_between(s, next)) {
    // On a step, the wall's values are singular.
    if (next.diameter < s.diameter) s = next;
    s.bore = s.rod = {};
    s.f_d = s.f_f = undefined;
    return s;
  }
  for_each_measure([&](double& a, double b) { a = std::lerp(a, b, share); }, s, next);
  for_each_nusselt([&](double& a, double b) { a = std::lerp(a, b, share); }, s, next);
  for (const auto member : {&Section::diameter, &Section::hydraulic_diameter})
    s.*member = std::lerp(s.*member, next.*member, share);
  s.x = x;
  return s;
}

}  // namespace

double AxialResults::at(double x, double (*quantity)(const Section&)) const {
  const auto before = cell_before(cells, x);
  const Section& next = *std::next(before);
  return std::lerp(quantity(*before), quantity(next), (x - before->x) / (next.x - before->x));
}

void form_ratios(const Solution& solution, AxialResults& results) {
  const Case& problem = solution.problem();
  double heat_upstream = 0;
  for (Section& s : results.cells) {
    const double heat = s.bore.heat_flux * std::numbers::pi * problem.geometry.diameter * s.dx;
    form_nusselt_numbers(solution, s);
    compare_with_incompressible(problem, results.inlet, heat_upstream + heat / 2, s);
    heat_upstream += heat;
  }
  form_nusselt_numbers(solution, results.middle);
  compare_with_incompressible(problem, results.inlet, heat_upstream, results.outlet);
}

AxialResults axial_results(const Solution& solution) {
  const Mesh& mesh = solution.mesh;
  AxialResults results{.inlet = section_means(solution, mesh.inlet()),
                       .outlet = section_means(solution, mesh.exit()),
                       .balance = solution.balance,
                       .stagnation_pressure = solution.model->datum().pressure + solution.inlet.stagnation_pressure};
  std::vector<Section>& cells = results.cells;
  cells.reserve(mesh.nx());
  for (const int i : mesh.tube_columns()) measure_walls(solution, i, cells.emplace_back(section_means(solution, i)));
  results.outlet.momentum_flow += exit_stress_force(solution);
  if (mesh.has_jet()) take_enthalpy_from_balance(solution, results.outlet);
  results.outlet.bore.heat_flux = cells.back().bore.heat_flux;
  results.outlet.bore.temperature = solution.T(mesh.exit(), mesh.bore(mesh.exit()));

  for (std::size_t n = 0; n < cells.size(); ++n) {
    const int i = cells[n].column;
    const std::size_t middle = mesh.is_plane(i - 1) ? n + 1 : mesh.is_plane(i + 1) ? n - 1 : n;
    const double gradient = pressure_gradient(cells[middle - 1], cells[middle], cells[middle + 1], cells[n].x) -
                            cells[n].density * solution.problem().geometry.gravity;
    cells[n].f_d = darcy_friction(cells[n], cells[n].hydraulic_diameter, gradient);
  }
  form_ratios(solution, results);
  results.middle = interpolate(cells, solution.problem().geometry.length / 2);
  return results;
}

std::vector<AxialColumn> axial_columns(const Geometry& geometry) {
  // clang-format off
  using S = const Section&;
  std::vector<AxialColumn> columns{
      {"x", "m", "distance from the inlet", [](S s) { return s.x; }},
      {"p", "Pa", "mean pressure", [](S s) { return s.p; }},
      {"Re", "1", "Reynolds number", [](S s) { return s.Re; }},
      {"Ma", "1", "Mach number", [](S s) { return s.Ma; }},
      {"f_d", "1", "Darcy friction factor, from the pressure gradient", [](S s) { return s.f_d; }},
      {"f_f", "1", "four times the Fanning friction factor, from the wall shear", [](S s) { return s.f_f; }},
      {"q_wall", "W m-2", "heat flux from the bore into the fluid", [](S s) { return s.bore.heat_flux; }},
      {"T_wall", "K", "temperature of the bore", [](S s) { return s.bore.temperature; }},
      {"T_bulk", "K", "bulk temperature", [](S s) { return s.T_bulk; }},
      {"T_dynamic", "K", "dynamic temperature", [](S s) { return s.T_dynamic; }},
      {"T_total", "K", "total temperature", [](S s) { return s.T_total; }},
      {"Nu", "1", "Nusselt number on the bulk temperature", [](S s) { return s.bore.Nu; }},
      {"X_star", "1", "x / (D Re Pr)", [](S s) { return s.X_star; }},
      {"T_wall_incompressible", "K", "wall temperature of developed incompressible flow", [](S s) { return s.T_wall_incompressible; }},
      {"zeta", "1", "(T_wall_incompressible - T_wall) / T_dynamic", [](S s) { return s.zeta; }},
      {"y_plus", "1", "y+ of the first cell centre", [](S s) { return std::fmax(s.bore.y_plus, s.rod.y_plus); }},
      {"Nu_total", "1", "Nusselt number on the total temperature", [](S s) { return s.bore.Nu_total; }},
      {"Nu_adiabatic_wall", "1", "Nusselt number on the adiabatic-wall temperature", [](S s) { return s.bore.Nu_adiabatic_wall; }},
      {"T_adiabatic_wall", "K", "adiabatic-wall temperature", [](S s) { return s.T_adiabatic_wall; }},
      {"h_total", "J kg-1", "total enthalpy above the reservoir's", [](S s) { return s.total_enthalpy; }},
      {"u_mean", "m s-1", "mean velocity", [](S s) { return s.velocity; }},
      {"Pr", "1", "Prandtl number", [](S s) { return s.Pr; }},
      {"Kn", "1", "Knudsen number", [](S s) { return s.Kn; }},
  };
  if (geometry.is_annulus()) {
    columns.insert(columns.end(), {
      {"f_f_wall", "1", "f_f of the bore alone", [](S s) { return s.bore.f_f; }},
      {"f_f_rod", "1", "f_f of the rod alone", [](S s) { return s.rod.f_f; }},
      {"q_rod", "W m-2", "heat flux from the rod into the fluid", [](S s) { return s.rod.heat_flux; }},
      {"T_rod", "K", "temperature of the rod", [](S s) { return s.rod.temperature; }},
      {"Nu_rod", "1", "Nusselt number of the rod", [](S s) { return s.rod.Nu; }},
    });
  }
  if (geometry.has_solid_wall()) {
    columns.insert(columns.end(), {
      {"q_outer", "W m-2", "heat flux into the outer surface", [](S s) { return s.q_outer; }},
      {"T_outer", "K", "temperature of the outer surface", [](S s) { return s.T_outer; }},
    });
  }
  columns.insert(columns.end(), {
      {"zeta_total", "1", "zeta, with the incompressible flow starting from T_stg", [](S s) { return s.zeta_total; }},
      {"turbulent_fraction", "1", "share of the time that the flow is turbulent", [](S s) { return s.turbulent_fraction; }},
      {"diameter", "m", "diameter of the bore", [](S s) { return s.diameter; }},
      {"u_centre", "m s-1", "velocity on the axis", [](S s) { return s.u_centre; }},
      {"p_wall", "Pa", "pressure on the bore", [](S s) { return s.p_wall; }},
  });
  // clang-format on
  return columns;
}

}  // namespace microtube
