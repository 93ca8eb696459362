#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"

// The conducting wall, its heaters and its surroundings, against closed forms.
namespace microtube {
namespace conduction {
namespace {

using std::numbers::pi;

// Each closed form leaves out less than 0.1 %, and the grids are second order with 40 or more cells along each
// gradient.
Expected exactly(double value) { return Expected::within_percent(value, 0.5); }

double capacity_rate(const Results& run) { return run.axial.inlet.mass_flow * run.axial.inlet.fluid.cp; }
double bulk_rise(const Results& run) { return run.axial.outlet.T_bulk - run.axial.inlet.T_bulk; }
double outer_temperature(const Section& s) { return s.T_outer; }

void check_heaters(Report& report) {
  constexpr double power = 0.5;
  const std::vector<Results> runs = solve_balanced(report, "heaters",
                                                   {{"thick-wall", "conduction/thick_wall.toml", {}, true},
                                                    {"partial-heater",
                                                     "conduction/thick_wall.toml",
                                                     {setting("wall.power", power), {"wall.heated", "[0.031,0.047]"}}},
                                                    {"tabulated-flux", "conduction/tabulated_flux.toml"}});

  const Case& thick = runs[0].solution.problem();
  const Geometry& tube = thick.geometry;
  const double across_wall = thick.wall.heating.value.at(0) * tube.outer_diameter *
                             std::log(tube.outer_diameter / tube.diameter) / (2 * thick.wall.conductivity);
  report.require("drop across the wall, K",
                 value_at(runs[0], 0.6, [](const Section& s) { return s.T_outer - s.bore.temperature; }),
                 exactly(across_wall), "radial conduction in a cylinder");
  report.require("Nu inside the wall", value_at(runs[0], 0.6, [](const Section& s) { return s.bore.Nu; }),
                 exactly(48.0 / 11), "developed flow with a uniform flux");
  report.require("partial heater: heat taken up, W", capacity_rate(runs[1]) * bulk_rise(runs[1]), exactly(power),
                 "the heater's power");

  const Results& tabulated = runs[2];
  const auto [x_peak, q_peak] = tabulated.solution.problem().wall.heating.value.points[1];
  const double rise_per_length = q_peak / 2 * pi * tube.diameter / capacity_rate(tabulated);
  report.require("tabulated flux: bulk rise at its peak, K",
                 tabulated.axial.at(x_peak, [](const Section& s) { return s.T_bulk; }) - tabulated.axial.inlet.T_bulk,
                 exactly(rise_per_length * x_peak), "the integral of the flux");
  report.require("tabulated flux: whole bulk rise, K", bulk_rise(tabulated), exactly(rise_per_length * tube.length),
                 "the integral of the flux");
}

/// Kuehn and Goldstein (1976), from the fluid's full formulation.
double natural_convection(const Surroundings& outside, double D, double excess) {
  const Properties film =
      outside.still_fluid->at(outside.still_fluid_pressure, outside.ambient_temperature.at(0) + excess / 2);
  const double Ra = 9.80665 * film.expansivity * excess * D * D * D * film.density * film.density * film.cp /
                    (film.viscosity * film.conductivity);
  const double layer = 0.518 * std::pow(Ra, 0.25) * std::pow(1 + std::pow(0.559 / film.prandtl(), 0.6), -5.0 / 12);
  return 2 / std::log(1 + 2 / layer) * film.conductivity / D * excess;  // Its turbulent term is negligible here.
}

/// Far from the inlet the surface is at the temperature at which its law carries off the heater's whole flux.
void check_surroundings(Report& report) {
  const auto with = [](std::string name, std::vector<Override> changes) {
    changes.push_back(setting("wall.outside.h", 0));
    return Request{std::move(name), "conduction/heat_loss.toml", std::move(changes)};
  };
  const std::vector<Request> requests{
      {"given-h", "conduction/heat_loss.toml"},
      with("radiation", {setting("wall.outside.emissivity", 0.8)}),
      with("still-air", {{"wall.outside.natural_convection", "air"}}),
      with("still-water", {{"wall.outside.natural_convection", "water"}, setting("wall.outside.heat_flux", 1e4)}),
      with("boiling", {setting("wall.outside.boiling_coefficient", 100), setting("wall.outside.heat_flux", 1e5)})};
  const std::vector<Results> runs = solve_balanced(report, "surroundings", requests);
  for (std::size_t n = 0; n < runs.size(); ++n) {
    const Case& problem = runs[n].solution.problem();
    const Surroundings& outside = problem.wall.outside.value();
    const double T = value_at(runs[n], 0.95, outer_temperature);
    const double excess = T - outside.ambient_temperature.at(0);
    const double loss =
        outside.heat_transfer_coefficient.at(0) * excess + outside.boiling_coefficient * std::pow(excess, 3) +
        outside.emissivity * 5.670374e-8 * (std::pow(T, 4) - std::pow(outside.ambient_temperature.at(0), 4)) +
        (outside.still_fluid ? natural_convection(outside, problem.geometry.outer_diameter, excess) : 0);
    report.require(requests[n].name + ": loss at the settled temperature, W/m2", loss,
                   exactly(problem.wall.heating.value.at(0)), "the heater's flux");
  }
}

/// A fin that carries a flow: kA θ'' - ṁcp θ' - hP θ = 0. Its Biot number is 2e-4.
void check_held_ends(Report& report) {
  const Results run = solve_balanced(report, "held ends", {{"held-ends", "conduction/held_ends.toml"}}).front();
  const Geometry& tube = run.solution.problem().geometry;
  const Wall& wall = run.solution.problem().wall;
  const double ambient = wall.outside.value().ambient_temperature.at(0);
  const double kA = wall.conductivity * pi / 4 * (std::pow(tube.outer_diameter, 2) - std::pow(tube.diameter, 2));
  const double hP = wall.outside.value().heat_transfer_coefficient.at(0) * pi * tube.outer_diameter;
  const double drift = capacity_rate(run) / (2 * kA);
  const double m = std::sqrt(drift * drift + hP / kA);
  const auto fin = [&](double x) {
    const double L = tube.length;
    return ((wall.inlet_end_temperature.value() - ambient) * std::exp(drift * x) * std::sinh(m * (L - x)) +
            (wall.outlet_end_temperature.value() - ambient) * std::exp(drift * (x - L)) * std::sinh(m * x)) /
           std::sinh(m * L);
  };
  Extremes ratio;
  for (const Section& s : run.axial.cells) ratio.add((s.T_outer - ambient) / fin(s.x));
  require_all(report, "held ends: wall's excess over the fin's", ratio, exactly(1), "the fin equation");

  Figure::Series exact = profile_along("fin equation", run, [&](const Section& s) { return ambient + fin(s.x); });
  exact.style = Figure::Series::Style::dashed;
  report.add({.name = "held-ends",
              .title = "A copper tube with held ends",
              .x_label = "$x$, mm",
              .y_label = "$T$, K",
              .series = {profile_along("outer surface", run, outer_temperature), exact}});
}

/// The water warms by 0.2 K, so the properties of the middle serve for the whole tube.
void check_viscous_warming(Report& report) {
  const Results run =
      solve_balanced(report, "viscous warming", {{"warming", "conduction/viscous_warming.toml"}}).front();
  const Case& problem = run.solution.problem();
  const double T = value_at(run, 0.5, [](const Section& s) { return s.T_bulk; });
  const Properties water = problem.fluid->at(value_at(run, 0.5, [](const Section& s) { return s.p; }), T);
  const double U = run.axial.inlet.mass_flow / (water.density * problem.geometry.flow_area());
  const double drop = 32 * water.viscosity * U * problem.geometry.length / std::pow(problem.geometry.diameter, 2);
  const double warming = drop * (1 - water.expansivity * T) / (water.density * water.cp);
  report.require("adiabatic water: pressure drop, Pa", run.axial.inlet.p - run.axial.outlet.p, exactly(drop),
                 "Hagen and Poiseuille");
  report.require("adiabatic water: bulk rise, K", bulk_rise(run), exactly(warming), "constant enthalpy");
  report.require("adiabatic water: wall above bulk, K",
                 value_at(run, 0.5, [](const Section& s) { return s.bore.temperature - s.T_bulk; }),
                 exactly(water.viscosity * U * U / water.conductivity), "developed flow: mu U^2 / k");
  report.note(fmt::format("Water's expansion takes {:.1f} % off the warming dp/(rho cp) of an incompressible liquid.",
                          100 * water.expansivity * T));
}

}  // namespace
}  // namespace conduction

void study_conduction(Report& report) {
  conduction::check_heaters(report);
  conduction::check_surroundings(report);
  conduction::check_held_ends(report);
  conduction::check_viscous_warming(report);
}

}  // namespace microtube
