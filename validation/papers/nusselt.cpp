#include <fmt/format.h>

#include <array>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

// Turbulent heat transfer of "auto", and the Prandtl numbers between which each closure holds.
namespace microtube {
namespace nusselt {
namespace {

double over_law(const Results& run, std::string_view law) {
  const Section& s = developed_section(run);
  return s.bore.Nu / correlation(law)({.reynolds = s.Re, .prandtl = s.Pr});
}

// Gnielinski's law holds to 10 %, and lies 4 to 7 % below the DNS at Pr 1.
void check_gnielinski(Report& report) {
  Figure figure{"gnielinski", "Nu of auto over Gnielinski's", "$Re$", "ratio", true};
  for (const double Pr : {0.7, 1.0, 3.0, 7.0, 20.0, 100.0, 1000.0}) {
    std::vector<Request> requests;
    for (const double Re : {7e3, 1.5e4, 5e4, 2e5, 1e6}) requests.push_back(developed_pipe(Re, Pr));
    Figure::Series& ratio = figure.series.emplace_back(Figure::Series{fmt::format("Pr {}", Pr)});
    for (const Results& run : report.solve(requests)) ratio.add(run.axial.inlet.Re, over_law(run, "gnielinski"));
    (Pr <= 100 ? require_all : compare_all)(report, fmt::format("Nu over Gnielinski's at Pr {}, Re 7000 to 1e6", Pr),
                                            Extremes::of(ratio.y), Expected::within_percent(1, 7), "Gnielinski");
  }
  report.add(std::move(figure));
}

// Pirozzoli's heat source is uniform in the volume, which raises Nu by 2 to 4 %. Irrenfried's values are good to 4 %.
void compare_simulations(Report& report) {
  const auto compare = [&](double Re, double Pr, double Nu, const char* source) {
    report.compare(fmt::format("Nu at Re {}, Pr {}", Re, Pr),
                   developed_section(report.solve(developed_pipe(Re, Pr))).bore.Nu, Expected::within_percent(Nu, 10),
                   source);
  };
  const auto unit = published_columns("pirozzoli2021_2022_f_nu.csv", {"Re_bulk", "Nu_mixed_eq312"});
  for (std::size_t n = 0; n < unit[0].size(); ++n) compare(unit[0][n], 1, unit[1][n], "DNS of Pirozzoli et al. (2022)");
  const auto high = published_columns("irrenfried2020_nu_high_pr.csv", {"Re_bulk", "Pr", "Nu"});
  for (std::size_t n = 0; n < high[0].size(); ++n)
    compare(high[0][n], high[1][n], high[2][n], "DNS of Irrenfried (2020); checked only");
}

Expected liquid_metal_band(const Section& s) {
  const FlowConditions flow{.reynolds = s.Re, .prandtl = s.Pr};
  return Expected::between(0.9 * correlation("skupinski")(flow), correlation("lyon")(flow));
}

void check_liquid_metals(Report& report) {
  std::vector<Request> requests;
  for (const double Pr : {0.005, 0.025}) {
    for (const double peclet : {250, 1000, 4000}) requests.push_back(developed_pipe(peclet / Pr, Pr));
  }
  requests.push_back({"liquid-metal", "turbulent/liquid_metal.toml"});
  for (const Results& run : report.solve(requests)) {
    const Section& s = developed_section(run);
    report.require(fmt::format("Nu at Pr {:.3g}, Pe {:.0f}", s.Pr, s.Re * s.Pr), s.bore.Nu, liquid_metal_band(s),
                   "0.9 of Skupinski to Lyon; checked only");
  }
}

void check_glycol(Report& report) {
  report.require("glycol at Pr 104 on the default grid: Nu over Gnielinski's",
                 over_law(report.solve(Request{"glycol", "turbulent/glycol.toml"}), "gnielinski"),
                 Expected::within_percent(1, 7), "Gnielinski");
}

// Taylor, NASA TN D-4332 (1968), which holds most of its data to 25 %. The ratio to a nearly unheated tube shows the
// effect of the properties alone.
void compare_heated_gas(Report& report) {
  Figure figure{"heated-gas", "Nitrogen at Re 60000: Nu over that of constant properties", "$T_w / T_b$", "ratio"};
  Figure::Series computed = point_series("auto, from 20 to 90 diameters");
  Extremes over_taylor;
  for (const double flux : {4e4, 1e5, 2e5}) {
    const Results run = report.solve(
        {fmt::format("heated-gas-q{}", flux), "turbulent/heated_gas.toml", {setting("wall.heat_flux", flux)}});
    for (const double diameters : {20, 40, 60, 90}) {
      const Section& s = *std::ranges::lower_bound(
          run.axial.cells, diameters * run.solution.problem().geometry.diameter, {}, &Section::x);
      const FlowConditions flow{.reynolds = s.Re, .prandtl = s.Pr};
      const double ratio = s.bore.temperature / s.T_bulk;
      over_taylor.add(s.bore.Nu / (correlation("dittus-boelter")(flow) * std::pow(ratio, 1.59 / diameters - 0.57)));
      computed.add(ratio, s.bore.Nu / correlation("gnielinski")(flow));
    }
  }
  const Extremes ratios = Extremes::of(computed.x);
  compare_all(report, fmt::format("heated gas, T_w/T_b {}: Nu over Taylor's", ratios.text(1)), over_taylor,
              Expected::within_percent(1, 25), "Taylor (1968); checked only");
  figure.series = {computed, law_curve("Taylor at 40 diameters", 1, ratios.high,
                                       [](double ratio) { return std::pow(ratio, -0.53); })};
  report.add(std::move(figure));
}

void note_published_closures(Report& report) {
  for (const ClosureInfo& closure : closure_catalogue()) {
    if (closure.name == Laminar::name || closure.intermittent) continue;
    std::vector<Request> requests;
    for (const double Pr : {0.025, 0.7, 10.0, 100.0})
      requests.push_back(developed_pipe(3e4, Pr, {{"turbulence.model", std::string(closure.name)}}, 80));
    const std::vector<Results> runs = report.solve(requests);
    report.note(
        fmt::format("At Re 30000, {} has {:.2f} of Skupinski's Nu at Pr 0.025, and {:.2f}, {:.2f} and {:.2f} of "
                    "Gnielinski's at Pr 0.7, 10 and 100.",
                    closure.name, over_law(runs[0], "skupinski"), over_law(runs[1], "gnielinski"),
                    over_law(runs[2], "gnielinski"), over_law(runs[3], "gnielinski")));
  }
}

}  // namespace
}  // namespace nusselt

void study_nusselt(Report& report) {
  nusselt::check_gnielinski(report);
  nusselt::compare_simulations(report);
  nusselt::check_liquid_metals(report);
  nusselt::check_glycol(report);
  nusselt::compare_heated_gas(report);
  nusselt::note_published_closures(report);
}

}  // namespace microtube
