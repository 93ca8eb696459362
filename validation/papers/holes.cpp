#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "validation/harness/developed_flow.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Square-edged holes between two reservoirs, at the default settings.
namespace microtube {
namespace holes {
namespace {

constexpr const char* liquid_hole = "steps/mouth.toml";
constexpr double diameter = 1e-3;
constexpr double density = 1000;
constexpr double viscosity = 1e-3;

// The paper gives no sizes. The plate here is 0.02 diameters thick, and Re is above 50000.
void check_sharp_orifice(Report& report) {
  const auto table = published_columns("perry1949_sharp_orifice.csv", {"p_over_p0", "Cd"});
  std::vector<Request> requests;
  std::vector<std::size_t> rows;
  for (std::size_t n = report.is_short() ? 7 : 0; n < table[0].size(); n += report.is_short() ? 100 : 1) {
    rows.push_back(n);
    requests.push_back(
        {fmt::format("perry-{}", table[0][n]), "exits/hole.toml", {setting("inlet.p_stg", 1e5 / table[0][n])}});
  }
  Figure figure{"sharp-orifice", "A sharp orifice", "$p_{back} / p_{stg}$", "$C_d$"};
  figure.series = {point_series("Perry"), {.label = "computed"}};
  Extremes error;
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const std::size_t row = rows[n++];
    figure.series[0].add(table[0][row], table[1][row]);
    figure.series[1].add(table[0][row], run.summary.number("discharge_coefficient"));
    error.add(percent_off(figure.series[1].y.back(), table[1][row]));
  }
  require_all(report, "Cd of a sharp orifice, per cent off", error, Expected::within(0, 3), "Perry (1949)");
  report.add(figure);
}

/// Lichtarowicz, Duggins and Markland, J. Mech. Eng. Sci. 7, 210 (1965). Re is on the ideal velocity.
double long_hole_discharge(double diameters, double Re) {
  const double ultimate = 0.827 - 0.0085 * diameters;
  return 1 / (1 / ultimate + 20 / Re * (1 + 2.25 * diameters) -
              0.005 * diameters / (1 + 7.5 * std::pow(std::log10(0.00015 * Re), 2)));
}

void check_long_holes(Report& report) {
  const std::vector lengths = report.is_short() ? std::vector{4.0} : std::vector{2.0, 4.0, 6.0, 10.0};
  const std::vector numbers = report.is_short() ? std::vector{300.0} : std::vector{300.0, 1e3, 3e3, 1e4, 2e4};
  for (const double diameters : lengths) {
    std::vector<Request> requests;
    for (const double Re : numbers) {
      const double speed = Re * viscosity / (density * diameter);
      requests.push_back({fmt::format("hole-{}-Re{}", diameters, Re),
                          liquid_hole,
                          {setting("geometry.length", diameters * diameter),
                           setting("inlet.p_stg", 1e7 + density * speed * speed / 2)}});
    }
    for (std::size_t n = 0; const Results& run : report.solve(requests)) {
      const double Re = numbers[n++];
      report.require(fmt::format("Cd of a hole of {} diameters at Re {}", diameters, Re),
                     run.summary.number("discharge_coefficient"),
                     Expected::within(long_hole_discharge(diameters, Re), 0.04),
                     "Lichtarowicz, Duggins and Markland (1965)");
    }
  }
}

// The sum of Sampson's orifice and Poiseuille's tube is within 1 % of Dagan's exact solution at any length.
void check_creeping_holes(Report& report) {
  constexpr double radius = diameter / 2;
  constexpr double flow = 1e-9;
  const std::vector lengths{0.02, 0.5, 2.0, 10.0};
  std::vector<Request> requests;
  requests.reserve(lengths.size());
  for (const double diameters : lengths) {
    requests.push_back({fmt::format("creeping-{}", diameters),
                        liquid_hole,
                        {setting("geometry.length", diameters * diameter), setting("inlet.mass_flow", flow),
                         setting("outlet.pressure", 1e5)}});
  }
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const double diameters = lengths[n++];
    report.require(fmt::format("creeping flow through {} diameters: pressure drop over mu Q / a^3", diameters),
                   (run.summary.number("p_stg") - 1e5) * density * std::pow(radius, 3) / (viscosity * flow),
                   Expected::within_percent(3 + 16 * diameters / std::numbers::pi, 1.5),
                   "Sampson; Dagan, Weinbaum and Pfeffer (1982)");
  }
}

}  // namespace
}  // namespace holes

void study_holes(Report& report) {
  holes::check_sharp_orifice(report);
  holes::check_long_holes(report);
  holes::check_creeping_holes(report);
}

}  // namespace microtube
