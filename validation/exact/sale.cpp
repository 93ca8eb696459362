#include <fmt/format.h>

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <numbers>

#include "validation/exact/studies.hpp"

namespace microtube {
namespace sale {
namespace {

/// Keeps one number from each snapshot of a transient, after the first.
class Probe final : public Observer {
 public:
  explicit Probe(double (*measure)(const Solution&)) : measure_(measure) {}

  void snapshot(int index, const Solution& solution) override {
    if (index > 0) readings.add(solution.checkpoint.marcher.time, measure_(solution));
  }

  Figure::Series readings{"microtube", Figure::Series::Style::points};

 private:
  double (*measure_)(const Solution&);
};

/// The flow rate over its final value, at the time νt/R².
double szymanski_series(double time) {
  double deficit = 0;
  for (int n = 1; n <= 30; ++n) {
    const double zero = boost::math::cyl_bessel_j_zero(0.0, n);
    deficit += 32 / std::pow(zero, 4) * std::exp(-zero * zero * time);
  }
  return 1 - deficit;
}

// Backward Euler in steps of 0.002 R²/ν errs by about 0.5 % at first, and the entrance adds 0.1 % to the resistance.
void check_start_of_poiseuille_flow(Report& report) {
  const Case problem = load_shipped_case("exact/startup.toml").problem;
  Probe probe([](const Solution& solution) { return solution.balance.mass_in; });
  solve(problem, probe);
  const Properties liquid = problem.fluid->at(problem.back_pressure, problem.inlet.stagnation_temperature);
  const double nu = liquid.viscosity / liquid.density;
  const double radius = problem.geometry.diameter / 2;
  const double final_flow = std::numbers::pi * std::pow(radius, 4) * (problem.inlet.demand - problem.back_pressure) /
                            (8 * nu * problem.geometry.length);

  Figure::Series& computed = probe.readings;
  report.require("snapshots", static_cast<double>(computed.x.size()), Expected::within(problem.solver.snapshots, 0),
                 "the case");
  for (std::size_t n = 0; n < computed.x.size(); ++n) {
    computed.x[n] *= nu / (radius * radius);
    computed.y[n] /= final_flow;
    report.require(fmt::format("flow rate at nu t / R^2 = {:.1f}", computed.x[n]), computed.y[n],
                   Expected::within_percent(szymanski_series(computed.x[n]), 1),
                   "Szymanski's series (1932) for the start of Poiseuille flow");
  }
  Figure::Series series{"Szymanski's series", Figure::Series::Style::line};
  for (int n = 0; n <= 100; ++n) series.add(n / 100.0, szymanski_series(n / 100.0));
  report.add({"startup",
              "The start of Poiseuille flow",
              R"($\nu t/R^2$)",
              R"($\dot m/\dot m_\infty$)",
              false,
              false,
              {series, computed}});
}

/// Where the pressure on the axis has risen by half of the step.
double wave_front(const Solution& solution) {
  const double half = (solution.problem().inlet.demand + solution.problem().back_pressure) / 2;
  int i = 1;
  while (i < solution.mesh.nx() && solution.p(i + 1, 1) > half) ++i;
  return std::lerp(solution.mesh.station(i).x, solution.mesh.station(i + 1).x,
                   (solution.p(i, 1) - half) / (solution.p(i, 1) - solution.p(i + 1, 1)));
}

// The wall's boundary layer slows the wave by some √(νt)/R, which is under 1 %; the scheme spreads it evenly about its
// front.
void check_speed_of_sound(Report& report) {
  const Case problem = load_shipped_case("exact/wave.toml").problem;
  Probe probe(wave_front);
  solve(problem, probe);
  const Figure::Series& front = probe.readings;
  const double speed = (front.y.back() - front.y[1]) / (front.x.back() - front.x[1]);
  report.require("speed of a weak pressure wave, m/s", speed,
                 Expected::within_percent(std::sqrt(1.399 * 296.7 * 300), 1), "the speed of sound");
}

void check_steady_state(Report& report) {
  std::vector<Override> changes{setting("grid.nx", 40), setting("grid.nr", 20)};
  const Results implicit = report.solve({"implicit", "hong2012/case7.toml", changes});
  changes.push_back({"solver.method", "sale"});
  const Results cycled = report.solve({"sale", "hong2012/case7.toml", changes});
  double worst = 0;
  for (std::size_t n = 0; n < cycled.axial.cells.size(); ++n) {
    worst =
        std::max(worst, std::abs(cycled.axial.cells[n].bore.temperature - implicit.axial.cells[n].bore.temperature));
  }
  const std::string source = "the implicit marcher, on Hong's case 7 at 40 x 20";
  report.require("steady Re", cycled.axial.inlet.Re, Expected::within_percent(implicit.axial.inlet.Re, 0.1), source);
  report.require("largest difference in wall temperature, K", worst, Expected::at_most(0.05), source);
}

}  // namespace
}  // namespace sale

void study_sale(Report& report) {
  sale::check_start_of_poiseuille_flow(report);
  sale::check_speed_of_sound(report);
  sale::check_steady_state(report);
}

}  // namespace microtube
