#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

namespace microtube {
namespace transition {
namespace {

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// The medians of Senecal's runs in 24 bins of equal ratio, from Re 1000 to 10000.
Figure::Series binned_measurements() {
  constexpr int bins = 24;
  const auto table = published_columns("senecal1951.csv", {"Re", "f_darcy", "outlier"});
  Figure::Series medians = point_series("Senecal (1951), binned medians");
  for (int bin = 0; bin < bins; ++bin) {
    std::vector<double> Re;
    std::vector<double> f;
    for (std::size_t n = 0; n < table[0].size(); ++n) {
      if (table[2][n] != 0 || std::floor(bins * std::log10(table[0][n] / 1000)) != bin) continue;
      Re.push_back(table[0][n]);
      f.push_back(table[1][n]);
    }
    if (!Re.empty()) medians.add(median(Re), median(f));
  }
  return medians;
}

// Single runs scatter by 10 % in transition. The pipe is long enough for laminar flow to develop to 0.1 %.
void check_friction(Report& report) {
  const Figure::Series measured = binned_measurements();
  std::vector<Request> requests;
  for (const double Re : measured.x)
    requests.push_back(
        developed_pipe(Re, 7, {setting("geometry.length", 6), {"turbulence.model", "pipe-k-epsilon"}}, 80));
  Figure::Series computed{"auto"};
  Extremes laminar;
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const double Re = measured.x[n];
    computed.add(Re, developed_section(run).f_f);
    report.require(fmt::format("f at Re {}", Re), computed.y.back(), Expected::within_percent(measured.y[n++], 10),
                   "Senecal (1951)");
    if (Re < Transition::smooth_onset) laminar.add(computed.y.back() * Re);
  }
  require_all(report, "f Re below transition", laminar, Expected::within_percent(64, 0.1), "Hagen and Poiseuille");
  report.add({"friction", "Friction through transition", "$Re$", "$f$", true, true, {measured, computed}});
}

// Laminar flow rises as the pressure difference, times a little for the gas's density, and no flow rises faster.
void check_pressure_sweep(Report& report) {
  std::vector<Request> requests;
  for (int n = 0; n <= 100; ++n) {
    requests.push_back({fmt::format("sweep{}", n),
                        "hong2012/case7.toml",
                        {{"turbulence.model", "auto"},
                         setting("inlet.turbulence_intensity", 0.1),
                         setting("inlet.length_scale", 0.07),
                         setting("wall.heat_flux", 1e3),
                         setting("inlet.p_stg", 125e3 + 500 * n + 5 * n * n),
                         setting("grid.nx", 100)}});
  }
  Figure::Series curve{"auto"};
  Extremes response;
  Extremes steps;
  for (const Results& run : report.solve(requests)) {
    const double drop = run.summary.number("p_stg") / 1e3 - 100;
    const double Re = run.summary.number("Re");
    if (!curve.x.empty()) response.add(std::log(Re / curve.y.back()) / std::log(drop / curve.x.back()));
    curve.add(drop, Re);
    steps.add(run.summary.number("steps"));
  }
  require_all(report, "d ln(mass flow) / d ln(pressure difference)", response, Expected::between(0.05, 1.2),
              "it rises, and never jumps");
  report.require("most Newton steps through transition", steps.high, Expected::at_most(15), "twice a turbulent case's");
  report.add({"sweep", "Hong's tube of 400 µm at 1 kW/m²", "$p_{stg} - p_{back}$, kPa", "$Re$", false, false, {curve}});
}

void check_both_directions(Report& report) {
  const std::vector<Results> runs =
      report.solve({{"warming-water", "turbulent/warming_water.toml", {}, true},
                    {"hot-wall", "turbulent/hot_wall.toml", {}, true},
                    {"cooled-gas", "turbulent/cooled_gas.toml", {}, true},
                    {"relaminarised", "turbulent/hot_wall.toml", {setting("inlet.reynolds", 4000)}}});
  const Results& water = runs[0];
  report.require("warming water: heat taken up, W", water.summary.number("heat_rate"), Expected::within_percent(341, 5),
                 "fully turbulent flow");
  report.require("warming water: f at mid-length", water.summary.number("f_f_mid"),
                 Expected::within_percent(correlation("blasius")({.reynolds = water.summary.number("Re_mid")}), 10),
                 "Blasius");
  const Results laminar =
      report.solve({"hot-wall-laminar", "turbulent/hot_wall.toml", {{"turbulence.model", "laminar"}}});
  report.require("hot wall: f at mid-length", runs[1].summary.number("f_f_mid"),
                 Expected::within_percent(laminar.summary.number("f_f_mid"), 1), "the laminar solution");
  const Section& cooled = developed_section(runs[2]);
  report.require("cooled gas: f at 0.8 of the length", cooled.f_f,
                 Expected::within_percent(correlation("blasius")({.reynolds = cooled.Re}), 10), "Blasius");

  report.require("faster hot wall: turbulent fraction at the inlet less that at the outlet",
                 runs[3].axial.inlet.turbulent_fraction - runs[3].axial.outlet.turbulent_fraction,
                 Expected::within(1, 0.01), "Re 4000 falls by the ratio of the viscosities, 2.3");

  Figure figure{"fraction", "Transition along the tube", "$x$, mm", "turbulent fraction"};
  for (std::size_t n = 0; const char* name : {"warming water", "nitrogen at a hot wall", "cooled nitrogen",
                                              "faster nitrogen at a hot wall"}) {
    const Results& run = runs[n++];
    figure.series.push_back(profile_along(name, run, [](const Section& s) { return s.turbulent_fraction; }));
    report.note(fmt::format("In {}, Re goes from {:.0f} to {:.0f}, and transition lies from {:.1f} to {:.1f} mm.", name,
                            run.axial.inlet.Re, run.axial.outlet.Re, 1e3 * run.summary.number("x_transition_start"),
                            1e3 * run.summary.number("x_transition_end")));
  }
  report.add(std::move(figure));
}

}  // namespace
}  // namespace transition

void study_transition(Report& report) {
  transition::check_friction(report);
  transition::check_pressure_sweep(report);
  transition::check_both_directions(report);
}

}  // namespace microtube
