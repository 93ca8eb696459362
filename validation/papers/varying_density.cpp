#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

// The default closure where the density varies across the tube. Its one constant for that was set on the gas.
namespace microtube {
namespace varying_density {
namespace {

// Kays and Crawford's exponents: -0.5 for heating, and none for cooling.
void check_gas(Report& report) {
  constexpr const char* gas = "turbulent/heated_gas.toml";
  std::vector<Request> requests;
  for (const double flux : {4e4, 1e5, 2e5, 2.6e5})
    requests.push_back({fmt::format("heated-{}", flux), gas, {setting("wall.heat_flux", flux)}});
  for (const double wall : {300, 400, 550})
    requests.push_back(
        {fmt::format("cooled-{}", wall),
         gas,
         {setting("inlet.T_stg", 800), setting("wall.temperature", wall), setting("outlet.pressure", 4e6)}});
  Figure::Series computed = point_series("from 20 to 90 diameters");
  Extremes heated;
  Extremes cooled;
  for (const Results& run : report.solve(requests)) {
    for (const double diameters : {20, 30, 45, 60, 90}) {
      const Section& s =
          *std::ranges::lower_bound(run.axial.cells, diameters * run.axial.inlet.diameter, {}, &Section::x);
      const double ratio = s.bore.temperature / s.T_bulk;
      if (ratio < 0.5 || ratio > 2.5) continue;
      computed.add(ratio, s.bore.Nu_adiabatic_wall / correlation("gnielinski")({.reynolds = s.Re, .prandtl = s.Pr}));
      (ratio > 1 ? heated : cooled).add(computed.y.back() * std::sqrt(std::max(ratio, 1.0)));
    }
  }
  const Extremes ratios = Extremes::of(computed.x);
  constexpr const char* source = "Gnielinski, with Kays and Crawford's exponents";
  bound_disagreement(report, fmt::format("heated nitrogen, T_w/T_b up to {:.2f}: Nu over the law's", ratios.high),
                     heated, Expected::within_percent(1, 10), Expected::between(0.85, 1.11), source);
  require_all(report, fmt::format("cooled nitrogen, T_w/T_b down to {:.2f}: Nu over the law's", ratios.low), cooled,
              Expected::within_percent(1, 10), source);
  Figure figure{"gas", "Nitrogen at Re 60000: Nu over Gnielinski's", "$T_w / T_b$", "ratio"};
  figure.series = {computed, law_curve("Kays and Crawford", ratios.low, ratios.high,
                                       [](double ratio) { return 1 / std::sqrt(std::max(ratio, 1.0)); })};
  report.add(std::move(figure));
}

void check_nemati(Report& report) {
  constexpr const char* pipe = "gravity/nemati2015.toml";
  constexpr double D = 2e-3;
  constexpr double T_0 = 301.15;
  constexpr double origin = 39.84 * D;
  const Properties inlet = load_shipped_case(pipe).problem.fluid->at(8e6, T_0);
  const double u_tau = 360 * inlet.viscosity / (inlet.density * D);
  const auto table = published_columns("nemati2015_wall_temperature.csv", {"inv_Fr", "x_over_D", "Tw", "Tw_other"});
  Figure figure{"supercritical", "Supercritical CO$_2$ in a heated pipe", "$x / D$", "$T_w - T_0$ (K)"};
  for (const double buoyancy : {0.0, 9.96, 79.67}) {
    if (report.is_short() && buoyancy > 0) break;
    std::vector<Override> changes{setting("wall.heat_flux", 2.4 * inlet.conductivity * T_0 / D)};
    if (buoyancy > 0)
      changes = joined(changes,
                       {{"geometry.direction", "upward"}, setting("geometry.gravity", buoyancy * u_tau * u_tau / D)});
    const std::string name = buoyancy > 0 ? fmt::format("upward, 1/Fr = {}", buoyancy) : "forced";
    const Results run = report.solve({fmt::format("nemati-{}", buoyancy), pipe, changes});
    Figure::Series computed{name};
    Figure::Series simulated = point_series("DNS");
    Extremes start;
    Extremes rest;
    for (std::size_t n = 0; n < table[0].size(); ++n) {
      if (table[0][n] != -buoyancy) continue;
      computed.add(table[1][n],
                   run.axial.at(origin + table[1][n] * D, [](const Section& s) { return s.bore.temperature; }) - T_0);
      simulated.add(table[1][n], (table[2][n] - 1) * T_0);
      (table[1][n] < 20 ? start : rest).add(computed.y.back() / simulated.y.back());
    }
    constexpr const char* source = "Nemati et al. (2015)";
    const double highest = buoyancy > 50 ? 1.75 : buoyancy > 0 ? 1.25 : 1.17;
    bound_disagreement(report, name + ": T_w - T_0 over the DNS's from 20 diameters", rest,
                       Expected::within_percent(1, 10), Expected::between(0.9, highest), source);
    compare_all(report, name + ": the same before that", start, Expected::within_percent(1, 10), source);
    figure.series.insert(figure.series.end(), {computed, simulated});
  }
  report.add(std::move(figure));
}

}  // namespace
}  // namespace varying_density

void study_varying_density(Report& report) {
  varying_density::check_gas(report);
  varying_density::check_nemati(report);
}

}  // namespace microtube
