#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"

// First-order slip and temperature jump in a tube. Kn is Maxwell's mean free path, μ √(πRT/2) / p, over the diameter.
namespace microtube {
namespace slip {
namespace {

// The closed forms leave out the entrance and inertia, which are below 0.1 % here; 40 cells add about as much.
constexpr double tolerance = 0.5;

double slip_factor(double accommodation) { return (2 - accommodation) / accommodation; }

double knudsen(const Case& problem, double p, double T) {
  const Properties gas = problem.fluid->at(p, T);
  const double RT = p / gas.density;
  return gas.viscosity * std::sqrt(std::numbers::pi * RT / 2) / (p * problem.geometry.diameter);
}

double flow_without_slip(const Case& problem) {
  const double p_out = problem.back_pressure;
  const Properties gas = problem.fluid->at(p_out, problem.inlet.stagnation_temperature);
  return std::numbers::pi * std::pow(problem.geometry.diameter, 4) * gas.density *
         (std::pow(problem.inlet.demand, 2) - p_out * p_out) / (256 * gas.viscosity * problem.geometry.length * p_out);
}

void check_mass_flow(Report& report) {
  constexpr double pressure_ratio = 2;
  const Case shipped = load_shipped_case("slip/isothermal.toml").problem;
  const double T = shipped.inlet.stagnation_temperature;
  std::vector<Request> requests;
  for (const auto& [Kn, accommodation] : {std::pair{0.01, 1.0}, {0.025, 1}, {0.05, 1}, {0.05, 0.8}, {0.1, 1}}) {
    const double p_out = knudsen(shipped, 1, T) / Kn;
    requests.push_back({fmt::format("Kn{}-sigma{}", Kn, accommodation),
                        "slip/isothermal.toml",
                        {setting("outlet.pressure", p_out), setting("inlet.p_stg", pressure_ratio * p_out),
                         setting("wall.momentum_accommodation", accommodation)}});
  }
  const std::vector<Results> runs = solve_balanced(report, "isothermal", requests);

  const auto gain = [](double Kn) { return 1 + 16 * Kn / (pressure_ratio + 1); };
  Figure::Series computed = point_series("computed");
  for (std::size_t n = 0; n < runs.size(); ++n) {
    const Case& problem = runs[n].solution.problem();
    const double Kn = slip_factor(problem.wall.momentum_accommodation) * knudsen(problem, problem.back_pressure, T);
    computed.add(Kn, runs[n].summary.number("mass_flow") / flow_without_slip(problem));
    report.require(requests[n].name + ": flow over that without slip", computed.y.back(),
                   Expected::within_percent(gain(Kn), tolerance), "slow isothermal slip flow, closed form");
  }
  report.add({.name = "mass-flow",
              .title = "Slip flow at a pressure ratio of 2",
              .x_label = R"($Kn_{out}\,(2-\sigma)/\sigma$)",
              .y_label = R"($\dot m / \dot m_{no\ slip}$)",
              .series = {computed, law_curve("exact", 0.002, 0.11, gain)}});
}

/// T_wall - T_bulk of developed flow with u = U (a - b r²/R²), by Lyon's integral. The gas conducts the wall's flux and
/// the work of sliding over it. Pressure work has the shape of the convection, and so drops out.
double exact_wall_excess(const Case& problem, const Section& s) {
  const Properties gas = problem.fluid->at(s.p, s.T_bulk);
  const double R = problem.geometry.diameter / 2;
  const double Kn = knudsen(problem, s.p, s.T_bulk);
  const double slip = 8 * slip_factor(problem.wall.momentum_accommodation) * Kn;
  const double a = (2 + slip) / (1 + slip);
  const double b = 2 / (1 + slip);
  const double friction = gas.viscosity * s.velocity * s.velocity;
  const double conducted = problem.wall.heating.value.at(0) * R + 2 * b * (a - b) * friction;
  const double dissipated = b * b * friction;
  const double gamma = gas.cp / gas.cv;
  const double jump =
      slip_factor(problem.wall.thermal_accommodation) * 2 * gamma / (gamma + 1) * 2 * Kn / gas.prandtl();
  return ((conducted + dissipated) * (a * a / 4 - a * b / 6 + b * b / 32) - dissipated * (a / 6 - b / 16) +
          conducted * jump) /
         gas.conductivity;
}

void check_temperature_jump(Report& report) {
  std::vector<Request> requests{{"adiabatic", "slip/temperature_jump.toml", {setting("wall.heat_flux", 0)}}};
  for (const double sigma : {1.0, 0.1, 0.04, 0.02, 0.01}) {
    requests.push_back({fmt::format("sigma{}", sigma),
                        "slip/temperature_jump.toml",
                        {setting("wall.momentum_accommodation", sigma), setting("wall.thermal_accommodation", sigma)}});
  }
  const std::vector<Results> runs = solve_balanced(report, "temperature jump", requests);

  Figure::Series computed = point_series("computed");
  Figure::Series exact{"exact", Figure::Series::Style::dashed};
  for (const Results& run : runs) {
    const Case& problem = run.solution.problem();
    const Section& s = run.axial.cells[run.axial.cells.size() / 2];
    const double excess = exact_wall_excess(problem, s);
    const double flux = problem.wall.heating.value.at(0);
    if (flux == 0) {
      report.require("adiabatic: wall above bulk, K", s.bore.temperature - s.T_bulk,
                     Expected::within_percent(excess, tolerance), "dissipation and shear work, closed form");
      continue;
    }
    const double Kn = slip_factor(problem.wall.thermal_accommodation) * s.Kn;
    computed.add(Kn, s.bore.Nu);
    exact.add(Kn, flux * problem.geometry.diameter / (s.fluid.conductivity * excess));
    report.require(fmt::format("Nu at Kn (2 - sigma)/sigma = {:.2g}", Kn), s.bore.Nu,
                   Expected::within_percent(exact.y.back(), tolerance), "developed slip flow, closed form");
  }
  report.note(fmt::format("Slip and jump together lower Nu from {:.3f} to {:.3f} at an effective Kn of {:.2f}.",
                          computed.y.front(), computed.y.back(), computed.x.back()));
  report.add({.name = "nusselt",
              .title = "Slip flow with a uniform heat flux",
              .x_label = R"($Kn\,(2-\sigma)/\sigma$)",
              .y_label = "$Nu$",
              .series = {computed, exact}});
}

// At Kn 0.03, along a wall that warms by 6 K. The two flows add, to the second order in that.
void check_thermal_creep(Report& report) {
  constexpr double D = 2e-6;
  constexpr double L = 2e-3;
  constexpr double mu = 1.787e-5;
  constexpr double p = 1e5;
  constexpr double RT = 296.7 * 303;
  constexpr double area = std::numbers::pi / 4 * D * D;
  const double knudsen = mu * std::sqrt(std::numbers::pi * RT / 2) / (p * D);
  for (const double drop : {0.0, 20.0, -5.0}) {
    const Results run = report.solve({fmt::format("creep{}", drop),
                                      "slip/isothermal.toml",
                                      {{"wall.temperature", "[[0, 300], [2e-3, 306]]"},
                                       setting("inlet.p_stg", p + drop),
                                       setting("outlet.pressure", p)}});
    const double creep = area * 1.175 * mu * std::log(306.0 / 300) / L;
    const double poiseuille = area * p / RT * D * D * drop / (32 * mu * L) * (1 + 8 * knudsen);
    report.require(fmt::format("mass flow with thermal creep, from a pressure difference of {} Pa", drop),
                   run.summary.number("mass_flow"), Expected::within_percent(creep + poiseuille, 2), "the slip limit");
  }
}

}  // namespace
}  // namespace slip

void study_slip(Report& report) {
  slip::check_mass_flow(report);
  slip::check_temperature_jump(report);
  slip::check_thermal_creep(report);
}

}  // namespace microtube
