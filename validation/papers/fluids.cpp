#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "post/correlations/correlations.hpp"
#include "solver/model/surroundings.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Dense, cryogenic and supercritical fluids, and the law of natural convection outside a thin tube.
namespace microtube {
namespace fluids {
namespace {

/// The fit against the formulation, in the bulk and on the wall of every section.
void check_properties(Report& report, const std::string& name, const Results& run) {
  Extremes density;
  Extremes cp;
  for (const Section& s : run.axial.cells) {
    for (const double T : {s.T_bulk, s.bore.temperature}) {
      const Properties fitted = run.solution.model->fluid().at(s.p, T);
      const Properties exact = run.solution.problem().fluid->at(s.p, T);
      density.add(std::abs(percent_off(fitted.density, exact.density)));
      cp.add(std::abs(percent_off(fitted.cp, exact.cp)));
    }
  }
  report.require(name + ": error of density, %", density.high, Expected::at_most(0.1), "the formulation");
  report.require(name + ": error of cp, %", cp.high, Expected::at_most(1), "the formulation");
}

/// Where cp peaks on an isobar: there is one peak within a tenth of the critical temperature above it.
double pseudo_critical_temperature(const Fluid& fluid, double p) {
  double low = fluid.critical_point().value().temperature;
  double high = 1.1 * low;
  while (high - low > 1e-3) {
    const double third = (high - low) / 3;
    fluid.at(p, low + third).cp < fluid.at(p, high - third).cp ? low += third : high -= third;
  }
  return low;
}

double jackson_at(const Results& run, const Section& s, double T_peak) {
  const Fluid& fluid = *run.solution.problem().fluid;
  const Properties bulk = fluid.at(s.p, s.T_bulk);
  const Properties wall = fluid.at(s.p, s.bore.temperature);
  return jackson_nusselt({.reynolds = s.Re,
                          .prandtl = bulk.prandtl(),
                          .density_ratio = wall.density / bulk.density,
                          .cp_ratio = (wall.enthalpy - bulk.enthalpy) / (s.bore.temperature - s.T_bulk) / bulk.cp,
                          .bulk_temperature = s.T_bulk / T_peak,
                          .wall_temperature = s.bore.temperature / T_peak});
}

/// The law holds to about 20 %, away from the entrance.
void check_jackson(Report& report, const std::string& name, const Results& run) {
  const Case& problem = run.solution.problem();
  const double T_peak = pseudo_critical_temperature(*problem.fluid, problem.back_pressure);
  Extremes off;
  for (const Section& s : run.axial.cells) {
    if (s.x > 30 * problem.geometry.diameter) off.add(percent_off(s.bore.Nu, jackson_at(run, s, T_peak)));
  }
  compare_all(report, name + ": Nu beyond 30 D, % off the law", off, Expected::within(0, 20), "Jackson (2002)");

  Figure::Series law = profile_along("Jackson", run, [&](const Section& s) { return jackson_at(run, s, T_peak); });
  law.style = Figure::Series::Style::dashed;
  report.add({.name = name,
              .title = "Carbon dioxide at 8 MPa",
              .x_label = "$x$, mm",
              .y_label = "Nu",
              .log_y = true,
              .series = {profile_along("solution", run, [](const Section& s) { return s.bore.Nu; }), law}});
}

/// The heat, added to the reservoir's enthalpy in the full formulation. The kinetic energy is below 1e-4 of it.
void check_enthalpy_rise(Report& report, const std::string& name, const Results& run) {
  const Case& problem = run.solution.problem();
  const double heat =
      problem.wall.heating.value.at(0) * std::numbers::pi * problem.geometry.diameter * problem.geometry.length;
  const double rise = problem.fluid->at(run.axial.outlet.p, run.axial.outlet.T_bulk).enthalpy -
                      problem.fluid->at(run.axial.inlet.p, run.axial.inlet.T_bulk).enthalpy;
  report.require(name + ": enthalpy carried off, W", run.axial.inlet.mass_flow * rise,
                 Expected::within_percent(heat, 0.1), "the wall's heat");
}

/// Properties differ by under 1 % across these tubes, and the default grid adds less than that. Friction's heat
/// is not small in the steam, and enters by the Brinkman number.
void check_developed(Report& report, const std::string& name, const Results& run) {
  report.require(name + ": f Re", value_at(run, 0.7, [](const Section& s) { return s.f_f * s.Re; }),
                 Expected::within_percent(64, 2), "Hagen and Poiseuille");
  const double brinkman =
      value_at(run, 0.7,
               [](const Section& s) { return s.fluid.viscosity * s.velocity * s.velocity / s.bore.heat_flux; }) /
      run.solution.problem().geometry.diameter;
  report.require(name + ": Nu", value_at(run, 0.7, [](const Section& s) { return s.bore.Nu; }),
                 Expected::within_percent(48 / (11 + 48 * brinkman), 2), "developed flow with a uniform flux");
}

/// Gnielinski's law holds to about 10 %.
void check_dense_gas(Report& report, const Results& run) {
  const double law = correlation("gnielinski")({.reynolds = value_at(run, 0.5, [](const Section& s) { return s.Re; }),
                                                .prandtl = value_at(run, 0.5, [](const Section& s) { return s.Pr; })});
  report.require("dense-argon: Nu at mid-length", value_at(run, 0.5, [](const Section& s) { return s.bore.Nu; }),
                 Expected::within_percent(law, 10), "Gnielinski");
}

/// Two fits to different measurements, in air. Morgan's power laws are 1.02 Ra^0.148 up to Ra 100, then 0.85 Ra^0.188.
void check_natural_convection(Report& report) {
  for (const double Ra : {0.01, 1.0, 100.0, 1000.0}) {
    const double morgan = Ra < 100 ? 1.02 * std::pow(Ra, 0.148) : 0.85 * std::pow(Ra, 0.188);
    report.compare(fmt::format("natural convection: Nu at Ra {:g}", Ra), horizontal_cylinder_nusselt(Ra, 0.71),
                   Expected::within_percent(morgan, 10), "Morgan (1975)");
  }
}

}  // namespace
}  // namespace fluids

void study_fluids(Report& report) {
  const std::vector<Request> requests{
      {"supercritical", "fluids/supercritical.toml", {}, true},
      {"through-the-peak", "fluids/supercritical.toml", {setting("geometry.length", 1)}},
      {"dense-argon", "fluids/dense_argon.toml"},
      {"liquid-nitrogen", "fluids/liquid_nitrogen.toml"},
      {"liquid-helium", "fluids/liquid_helium.toml"},
      {"steam", "fluids/steam.toml"}};
  const std::vector<Results> runs = solve_balanced(report, "fluids", requests);
  for (std::size_t n = 0; n < runs.size(); ++n) fluids::check_properties(report, requests[n].name, runs[n]);
  for (const std::size_t n : {0, 1}) {
    fluids::check_enthalpy_rise(report, requests[n].name, runs[n]);
    fluids::check_jackson(report, requests[n].name, runs[n]);
  }
  report.require("supercritical: T_bulk_out, K", runs[0].axial.outlet.T_bulk, Expected::within(307.16, 0.02),
                 "an energy balance with Span and Wagner's equation");
  fluids::check_dense_gas(report, runs[2]);
  for (const std::size_t n : {3, 4, 5}) fluids::check_developed(report, requests[n].name, runs[n]);
  fluids::check_natural_convection(report);
}

}  // namespace microtube
