#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "solver/numerics/root.hpp"
#include "validation/exact/studies.hpp"

// One-dimensional adiabatic flow with friction; Shapiro, The Dynamics and Thermodynamics of Compressible Fluid Flow
// (1953).
namespace microtube {
namespace fanno {
namespace {

constexpr double R = 296.7;
constexpr double gamma = 1.399;

/// f L*/D: the friction that takes the flow from this Mach number to 1.
double length_to_choking(double mach) {
  const double m2 = mach * mach;
  return (1 - m2) / (gamma * m2) + (gamma + 1) / (2 * gamma) * std::log((gamma + 1) * m2 / (2 + (gamma - 1) * m2));
}

double mach_at(double friction_length) {
  return find_root([&](double mach) { return length_to_choking(mach) - friction_length; }, 1e-3, 1);
}

// The real profile carries about 2 % more momentum than a flat one, and that scales the acceleration.
void check_mach_number(Report& report, const Results& run) {
  const Geometry& tube = run.solution.problem().geometry;
  const std::vector<Section>& cells = run.axial.cells;
  Figure::Series computed{"microtube", Figure::Series::Style::line};
  Figure::Series theory{"Fanno flow with the same wall friction", Figure::Series::Style::dashed};
  double friction = 0;
  double worst = 0;
  for (std::size_t n = cells.size(); n-- > 0;) {
    const double here = cells[n].f_f * run.solution.mesh.station(static_cast<int>(n) + 1).dx / tube.diameter;
    const double mach = mach_at(friction + here / 2);
    friction += here;
    computed.add(cells[n].x / tube.length, cells[n].Ma);
    theory.add(cells[n].x / tube.length, mach);
    if (cells[n].x > 0.1 * tube.length && cells[n].x < 0.9 * tube.length)
      worst = std::max(worst, std::abs(cells[n].Ma / mach - 1));
  }
  report.require("largest departure of Ma from 0.1 to 0.9 L, per cent", 100 * worst, Expected::at_most(2),
                 "Fanno flow with the computed wall friction");
  report.add({"fanno", "Choked adiabatic flow", "$x/L$", "$Ma$", false, false, {computed, theory}});
}

// The mass flow goes as 1/√f at most, and the closure's f may be 6 % from the smooth-pipe law's.
void check_mass_flow(Report& report, const Results& run) {
  const Case& problem = run.solution.problem();
  const double T_stg = problem.inlet.stagnation_temperature;
  const double f = correlation("colebrook")({.reynolds = run.axial.inlet.Re});
  const double mach = mach_at(f * problem.geometry.length / problem.geometry.diameter);
  const double mass_flux = problem.inlet.demand * std::sqrt(gamma / (R * T_stg)) * mach *
                           std::pow(1 + (gamma - 1) / 2 * mach * mach, -(gamma + 1) / (2 * (gamma - 1)));
  report.require("mass flow, kg/s", run.axial.inlet.mass_flow,
                 Expected::within_percent(mass_flux * problem.geometry.flow_area(), 3),
                 "Fanno flow with Colebrook's friction");

  const double sonic_pressure =
      run.axial.inlet.mass_flow / problem.geometry.flow_area() * std::sqrt(R * 2 * T_stg / (gamma + 1) / gamma);
  report.require("exit pressure, Pa", run.axial.outlet.p, Expected::within_percent(sonic_pressure, 2),
                 "a uniform sonic exit with the computed mass flow");
  report.require("exit total temperature, K", run.axial.outlet.T_total, Expected::within(T_stg, 1e-3), "the first law");
}

void check_choking(Report& report, const Results& choked) {
  const double critical = choked.axial.outlet.p;
  std::vector<Request> requests;
  for (const double share : {1.02, 0.98, 0.5, 0.15}) {
    requests.push_back(
        {fmt::format("back-pressure-{}", share), "exact/fanno.toml", {setting("outlet.pressure", share * critical)}});
  }
  for (const Results& run : report.solve(requests)) {
    const double back = run.solution.problem().back_pressure;
    const std::string source = "a choked flow does not feel the back pressure";
    report.require(fmt::format("mass flow at {:.0f} kPa, kg/s", back / 1e3), run.axial.inlet.mass_flow,
                   Expected::within_percent(choked.axial.inlet.mass_flow, 0.2), source);
    report.require(fmt::format("p_exit at {:.0f} kPa, Pa", back / 1e3), run.axial.outlet.p,
                   Expected::within_percent(std::max(back, critical), 0.2), source);
  }
}

}  // namespace
}  // namespace fanno

void study_fanno(Report& report) {
  const Results run = report.solve({"choked", "exact/fanno.toml", {}, true});
  fanno::check_mach_number(report, run);
  fanno::check_mass_flow(report, run);
  fanno::check_choking(report, run);
}

}  // namespace microtube
