#include <fmt/format.h>

#include <cmath>

#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"

// Each reduction gets only what a rig would measure on a 2-D solution, and must find what that solution holds.
namespace microtube {
namespace reductions {
namespace {

using enum ReductionMethod;

Reduced reduce_run(ReductionMethod method, const Results& run, const Readings& readings) {
  return reduce(method, rig_of(run.solution.problem()), readings);
}

// A developed liquid is exact, and the slow gas has 0.1 % of entrance effect. One-dimensional flow has a flat profile,
// where a turbulent one carries 2 to 5 % more momentum, and acceleration takes a third of the choked tube's pressure.
void check_friction(Report& report, const Results& choked) {
  const std::vector<Results> runs = solve_balanced(
      report, "friction",
      {{"liquid", "reductions/laminar_liquid.toml", {setting("wall.heat_flux", 0)}},
       {"gas", "reductions/laminar_gas.toml"},
       {"short",
        "reductions/laminar_liquid.toml",
        {setting("wall.heat_flux", 0), {"inlet.profile", "uniform"}, setting("geometry.length", 0.01)}}});
  const auto reduced = [](const Results& run) {
    Readings readings = plenum_readings(run);
    readings.p_in = run.summary.number("p_in");
    return reduce_run(friction, run, readings);
  };
  report.require("friction: f Re of a liquid", reduced(runs[0])["fRe"].value, Expected::within_percent(64, 0.5),
                 "exact");
  report.require("friction: f Re of a gas", reduced(runs[1])["fRe"].value, Expected::within_percent(64, 0.5), "exact");
  const double by_shear = mean_along(choked, [](const Section& s) { return s.f_f; });
  const Reduced fast = reduced(choked);
  report.require("friction: f of a choked gas", fast["f"].value, Expected::within_percent(by_shear, 5),
                 "the solution's mean wall shear");
  report.note(fmt::format(
      "friction: a laminar tube of 50 diameters with a uniform inlet reads {:+.0f} % from 64/Re. In choked flow f is "
      "{:+.1f} % from the mean wall shear, and the isothermal formula {:+.1f} %.",
      percent_off(reduced(runs[2])["fRe"].value, 64), percent_off(fast["f"].value, by_shear),
      percent_off(fast["f_isothermal"].value, by_shear)));
}

// The first term of Graetz's series is exact to 0.01 % up to Gz 20; axial conduction at Pe 2500 is negligible.
// Viscous heating, in the tube and in the jet behind it, shows once the wall is only 0.5 K above the inlet.
void check_lmtd(Report& report) {
  const auto graetz_mean = [](double Gz) { return 3.6568 - std::log(0.81905) / 4 * Gz; };
  const std::vector lengths{0.025, 0.05, 0.1};
  Figure figure{"lmtd", "Mean Nu by the log-mean difference", "$Gz$", "$Nu$"};
  for (const bool dissipates : {false, true}) {
    const std::string name = dissipates ? "dissipation" : "lmtd";
    std::vector<Request> requests;
    requests.reserve(lengths.size());
    for (const double L : lengths) {
      requests.push_back({fmt::format("{}-{}", name, L),
                          "reductions/laminar_liquid.toml",
                          {setting("geometry.length", L),
                           setting("wall.temperature", dissipates ? 300.5 : 305),
                           {"fluid.viscous_dissipation", fmt::format("{}", dissipates)}}});
    }
    Figure::Series& series = figure.series.emplace_back(point_series(dissipates ? "with viscous heating" : "without"));
    for (const Results& run : solve_balanced(report, name, requests)) {
      Readings readings = plenum_readings(run);
      readings.T_wall = run.summary.number("T_wall_mid");
      const Reduced reduced = reduce_run(lmtd, run, readings);
      const double Gz = reduced["Gz"].value;
      series.add(Gz, reduced["Nu"].value);
      if (dissipates) {
        report.note(
            fmt::format("lmtd: at Gz {:.0f}, viscous heating of {:.1f} % of the heat rate makes Nu read {:+.1f} %.", Gz,
                        100 * reduced["kappa"].value, percent_off(series.y.back(), graetz_mean(Gz))));
      } else {
        report.require(fmt::format("lmtd: Nu at Gz {:.0f}", Gz), series.y.back(),
                       Expected::within_percent(graetz_mean(Gz), 0.5), "Graetz's series");
      }
    }
  }
  figure.series.push_back(law_curve("Graetz", 4, 22, graetz_mean));
  report.add(std::move(figure));
}

std::vector<Results> wilson_runs(Report& report, const std::string& name, const std::vector<Override>& changes) {
  std::vector<Request> requests;
  for (const double Re : {1e4, 1.5e4, 2.5e4, 5e4}) {
    requests.push_back({fmt::format("{}-Re{}", name, Re), "reductions/wilson.toml", changes});
    requests.back().changes.push_back(setting("inlet.reynolds", Re));
  }
  return solve_balanced(report, name, requests);
}

std::vector<Reduced> wilson_plot(const std::vector<Results>& runs, double exponent) {
  const Case& problem = runs.front().solution.problem();
  Rig rig = rig_of(problem);
  rig.wilson_reynolds_exponent = exponent;
  std::vector<Measurement> measurements;
  for (const Results& run : runs) {
    measurements.push_back({.value = plenum_readings(run)});
    measurements.back().value.T_bath = problem.wall.outside.value().ambient_temperature.at(0);
  }
  return reduce(wilson, rig, measurements);
}

// The method assumes a known power of Re, so it is given the one that the solution's own Nu has between the first and
// the last run. Nu bends about 1 % from any power law over this range, and the intercept magnifies that a few times.
void check_wilson(Report& report) {
  const std::vector<Results> runs = wilson_runs(report, "wilson", {});
  const double exponent = std::log(mean_nusselt(runs.back()) / mean_nusselt(runs.front())) /
                          std::log(runs.back().summary.number("Re") / runs.front().summary.number("Re"));
  const auto error_of = [](const std::vector<Results>& solved, const std::vector<Reduced>& reduced) {
    Extremes error;
    for (std::size_t n = 0; n < solved.size(); ++n)
      error.add(percent_off(result_or_undefined(reduced[n], "Nu"), mean_nusselt(solved[n])));
    return error;
  };
  const std::vector<Reduced> plot = wilson_plot(runs, exponent);
  const double outside = runs.front().solution.problem().wall.outside.value().heat_transfer_coefficient.at(0);
  report.require("wilson: outside coefficient, W/m2K", plot.front()["h_outside"].value,
                 Expected::within_percent(outside, 3), "the case's");
  require_all(report, "wilson: error of Nu, per cent", error_of(runs, plot), Expected::within(0, 3),
              "the solution's mean Nu");

  const std::vector<Results> boiling = wilson_runs(
      report, "wilson-boiling", {setting("wall.outside.h", 0), setting("wall.outside.boiling_coefficient", 131)});
  report.note(fmt::format(
      "wilson: the solution's Nu goes as Re^{:.3f}. With the customary 0.8, Nu is off by {} %. With the right exponent "
      "but boiling outside, whose coefficient changes from run to run, it is off by {} %.",
      exponent, error_of(runs, wilson_plot(runs, 0.8)).text(1),
      error_of(boiling, wilson_plot(boiling, exponent)).text(1)));

  Figure::Series points = point_series("simulated runs");
  for (const Reduced& run : plot) points.add(run["wilson_x"].value, 1 / run["U"].value);
  const double intercept = points.y.front() - 1 / plot.front()["h"].value;
  const double slope = 1 / plot.front()["C"].value;
  report.add({.name = "wilson",
              .title = "Wilson plot",
              .x_label = "$D / (k Re^n Pr^m)$, m$^2$K/W",
              .y_label = "$1/U$, m$^2$K/W",
              .series = {points, law_curve("line", points.x.back() / 100, points.x.front(),
                                           [&](double x) { return intercept + slope * x; })}});
}

// The first law is exact; the fluid's fit and the outlet's quadrature leave about 0.1 %.
void check_enthalpy(Report& report, const Results& choked) {
  const Reduced reduced = reduce_run(enthalpy, choked, plenum_readings(choked));
  const double heat = choked.summary.number("heat_rate");
  report.require("enthalpy: Q_h of a choked real gas, W", reduced["Q_h"].value, Expected::within_percent(heat, 0.5),
                 "the heat that crosses the wall");
  report.note(fmt::format("enthalpy: Q_T, which takes the gas to be ideal, is {:+.1f} % off.",
                          percent_off(reduced["Q_T"].value, heat)));
}

// The gas's own resistance is a tenth of the whole, and varies by some 30 % about its developed value: 3 % in all.
void check_inverse_nu(Report& report) {
  const std::vector<Results> runs =
      solve_balanced(report, "inverse-nu",
                     {{"uniform-film", "reductions/uniform_film.toml"},
                      {"plain-film", "reductions/uniform_film.toml", {setting("wall.thermal_accommodation", 1)}}});
  const auto nusselt = [](const Results& run) {
    Rig rig = rig_of(run.solution.problem());
    rig.sensor_distance = 3e-3;
    return reduce(inverse_nu, rig, heater_readings(run, rig))["Nu"].value;
  };
  const Section& gas = runs[0].axial.outlet;
  const double sigma = runs[0].solution.problem().wall.thermal_accommodation;
  const double gamma = gas.fluid.cp / gas.fluid.cv;
  const double jump = (2 - sigma) / sigma * 2 * gamma / (gamma + 1) * gas.Kn / gas.Pr;
  report.require("inverse-nu: Nu of a uniform film", nusselt(runs[0]),
                 Expected::within_percent(1 / (11.0 / 48 + jump), 3), "developed flow with a temperature jump");
  report.note(fmt::format(
      "inverse-nu: without the jump, h varies along the tube, and Nu reads {:.2f} at Re {:.0f}: {:+.0f} % from 48/11.",
      nusselt(runs[1]), gas.Re, percent_off(nusselt(runs[1]), 48.0 / 11)));
}

}  // namespace
}  // namespace reductions

void study_reductions(Report& report) {
  const Results choked = report.solve({"choked", "hong2022/isothermal.toml", {setting("inlet.p_stg", 600e3)}});
  reductions::check_friction(report, choked);
  reductions::check_lmtd(report);
  reductions::check_wilson(report);
  reductions::check_enthalpy(report, choked);
  reductions::check_inverse_nu(report);
}

}  // namespace microtube
