#include <fmt/format.h>

#include <array>
#include <cmath>

#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Parlak et al.: water in the tubes of Tables 1 and 2. The paper tabulates no results, so its correlations stand in.
namespace microtube {
namespace parlak {
namespace {

struct Tube {
  std::string_view code;
  double diameter, slenderness, relative_roughness;  ///< The last is the middle of Table 1's range.
};

constexpr Tube short_steel{"SS558", 180e-6, 558, 0.03};
constexpr Tube middle_steel{"SS1105", 180e-6, 1105, 0.03};
constexpr Tube long_steel{"SS1714", 180e-6, 1714, 0.03};
constexpr Tube narrow_steel{"SS971", 103e-6, 971, 0.05};
constexpr Tube silica{"FS990", 101e-6, 990, 0};

Override roughness_of(const Tube& tube) {
  return setting("geometry.roughness", tube.relative_roughness * tube.diameter);
}

/// Re is that of the inlet. The slower runs are held laminar, as the laws that they are set against are.
Request request_for(const Tube& tube, double Re, const std::string& rig) {
  Request request{fmt::format("{}-{}-Re{}", tube.code, rig, Re),
                  "parlak/" + rig + ".toml",
                  {setting("geometry.diameter", tube.diameter),
                   setting("geometry.length", tube.slenderness * tube.diameter), setting("inlet.reynolds", Re)}};
  request.changes.push_back(Re > 2300 ? roughness_of(tube) : Override{"turbulence.model", "laminar"});
  return request;
}

Request in_bath(const Tube& tube, double Re, double celsius, bool dissipates) {
  Request request = request_for(tube, Re, "bath");
  request.name += fmt::format("-T{}{}", celsius, dissipates ? "" : "-no-dissipation");
  request.changes.push_back(setting("wall.temperature", 273.15 + celsius));
  request.changes.push_back({"fluid.viscous_dissipation", fmt::format("{}", dissipates)});
  return request;
}

/// Equations 8 to 13. It has a fault if the water leaves warmer than the bath.
Reduced by_lmtd(const Results& run) {
  const Case& problem = run.solution.problem();
  Readings readings = plenum_readings(run);
  readings.T_wall = problem.wall.heating.value.at(0);
  return reduce(ReductionMethod::lmtd, rig_of(problem), readings);
}

/// Unlike the mean of the local Nu, this stays finite where friction has warmed the water to the wall's temperature.
double flux_over_difference(const Results& run) {
  return mean_along(run, [](const Section& s) { return s.bore.heat_flux; }) /
         mean_along(run, [](const Section& s) { return s.bore.temperature - s.T_bulk; });
}

// Friction warms the wall's water by up to 0.7 K over the bulk, and so thins it by up to 1.6 %. The paper states 16.7 %
// for its f, and Colebrook's equation holds to 10 %.
void check_friction(Report& report) {
  std::vector<Request> requests;
  for (const Tube& tube : {short_steel, narrow_steel, silica}) {
    for (const double Re : {300, 900, 2000}) requests.push_back(request_for(tube, Re, "adiabatic"));
  }
  for (const double Re : {3400, 4600}) requests.push_back(request_for(short_steel, Re, "adiabatic"));

  Figure::Series computed = point_series("computed, by equation 7");
  Extremes local;
  Extremes apparent;
  Extremes rough;
  Extremes warming;
  for (const Results& run : solve_balanced(report, "adiabatic", requests)) {
    const Readings readings = plenum_readings(run);
    const Reduced reduced = reduce(ReductionMethod::friction, rig_of(run.solution.problem()), readings);
    computed.add(reduced["Re"].value, reduced["f"].value);
    warming.add(readings.T_out.value() - readings.T_in.value());
    if (run.axial.inlet.Re > 2300) {
      rough.add(reduced["f"].value / correlation("colebrook")(reduced.conditions));
    } else {
      local.add(value_at(run, 0.75, [](const Section& s) { return s.f_f * s.Re; }));
      apparent.add(reduced["fRe"].value);
    }
  }
  require_all(report, "developed laminar f Re", local, Expected::within_percent(64, 2), "Hagen and Poiseuille");
  compare_all(report, "laminar f Re by equation 7", apparent, Expected::within_percent(64, 16.7), "Figure 4");
  compare_all(report, "turbulent f over Colebrook's", rough, Expected::within_percent(1, 10), "Colebrook");
  report.note(
      fmt::format("In the insulated tubes f Re by equation 7 is {} with the entrance, and friction warms the water by "
                  "{} K.",
                  apparent.text(1), warming.text(2)));
  const auto colebrook = [](double Re) {
    return correlation("colebrook")({.reynolds = Re, .relative_roughness = short_steel.relative_roughness});
  };
  report.add({"friction",
              "Friction in the insulated tubes (Figure 4)",
              "$Re$",
              "$f$",
              true,
              true,
              {computed, law_curve("64/Re", 250, 2300, [](double Re) { return 64 / Re; }),
               law_curve("Colebrook, 3 %", 2300, 5000, colebrook)}});
}

/// Where f first exceeds 64/Re by the paper's uncertainty of 16.7 %.
double apparent_transition(Report& report, const Tube& tube) {
  std::vector<Request> requests;
  for (int Re = 800; Re <= 2600; Re += 100) {
    requests.emplace_back(request_for(tube, Re, "adiabatic")).changes.back() = roughness_of(tube);
  }
  double last_Re = undefined;
  double last_excess = undefined;
  for (const Results& run : report.solve(requests)) {
    const double Re = run.summary.number("Re_mid");
    const double excess = run.summary.number("f_f_mid") * Re / 64 - 1.167;
    if (excess > 0) return std::lerp(last_Re, Re, last_excess / (last_excess - excess));
    last_Re = Re;
    last_excess = excess;
  }
  return undefined;
}

void compare_early_transition(Report& report) {
  const std::string source = "Figure 4: from Re 1500 to 1900; nothing fitted";
  for (const Tube& tube : {narrow_steel, short_steel}) {
    report.compare(fmt::format("{}: Re at which f leaves 64/Re", tube.code), apparent_transition(report, tube),
                   Expected::between(1500, 1900), source);
  }
}

struct BathTest {
  Tube tube;
  double Re, celsius = 34.3;
};

constexpr auto bath_tests = std::to_array<BathTest>({{short_steel, 400},
                                                     {short_steel, 900},
                                                     {short_steel, 1500},
                                                     {middle_steel, 400},
                                                     {middle_steel, 900},
                                                     {middle_steel, 1500},
                                                     {long_steel, 900},
                                                     {long_steel, 1500},
                                                     {middle_steel, 1500, 44.3},
                                                     {middle_steel, 1500, 54.3},
                                                     {long_steel, 1500, 44.3},
                                                     {long_steel, 1500, 54.3},
                                                     {short_steel, 3400},
                                                     {short_steel, 4600},
                                                     {middle_steel, 4600}});

std::vector<Results> solve_in_bath(Report& report, bool dissipates) {
  std::vector<Request> requests;
  requests.reserve(bath_tests.size());
  for (const BathTest& test : bath_tests) requests.push_back(in_bath(test.tube, test.Re, test.celsius, dissipates));
  return solve_balanced(report, dissipates ? "bath" : "bath, no dissipation", requests);
}

// Sieder and Tate's law holds to about 20 % above Gz 8, and so does Gnielinski's this near to transition.
// Neither knows of viscous heating, so they are set against the runs without it.
std::vector<Figure::Series> check_correlations(Report& report, const std::vector<Results>& plain) {
  Figure::Series computed = point_series("computed; rough above Re 2300");
  Figure::Series sieder_tate = point_series("Sieder-Tate");
  Figure::Series gnielinski = point_series("Gnielinski");
  Extremes laminar;
  Extremes over_sieder_tate;
  Extremes over_gnielinski;
  for (const Results& run : plain) {
    const FlowConditions flow = by_lmtd(run).conditions;
    const double nusselt = mean_nusselt(run);
    computed.add(flow.reynolds, nusselt);
    if (run.axial.inlet.Re > 2300) {
      gnielinski.add(flow.reynolds, correlation("gnielinski")(flow));
      over_gnielinski.add(nusselt / gnielinski.y.back());
      continue;
    }
    laminar.add(nusselt);
    if (flow.graetz() < 8) continue;
    sieder_tate.add(flow.reynolds, correlation("sieder-tate")(flow));
    over_sieder_tate.add(nusselt / sieder_tate.y.back());
  }
  report.require("least laminar mean Nu", laminar.low, Expected::at_least(3.657), "that of developed flow");
  compare_all(report, "laminar Nu over Sieder-Tate", over_sieder_tate, Expected::within_percent(1, 20), "equation 14");
  compare_all(report, "turbulent Nu over Gnielinski, rough wall", over_gnielinski, Expected::within_percent(1, 20),
              "equation 15");
  report.note(
      fmt::format("Laminar mean Nu is {}; the paper measures less than 3.66 below Re 1500, and blames heat losses.",
                  laminar.text(2)));
  return {computed, sieder_tate, gnielinski};
}

Figure::Series check_viscous_heating(Report& report, const std::vector<Results>& plain,
                                     const std::vector<Results>& heated) {
  Figure::Series apparent = point_series("by LMTD, with viscous heating");
  Extremes true_effect;
  Extremes apparent_effect;
  for (std::size_t n = 0; n < bath_tests.size(); ++n) {
    const bool in_papers_range = bath_tests[n].Re == 1500;
    if (in_papers_range) true_effect.add(percent_off(flux_over_difference(heated[n]), flux_over_difference(plain[n])));
    const Reduced reduced = by_lmtd(heated[n]);
    if (!reduced.fault.empty()) continue;
    apparent.add(reduced["Re"].value, reduced["Nu"].value);
    if (in_papers_range) apparent_effect.add(percent_off(apparent.y.back(), by_lmtd(plain[n])["Nu"].value));
  }
  report.compare("viscous heating's effect on Nu at Re 1500, per cent", true_effect.low, Expected::at_most(-9),
                 "Figure 10: it lowers Nu, by 9 % on average");
  report.note(
      fmt::format("At Re 1500 viscous heating changes the true Nu by {} %, and the one by LMTD by {} %. In {} of the "
                  "{} runs the water leaves warmer "
                  "than the bath, and there is no log-mean difference.",
                  true_effect.text(1), apparent_effect.text(1), heated.size() - apparent.x.size(), heated.size()));
  return apparent;
}

void check_heat_transfer(Report& report) {
  const std::vector<Results> plain = solve_in_bath(report, false);
  Figure figure{"nusselt", "Mean Nu in the bath (Figures 8 and 9)", "$Re$", "$Nu$", true,
                true,      check_correlations(report, plain)};
  figure.series.push_back(check_viscous_heating(report, plain, solve_in_bath(report, true)));
  report.add(std::move(figure));
}

// Gnielinski's law is for a smooth wall.
void check_smooth_tube(Report& report) {
  std::vector requests{in_bath(short_steel, 3400, 34.3, false), in_bath(short_steel, 4600, 34.3, false)};
  for (Request& request : requests)
    std::erase_if(request.changes, [](const Override& change) { return change.key == "geometry.roughness"; });
  Extremes ratio;
  for (const Results& run : solve_balanced(report, "smooth", requests))
    ratio.add(mean_nusselt(run) / correlation("gnielinski")(by_lmtd(run).conditions));
  require_all(report, "turbulent Nu over Gnielinski, smooth wall", ratio, Expected::within_percent(1, 20),
              "equation 15");
}

}  // namespace
}  // namespace parlak

void study_parlak(Report& report) {
  parlak::check_friction(report);
  parlak::compare_early_transition(report);
  parlak::check_heat_transfer(report);
  parlak::check_smooth_tube(report);
}

}  // namespace microtube
