#include <fmt/format.h>

#include <array>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"

// Developed laminar flow between concentric cylinders, with one wall heated and the other adiabatic.
namespace microtube {
namespace annulus {
namespace {

struct Condition {
  std::string_view name;
  bool on_rod, isothermal;
};

constexpr std::array<Condition, 4> conditions{{{"bore-flux", false, false},
                                               {"rod-flux", true, false},
                                               {"bore-temperature", false, true},
                                               {"rod-temperature", true, true}}};
constexpr std::array rod_ratios{0.1, 0.25, 0.5, 0.9};

/// Integrates (r θ')' = r u s twice across the gap, from the adiabatic wall, in units of the bore's radius. A uniform
/// flux has s = 1. A uniform temperature has s = θ, to which repeating the integration converges.
double exact_nusselt(double ratio, const Condition& condition) {
  constexpr int rings = 1000;
  const double dr = (condition.on_rod ? ratio - 1 : 1 - ratio) / rings;
  const auto radius = [&](double n) { return (condition.on_rod ? 1 : ratio) + n * dr; };
  std::vector<double> flow(rings);
  for (int n = 0; n < rings; ++n) {
    const double r = radius(n + 0.5);
    flow[n] = r * (1 - r * r - (1 - ratio * ratio) * std::log(r) / std::log(ratio));
  }

  std::vector<double> theta(rings, 1);
  std::vector<double> gradient(rings);
  double nusselt = 0;
  for (int pass = 0; pass < (condition.isothermal ? 12 : 1); ++pass) {
    double heat = 0;
    for (int n = 0; n < rings; ++n) gradient[n] = (heat += flow[n] * theta[n]) / radius(n + 1);
    double deficit = -gradient.back() * std::abs(dr) / 2;
    double carried = 0;
    double total_flow = 0;
    for (int n = rings - 1; n >= 0; --n) {
      theta[n] = deficit += gradient[n] * std::abs(dr);
      carried += flow[n] * theta[n];
      total_flow += flow[n];
    }
    nusselt = 2 * (1 - ratio) * gradient.back() * total_flow / carried;
  }
  return nusselt;
}

double exact_poiseuille_number(double ratio) {
  return correlation("laminar-annulus")({.reynolds = 1, .rod_ratio = ratio});
}

/// 100 hydraulic diameters long, so that x/(D Re Pr) is 0.15 at three quarters: three thermal entrance lengths.
Request request_for(double ratio, const Condition& condition) {
  constexpr double bore = 1e-3;
  std::vector changes{setting("geometry.rod_diameter", ratio * bore),
                      setting("geometry.length", 100 * (1 - ratio) * bore)};
  const std::string surface = condition.on_rod ? "rod" : "wall";
  changes.push_back(condition.isothermal ? setting(surface + ".temperature", 310)
                                         : setting(surface + ".heat_flux", 1e4));
  if (condition.on_rod) changes.push_back(setting("wall.heat_flux", 0));
  return {fmt::format("{}-{}", condition.name, ratio), "annulus/laminar.toml", changes, ratio == 0.5};
}

// Second order on 80 cells leaves a few times 1/80², or some ten times that around a thin rod. Axial conduction at
// Pe 500 adds less than 0.1 %.
constexpr double tolerance = 0.5;

void check_friction(Report& report, const std::vector<Results>& runs) {
  Figure::Series computed = point_series("computed");
  for (std::size_t n = 0; n < rod_ratios.size(); ++n) {
    const Expected exact = Expected::within_percent(exact_poiseuille_number(rod_ratios[n]), tolerance);
    computed.add(rod_ratios[n], value_at(runs[n], 0.75, [](const Section& s) { return s.f_d * s.Re; }));
    report.require(fmt::format("f_d Re, rod/bore {}", rod_ratios[n]), computed.y.back(), exact, "closed form");
    report.require(fmt::format("f_f Re, rod/bore {}", rod_ratios[n]),
                   value_at(runs[n], 0.75, [](const Section& s) { return s.f_f * s.Re; }), exact, "closed form");
  }
  report.add({.name = "friction",
              .title = "Friction in a laminar annulus",
              .x_label = "rod / bore",
              .y_label = "$f\\,Re$",
              .series = {computed, law_curve("exact", 0.05, 0.95, exact_poiseuille_number)}});
}

/// The hardest case on the default number of cells, and on twice as many.
void check_thin_rod(Report& report) {
  const Condition& heated_rod = conditions[1];
  const auto error_on = [&](int cells) {
    Request request = request_for(rod_ratios[0], heated_rod);
    request.changes.push_back(setting("grid.nr", cells));
    return percent_off(value_at(report.solve(request), 0.75, [](const Section& s) { return s.rod.Nu; }),
                       exact_nusselt(rod_ratios[0], heated_rod));
  };
  const int cells = GridSize{}.nr;
  const double error = error_on(cells);
  report.require("thin rod: order of the error in Nu", std::log2(error / error_on(2 * cells)), Expected::within(2, 0.3),
                 "a scheme of second order");
  report.note(
      fmt::format("On the default {} cells across the gap, Nu of the thinnest rod is {:+.2f} % off.", cells, error));
}

}  // namespace
}  // namespace annulus

void study_annulus(Report& report) {
  using namespace annulus;
  Figure figure{"nusselt", "Heat transfer in a laminar annulus", "rod / bore", "$Nu$"};
  Extremes error;
  for (const Condition& condition : conditions) {
    const std::string name(condition.name);
    std::vector<Request> requests;
    requests.reserve(rod_ratios.size());
    for (const double ratio : rod_ratios) requests.push_back(request_for(ratio, condition));
    const std::vector<Results> runs = solve_balanced(report, name, requests);
    if (&condition == conditions.data()) check_friction(report, runs);

    const SectionQuantity on_rod = [](const Section& s) { return s.rod.Nu; };
    const SectionQuantity on_bore = [](const Section& s) { return s.bore.Nu; };
    const auto exact = [&](double ratio) { return exact_nusselt(ratio, condition); };
    Figure::Series computed = point_series(name);
    for (std::size_t n = 0; n < rod_ratios.size(); ++n) {
      const double nusselt = value_at(runs[n], 0.75, condition.on_rod ? on_rod : on_bore);
      report.require(fmt::format("Nu, {}, rod/bore {}", name, rod_ratios[n]), nusselt,
                     Expected::within_percent(exact(rod_ratios[n]), tolerance), "quadrature of the energy equation");
      computed.add(rod_ratios[n], nusselt);
      error.add(percent_off(nusselt, exact(rod_ratios[n])));
    }
    figure.series.insert(figure.series.end(), {computed, law_curve(name + ", exact", 0.08, 0.95, exact)});
  }
  report.add(std::move(figure));
  check_thin_rod(report);
  report.note(fmt::format("Nu differs from the exact values by {} %.", error.text(2)));
}

}  // namespace microtube
