#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "post/summary/jet.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/shapes.hpp"
#include "validation/papers/studies.hpp"

// Free jets, at the default settings.
namespace microtube {
namespace jets {
namespace {

Figure::Series along_jet(std::string label, const Results& run, double diameter, auto quantity) {
  Figure::Series series{.label = std::move(label)};
  for (const JetPoint& point : jet_centreline(run.solution)) series.add(point.x / diameter, quantity(point));
  return series;
}

// The jet leaves a convergent nozzle of 1 mm. The law is Ashkenas and Sherman's (1966), from a secondary source.
void check_mach_disk(Report& report) {
  constexpr double D = 1e-3;
  const std::vector ratios = report.is_short() ? std::vector{10.0} : std::vector{10.0, 20.0};
  const auto wall = [](double x) { return D * (1 + std::pow(1 - x / (2 * D), 2)); };
  std::vector<Request> requests;
  requests.reserve(ratios.size());
  for (const double ratio : ratios) {
    requests.push_back({fmt::format("mach-disk-{}", ratio), "bore/nozzle.toml",
                        joined(with_bore(sampled_bore(2 * D, 40, wall)), {setting("inlet.p_stg", ratio * 1e5),
                                                                          setting("outlet.pressure", 1e5),
                                                                          {"outlet.reservoir", "true"},
                                                                          {"turbulence.model", "auto"}}),
                        true});
  }
  Figure figure{"mach-disk", "Under-expanded jets", "$x / D$", "Ma on the axis"};
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const double ratio = ratios[n++];
    report.require(fmt::format("Mach disk at a pressure ratio of {}, in diameters", ratio),
                   run.summary.number("x_mach_disk") / D, Expected::within_percent(0.67 * std::sqrt(ratio), 10),
                   "Ashkenas and Sherman (1966), second-hand");
    figure.series.push_back(
        along_jet(fmt::format("ratio {}", ratio), run, D, [](const JetPoint& at) { return at.Ma; }));
  }
  report.add(figure);
}

/// The nozzle ARN2, from the grid of NASA's Turbulence Modeling Resource.
std::vector<AxialProfile::Point> acoustic_reference_nozzle() {
  constexpr double inch = 0.0254;
  constexpr auto x_and_radius = std::to_array<std::array<double, 2>>(
      {{-7.740, 3.0000}, {-7.120, 3.0000}, {-6.686, 2.9812}, {-6.244, 2.9182}, {-5.800, 2.8165}, {-5.359, 2.6840},
       {-4.925, 2.5295}, {-4.501, 2.3611}, {-4.089, 2.1866}, {-3.691, 2.0126}, {-3.308, 1.8448}, {-2.942, 1.6878},
       {-2.592, 1.5451}, {-2.262, 1.4189}, {-1.951, 1.3107}, {-1.660, 1.2207}, {-1.389, 1.1486}, {-1.140, 1.0931},
       {-0.607, 1.0158}, {-0.269, 1.0000}, {0.000, 1.0000}});
  std::vector<AxialProfile::Point> points;
  points.reserve(x_and_radius.size());
  for (const auto& [x, radius] : x_and_radius) points.push_back({(x + 7.740) * inch, 2 * radius * inch});
  return points;
}

double interpolated(const Figure::Series& curve, double x) {
  const auto n = std::upper_bound(curve.x.begin() + 1, curve.x.end() - 1, x) - curve.x.begin();
  return std::lerp(curve.y[n - 1], curve.y[n], (x - curve.x[n - 1]) / (curve.x[n] - curve.x[n - 1]));
}

void check_subsonic_jet(Report& report) {
  constexpr double D = 0.0508;
  constexpr double psi = 6894.757;
  constexpr double T_stg = 530 / 1.8;
  const double speed = std::sqrt(7 * 287 * T_stg * (1 - std::pow(14.3 / 17.113, 1 / 3.5)));
  const Results run =
      report.solve({"bridges-wernet", "bore/nozzle.toml",
                    joined(with_bore(acoustic_reference_nozzle()), {setting("inlet.p_stg", 17.113 * psi),
                                                                    setting("inlet.T_stg", T_stg),
                                                                    setting("outlet.pressure", 14.3 * psi),
                                                                    {"outlet.reservoir", "true"},
                                                                    {"turbulence.model", "auto"}}),
                    true});
  Figure figure{"subsonic-jet", "A jet at Mach 0.51", "$x / D$", "$u / U_j$ on the axis"};
  figure.series = {along_jet("computed", run, D, [&](const JetPoint& at) { return at.u / speed; }),
                   point_series("Bridges and Wernet")};
  const auto table = published_columns("bridges_wernet2011_centreline.csv", {"x_over_D", "u"});
  Extremes error;
  for (std::size_t n = 0; n < table[0].size(); ++n) {
    figure.series[1].add(table[0][n], table[1][n]);
    // The reservoir is 25 diameters long, so the last measurement lies beyond its last cell.
    if (table[0][n] > figure.series[0].x.back()) continue;
    error.add(percent_off(interpolated(figure.series[0], table[0][n]), table[1][n]));
  }
  require_all(report,
              fmt::format("centreline velocity up to {:.3g} diameters, per cent off", figure.series[0].x.back()), error,
              Expected::within(0, 20), "Bridges and Wernet (2011)");
  report.add(figure);
}

}  // namespace
}  // namespace jets

void study_jets(Report& report) {
  jets::check_mach_disk(report);
  jets::check_subsonic_jet(report);
}

}  // namespace microtube
