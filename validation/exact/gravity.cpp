#include <fmt/format.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"

// Weight and buoyancy in a vertical tube.
namespace microtube {
namespace gravity {
namespace {

void check_draining(Report& report) {
  const Results run = solve_balanced(report, "draining", {{"draining", "gravity/draining.toml"}}).front();
  report.require(
      "draining capillary: mass flow", run.summary.number("mass_flow"),
      Expected::within_percent(std::numbers::pi * 1e6 * standard_gravity * std::pow(0.2e-3, 4) / (128 * 1e-3), 0.2),
      "Poiseuille flow");
}

struct Developed {
  double nusselt, friction;  ///< The second is f Re.
};

/// Hallman's (1956) solution. With r over R and Ra = s⁴, u is the imaginary part of c J₀(r s i^1.5) and the wall's
/// excess of temperature over the fluid's is in proportion to its real part.
Developed hallman(double rayleigh) {
  using Complex = std::complex<double>;
  const double s2 = std::sqrt(rayleigh);
  const auto kelvin = [&](double r) {
    Complex sum = 0;
    Complex term = 1;
    for (int n = 1; n < 40; term *= Complex(0, s2 * r * r / (4.0 * n * n)), ++n) sum += term;
    return sum;
  };
  const auto shape = [&](double r) { return kelvin(r) / kelvin(1); };
  constexpr int points = 4000;
  double flow = 0;
  double carried = 0;
  for (int n = 0; n < points; ++n) {
    const double r = (n + 0.5) / points;
    flow += shape(r).imag() * 2 * r / points;
    carried += shape(r).imag() * (shape(r).real() - 1) / s2 * 2 * r / points;
  }
  constexpr double step = 1e-6;
  return {flow * flow / carried, 16 * shape(1 - step).imag() / (step * flow)};
}

// Ra = g β A R⁴ / να, where the heat flux warms the bulk by A a metre.
void check_heated_upflow(Report& report) {
  std::vector<Request> requests;
  for (const double flux : {0.0036, 0.012, 0.036, 0.073})
    requests.push_back(
        {fmt::format("upflow-{}", flux), "gravity/heated_upflow.toml", {setting("wall.heat_flux", flux)}});
  for (const Results& run : solve_balanced(report, "upflow", requests)) {
    const Section& s = run.axial.middle;
    const double R = s.diameter / 2;
    const double warming = 2 * s.bore.heat_flux / (s.density * s.velocity * s.fluid.cp * R);
    const double rayleigh = standard_gravity * s.fluid.expansivity * warming * std::pow(R, 4) * s.density * s.density *
                            s.fluid.cp / (s.fluid.viscosity * s.fluid.conductivity);
    const Developed exact = hallman(rayleigh);
    report.require(fmt::format("Nu at Ra {:.0f}", rayleigh), s.bore.Nu, Expected::within_percent(exact.nusselt, 1),
                   "Hallman (1956)");
    report.require(fmt::format("f Re at Ra {:.0f}", rayleigh), s.f_f * s.Re,
                   Expected::within_percent(exact.friction, 1), "Hallman (1956)");
  }
}

}  // namespace
}  // namespace gravity

void study_gravity(Report& report) {
  gravity::check_draining(report);
  gravity::check_heated_upflow(report);
}

}  // namespace microtube
