#include <fmt/format.h>

#include <cmath>

#include "reduce/wall_model.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Baek, Radebaugh and Bradley (NIST, 2020).
namespace microtube {
namespace baek2020 {
namespace {

constexpr double developed = 48.0 / 11;

/// The paper's one-dimensional model of a run of Table 2.
WallModel model_of(const Results& run, double nusselt) {
  const Rig rig = rig_of(run.solution.problem());
  return WallModel::of(rig.geometry, rig.wall_conductivity, rig.heater, run.summary.number("heat_supplied"),
                       run.axial.inlet.mass_flow, run.axial.inlet.fluid, nusselt);
}

/// Equation 5.
double theta(const Results& run, double T) {
  return (T - run.axial.inlet.T_bulk) / (run.axial.outlet.T_bulk - run.axial.inlet.T_bulk);
}

double model_outlet_difference(const WallModel& model) {
  const WallModel::Rise outlet = model.at(model.length);
  return outlet.wall / outlet.fluid - 1;
}

Figure profile_figure(const Results& run) {
  const WallModel model = model_of(run, developed);
  Figure figure{"profiles", "Table 2 at Re 90 (Figure 4a)", "$x$, mm", "$\\Theta$"};
  figure.series = {profile_along("wall", run, [&](const Section& s) { return theta(run, s.T_outer); }),
                   profile_along("gas", run, [&](const Section& s) { return theta(run, s.T_bulk); }),
                   profile_along("wall, 1-D model", run,
                                 [&](const Section& s) { return model.at(s.x).wall / model.at(model.length).fluid; })};
  figure.series.back().style = Figure::Series::Style::dashed;
  return figure;
}

// The 1-D model holds Nu at 4.36, where the true one lies between 3.66 and that, and is higher in the entrance. The
// film is at most a quarter of the gas's rise at mid-length, so the wall should agree to 5 % of the rise.
void check_sensitivity(Report& report) {
  const std::vector conductivities{1.0, 16.0, 400.0, 2000.0};
  Extremes from_model;
  for (const double Re : {22, 441, 1766}) {
    std::vector<Request> requests;
    requests.reserve(conductivities.size());
    for (const double k : conductivities) {
      requests.push_back({fmt::format("table2-Re{}-k{}", Re, k),
                          "baek2020/table2.toml",
                          {setting("inlet.reynolds", Re), setting("wall.conductivity", k)}});
    }
    const std::vector<Results> runs = solve_balanced(report, fmt::format("Table 2, Re {}", Re), requests);
    for (const Results& run : runs) {
      const WallModel model = model_of(run, developed);
      from_model.add(theta(run, value_at(run, 0.5, [](const Section& s) { return s.T_outer; })) -
                     model.at(model.length / 2).wall / model.at(model.length).fluid);
    }
    const auto at_inlet = [](const Results& run) { return theta(run, run.axial.cells.front().T_outer); };
    const auto at_outlet = [](const Results& run) { return theta(run, run.axial.cells.back().T_outer) - 1; };
    const double by_wall = std::log10(at_outlet(runs.front()) / at_outlet(runs.back()));
    // Figure 5b takes h from 1 to 2000 W/m²K in the steel tube, which only the model can.
    const double per_h = runs[1].solution.problem().geometry.diameter / runs[1].axial.inlet.fluid.conductivity;
    const double by_film = std::log10(model_outlet_difference(model_of(runs[1], per_h)) /
                                      model_outlet_difference(model_of(runs[1], 2000 * per_h)));
    report.compare(fmt::format("Re {}: inlet difference at k = 2000", Re), at_inlet(runs.back()),
                   Expected::within(1, 0.1), "Figure 5a: tends to 1");
    report.compare(fmt::format("Re {}: decades of the outlet difference over k", Re), by_wall,
                   Re < 100 ? Expected::within(3, 0.5) : Expected::at_most(2.5),
                   "Figure 5a: three at Re 22, then fewer");
    report.compare(fmt::format("Re {}: decades of the outlet difference over h", Re), by_film,
                   Re < 100 ? Expected::within(8, 0.5) : Expected::at_least(2.5),
                   "Figure 5b: eight at Re 22, down to three");
  }
  require_all(report, "wall at mid-length less the 1-D model's, over the rise", from_model, Expected::within(0, 0.05),
              "equations 3-4, solved exactly");
  report.add(profile_figure(report.solve({"table2", "baek2020/table2.toml", {}, true})));
}

struct RigRun {
  double Re, power;
  Reduced measured, simulated;
};

std::vector<RigRun> run_tables(Report& report) {
  using R = Readings;
  const std::vector<Readings> rows = published_runs(
      "cases/rigs/baek2020.csv", {&R::power, &R::reynolds, &R::T_in, &R::T_heater_end, &R::T_downstream, &R::T_out});
  std::vector<Request> requests;
  requests.reserve(rows.size());
  for (const Readings& row : rows) {
    requests.push_back({fmt::format("{:.0f}mW-Re{}", 1e3 * row.power.value(), row.reynolds.value()),
                        "baek2020/rig.toml",
                        {setting("inlet.reynolds", row.reynolds.value()), setting("inlet.T_stg", row.T_in.value()),
                         setting("wall.power", row.power.value())}});
  }
  const std::vector<Results> solved = solve_balanced(report, "Tables 5 and 6", requests);
  Rig rig = rig_of(solved.front().solution.problem());
  rig.sensor_distance = 3e-3;
  std::vector<RigRun> runs;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    runs.push_back({rows[n].reynolds.value(), rows[n].power.value(), reduce(ReductionMethod::inverse_nu, rig, rows[n]),
                    reduce(ReductionMethod::inverse_nu, rig, heater_readings(solved[n], rig))});
  }
  return runs;
}

// The paper trusts its runs above Re 300, and states 7 % for Nu.
void check_tables(Report& report, const std::vector<RigRun>& runs) {
  Extremes balance;
  Extremes nusselt;
  Extremes absorbed;
  Extremes simulated;
  Extremes drop_ratio;
  for (const RigRun& run : runs) {
    if (run.Re < 300) continue;
    balance.add(run.measured["heat_balance"].value);
    nusselt.add(run.measured["Nu"].value);
    absorbed.add(run.measured["Nu_absorbed"].value);
    simulated.add(run.simulated["Nu"].value);
    drop_ratio.add(run.simulated["wall_drop"].value / run.measured["wall_drop"].value);
  }
  const std::string source = "Tables 5 and 6, above Re 300";
  compare_all(report, "measured heat taken up over the stated power", balance, Expected::within_percent(1, 7), source);
  compare_all(report, "Nu from the measured wall drop", nusselt, Expected::within_percent(developed, 7), source);
  compare_all(report, "computed over measured wall drop", drop_ratio, Expected::within_percent(1, 7), source);
  report.note(fmt::format(
      "Above Re 300 the tables' gas takes up {} of the stated power, and the 2-D wall drop is {} times theirs. They "
      "invert to Nu {}, or {} with the power taken up; the simulated rig inverts to {}.",
      balance.text(2), drop_ratio.text(1), nusselt.text(1), absorbed.text(1), simulated.text(2)));
}

/// One result of the runs of Table 5.
Figure::Series table_5_series(std::string label, const std::vector<RigRun>& runs, Reduced RigRun::*source,
                              std::string_view result) {
  Figure::Series series =
      source == &RigRun::measured ? point_series(std::move(label)) : Figure::Series{std::move(label)};
  for (const RigRun& run : runs) {
    const double value = result_or_undefined(run.*source, result);
    if (run.power == runs.front().power && std::isfinite(value)) series.add(run.Re, value);
  }
  return series;
}

// The gas's true Nu cannot fall below 3.66, so half of that is an error of the method beyond doubt.
void check_false_fall(Report& report, const std::vector<RigRun>& runs) {
  const Figure::Series traditional =
      table_5_series("traditional, simulated", runs, &RigRun::simulated, "Nu_traditional");
  report.require("traditional Nu of the simulated rig at Re 71", traditional.y.front(), Expected::between(0, 3.66 / 2),
                 "section 2: conduction along the wall preheats the gas");
  report.note(fmt::format("On the simulated rig the traditional Nu falls from {:.2f} at Re {} to {:.2f} at Re {}.",
                          traditional.y.back(), traditional.x.back(), traditional.y.front(), traditional.x.front()));
  report.add({"nusselt",
              "Nu by the two methods, 70 mW",
              "$Re$",
              "$Nu$",
              true,
              true,
              {traditional, table_5_series("two wall temperatures, simulated", runs, &RigRun::simulated, "Nu"),
               table_5_series("two wall temperatures, Table 5", runs, &RigRun::measured, "Nu"),
               law_curve("Choi et al.", 70, 2000, [](double Re) { return correlation("choi")({.reynolds = Re}); }),
               law_curve("48/11", 70, 2000, [](double) { return developed; })}});
  report.add({.name = "wall-drop",
              .title = "Fall of the wall's temperature over 3 mm, 70 mW",
              .x_label = "$Re$",
              .y_label = "$\\Delta T$, K",
              .series = {table_5_series("computed", runs, &RigRun::simulated, "wall_drop"),
                         table_5_series("1-D model", runs, &RigRun::simulated, "wall_drop_developed"),
                         table_5_series("Table 5", runs, &RigRun::measured, "wall_drop")}});
}

}  // namespace
}  // namespace baek2020

void study_baek2020(Report& report) {
  baek2020::check_sensitivity(report);
  const std::vector<baek2020::RigRun> runs = baek2020::run_tables(report);
  baek2020::check_false_fall(report, runs);
  baek2020::check_tables(report, runs);
}

}  // namespace microtube
