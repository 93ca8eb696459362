#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Hong et al., J. Heat Transfer (2022), doi:10.1115/1.4053215.
namespace microtube {
namespace hong2022 {
namespace {

using Rows = std::vector<Readings>;
using Runs = std::vector<Results>;

constexpr double thermocouple_uncertainty = 0.116;
constexpr std::size_t first_level_row = 3;  // 300 kPa, from which the paper calls the flow choked.

double kilopascals(const Readings& row) { return row.p_stg.value() / 1e3; }
double total_temperature(const Results& run) { return run.summary.number("T_total_expanded"); }
double total_rise(const Results& run) {
  return total_temperature(run) - run.solution.problem().inlet.stagnation_temperature;
}

/// The rows' conditions in one of the cases. `wall_key`, unless empty, takes the temperature of the bath.
Runs solve_rows(Report& report, const std::string& name, const Rows& rows, const std::string& case_name,
                const std::string& wall_key, const std::vector<Override>& changes = {}) {
  std::vector<Request> requests;
  for (const Readings& row : rows) {
    Request& request = requests.emplace_back(Request{fmt::format("{}-{}kPa", name, kilopascals(row)),
                                                     "hong2022/" + case_name + ".toml", changes, name == "table6"});
    request.changes.push_back(setting("inlet.p_stg", row.p_stg.value()));
    request.changes.push_back(setting("inlet.T_stg", row.T_in.value()));
    if (!wall_key.empty()) request.changes.push_back(setting(wall_key, row.T_wall.value()));
  }
  return solve_balanced(report, name, requests);
}

/// Unchoked, at the knee, and fully choked: enough for a trend.
template <class Row>
std::vector<Row> three_of(const std::vector<Row>& all) {
  return {all.front(), all[first_level_row], all.back()};
}

Figure::Series against_pressure(std::string label, const Runs& runs, double (*quantity)(const Results&)) {
  Figure::Series series{std::move(label)};
  for (const Results& run : runs) series.add(run.summary.number("p_stg") / 1e3, quantity(run));
  return series;
}

// The flow meter's 100 sccm is 8 % of the least flow and 1.5 % of the greatest.
void check_table_6(Report& report, const Rows& rows, const Runs& runs) {
  Extremes flow_error;
  Extremes excess;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const double flow = runs[n].summary.number("mass_flow");
    const double error = total_temperature(runs[n]) - rows[n].T_out.value();
    report.compare(fmt::format("{} kPa mass flow, kg/s", kilopascals(rows[n])), flow,
                   Expected::within_percent(rows[n].mass_flow.value(), 5), "Table 6");
    report.compare(fmt::format("{} kPa total temperature less measured, K", kilopascals(rows[n])), error,
                   Expected::within(0, thermocouple_uncertainty), "Tables 4 and 6");
    flow_error.add(percent_off(flow, rows[n].mass_flow.value()));
    excess.add(error);
  }
  require_all(report, "mass flow, per cent off", flow_error, Expected::within(0, 10),
              "Table 6, with the meter's and the entrance's uncertainty");
  const auto choked = std::ranges::find(runs, 1, [](const Results& run) { return run.summary.number("choked"); });
  report.note(fmt::format(
      "Mass flow differs from Table 6 by {} %. With the bore at the bath's temperature the total temperature is {} K "
      "above the measured one, which is known to {} K. The exit is first sonic in the row of {:.0f} kPa.",
      flow_error.text(1), excess.text(2), thermocouple_uncertainty,
      choked == runs.end() ? undefined : choked->summary.number("p_stg") / 1e3));
}

// The tube is cut square in a plenum, which costs about half a velocity head.
void compare_sharp_entrance(Report& report, const Rows& rows) {
  Extremes error;
  const Runs runs =
      solve_rows(report, "sharp", rows, "isothermal", "wall.temperature", {setting("inlet.loss_coefficient", 0.5)});
  for (std::size_t n = 0; n < rows.size(); ++n)
    error.add(percent_off(runs[n].summary.number("mass_flow"), rows[n].mass_flow.value()));
  compare_all(report, "mass flow with an entrance loss of 0.5, per cent off", error, Expected::within(0, 5), "Table 6");
}

// Figures 9 and 10. "Level" is taken as a tenth, while the pressure doubles.
void check_trends(Report& report, const Runs& runs) {
  const Results& knee = runs[first_level_row];
  const auto growth = [&](const char* name) { return runs.back().summary.number(name) / knee.summary.number(name); };
  Extremes above_wall;
  for (const Results& run : runs) above_wall.add(total_temperature(run) - run.summary.number("T_wall_out"));
  report.compare("least total temperature above the wall's, K", above_wall.low, Expected::at_least(0), "Figure 9");
  report.compare("Ma_in at 604 kPa over 300 kPa", growth("Ma_in"), Expected::within(1, 0.1), "Figure 9: level");
  report.compare("enthalpy rise at 604 kPa over 300 kPa", growth("h_total_rise"), Expected::within(1, 0.1),
                 "Figure 9: level");
  report.compare("total temperature rise at 300 kPa less 150 kPa, K", total_rise(knee) - total_rise(runs.front()),
                 Expected::at_least(0), "Figures 9 and 10: rises");
  report.compare("total temperature rise at 604 kPa less 300 kPa, K", total_rise(runs.back()) - total_rise(knee),
                 Expected::at_most(0), "Figures 9 and 10: falls");
}

// Equation 12 has two digits, which is 0.005 K and 2.3 % of its slope; the coefficient itself is known to 2 %.
// The enthalpy is the post-processor's own sum over the outlet, and may miss by a tenth of what the rig resolves.
void check_adiabatic_tube(Report& report, const Rows& rows) {
  for (const Results& run : solve_rows(report, "adiabatic", rows, "isothermal", "",
                                       {setting("wall.heat_flux", 0), setting("grid.nx", 100)})) {
    const double p = run.summary.number("p_stg") / 1e3;
    const double drop = 0.22 - 0.0022 * p;
    report.require(fmt::format("adiabatic, {:.0f} kPa: rise of total enthalpy / cp, K", p),
                   run.summary.number("h_total_rise") / run.axial.inlet.fluid.cp,
                   Expected::within(0, thermocouple_uncertainty / 10), "equation 3");
    report.require(fmt::format("adiabatic, {:.0f} kPa: Joule-Thomson change, K", p), total_rise(run),
                   Expected::within(drop, 0.005 + 0.043 * std::abs(drop)), "equation 12");
  }
}

void check_heat_rates(Report& report, Rows rows) {
  const auto by_enthalpy = [](const Results& run) { return run.summary.number("Q_h") / run.summary.number("Q_slow"); };
  const auto by_temperature = [](const Results& run) {
    return run.summary.number("Q_T") / run.summary.number("Q_slow");
  };
  Figure figure{"heat-rates", "Heat rates over that of slow flow (Figure 11)", "$p_{stg}$, kPa", "$Q / Q_{slow}$"};
  for (const auto& [heating, claimed] :
       {std::pair{3, Expected::at_least(1.8)}, {5, Expected::at_least(1.4)}, {10, Expected::between(1, 1.2)}}) {
    for (Readings& row : rows) row.T_wall = row.T_in.value() + heating;
    const std::string name = fmt::format("{}K", heating);
    const Runs runs = solve_rows(report, name, rows, "isothermal", "wall.temperature", {setting("grid.nx", 80)});
    const Figure::Series Q_h = against_pressure("$Q_h$, " + name, runs, by_enthalpy);
    const Figure::Series Q_T = against_pressure("$Q_T$, " + name, runs, by_temperature);
    figure.series.insert(figure.series.end(), {Q_h, Q_T});
    report.compare(name + ": least Q_T / Q_slow", Extremes::of(Q_T.y).low, Expected::at_least(1), "Figure 11");
    report.compare(name + ": greatest Q_h / Q_slow", Extremes::of(Q_h.y).high, claimed, "Figure 11");
    const double share = Q_T.y.back() / Q_h.y.back();
    report.compare(name + ": Q_T / Q_h at 604 kPa", share,
                   Expected::at_most(heating == 3 ? 0.75 : Q_T.y.front() / Q_h.y.front()),
                   "Figure 12: falls with pressure, by over 25 % at 3 K");
  }
  report.add(std::move(figure));
}

// The paper calls the effect small and gives no number in its text; a tenth of the dynamic temperature is taken for
// that.
void check_dissipation(Report& report, const Rows& rows, const Runs& runs) {
  const Runs without = solve_rows(report, "no-dissipation", {rows[0], rows[1], rows[2]}, "isothermal",
                                  "wall.temperature", {{"fluid.viscous_dissipation", "false"}});
  std::vector<double> effect;
  for (std::size_t n = 0; n < without.size(); ++n)
    effect.push_back(runs[n].axial.outlet.T_bulk - without[n].axial.outlet.T_bulk);
  report.compare("dissipation's effect on T_bulk at 251 kPa less 150 kPa, K", effect.back() - effect.front(),
                 Expected::at_least(0), "Figure 13: grows with Ma");
  report.compare("dissipation's effect on T_bulk over T_dynamic at 251 kPa",
                 effect.back() / runs[2].axial.outlet.T_dynamic, Expected::within(0, 0.1), "Figure 13: small");
  report.note(fmt::format("From 150 to 251 kPa, viscous dissipation raises the outlet's bulk temperature by {} K.",
                          Extremes::of(effect).text(1)));
}

// Two solutions of one laminar problem should agree to 0.02 of the driving difference, on any fair grid.
void check_reservoir(Report& report) {
  for (const auto& [Re, bulk, centre] : {std::array{300.0, 0.674, 0.343}, {1500, 0.319, 0.002}}) {
    const std::string name = fmt::format("reservoir-Re{}", Re);
    const Results run = report.solve({name, "hong2022/reservoir.toml", {setting("inlet.reynolds", Re)}});
    const Case& problem = run.solution.problem();
    const auto share = [&](double T) {
      return (T - problem.inlet.stagnation_temperature) /
             (problem.wall.heating.value.at(0) - problem.inlet.stagnation_temperature);
    };
    AxialResults on_axis = run.axial;
    for (int i = 1; i <= run.solution.mesh.nx(); ++i) on_axis.cells[i - 1].T_bulk = run.solution.T(i, 1);
    report.compare(name + ": bulk at the outlet", share(run.axial.outlet.T_bulk), Expected::within(bulk, 0.02),
                   "Table 1");
    report.compare(name + ": centre at 60 mm", share(on_axis.at(0.06, [](const Section& s) { return s.T_bulk; })),
                   Expected::within(centre, 0.02), "Table 1");
  }
}

double bath_above_wall(const Results& run) {
  return run.solution.problem().wall.outside.value().ambient_temperature.at(0) -
         mean_along(run, [](const Section& s) { return s.T_outer; });
}

void check_water_bath(Report& report, const Rows& rows, const Runs& isothermal) {
  const Runs steel = solve_rows(report, "steel", rows, "steel_in_bath", "wall.outside.temperature");
  const Runs copper = solve_rows(report, "copper", three_of(rows), "copper_in_bath", "wall.outside.temperature");
  Figure::Series measured = point_series("measured, steel");
  Extremes error;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    measured.add(kilopascals(rows[n]), rows[n].T_out.value() - rows[n].T_in.value());
    error.add(total_rise(steel[n]) - measured.y.back());
  }
  compare_all(report, "steel in still water: total temperature less measured, K", error,
              Expected::within(0, thermocouple_uncertainty), "Tables 4 and 6");
  const Extremes below_steel = Extremes::of(against_pressure("", steel, bath_above_wall).y);
  const Extremes below_copper = Extremes::of(against_pressure("", copper, bath_above_wall).y);
  report.compare("steel: bath above the wall, K", below_steel.high, Expected::between(0.002, 0.008), "Table 3");
  report.compare("copper: bath above the wall, K", below_copper.high, Expected::between(0.002, 0.004), "Table 3");

  Extremes copper_gain;
  const Runs steel_beside = three_of(steel);
  for (std::size_t n = 0; n < copper.size(); ++n) copper_gain.add(total_rise(copper[n]) - total_rise(steel_beside[n]));
  report.note(fmt::format(
      "The steel wall in still water leaves the total temperature {} K from the measured one. Its outer "
      "surface is {} K below the bath, and the copper's {} K. The copper tube's total temperature less the steel's is "
      "{} K. A stirred bath lies between still water and the isothermal bore.",
      error.text(2), below_steel.text(2), below_copper.text(2), copper_gain.text(2)));
  report.add({.name = "total-temperature",
              .title = "Total temperature behind the tube (Figure 9)",
              .x_label = "$p_{stg}$, kPa",
              .y_label = "$T_T - T_{stg}$, K",
              .series = {measured, against_pressure("isothermal bore", isothermal, total_rise),
                         against_pressure("steel in still water", steel, total_rise),
                         against_pressure("copper in still water", copper, total_rise)}});
}

Figure mass_flow_figure(const Rows& rows, const Runs& runs) {
  Figure::Series measured = point_series("Table 6");
  for (const Readings& row : rows) measured.add(kilopascals(row), 1e6 * row.mass_flow.value());
  const auto flow = [](const Results& run) { return 1e6 * run.summary.number("mass_flow"); };
  return {.name = "mass-flow",
          .title = "Mass flow of the stainless tube",
          .x_label = "$p_{stg}$, kPa",
          .y_label = "$\\dot m$, mg/s",
          .series = {measured, against_pressure("computed", runs, flow)}};
}

}  // namespace
}  // namespace hong2022

void study_hong2022(Report& report) {
  using namespace hong2022;
  using R = Readings;
  const Rows rows =
      published_runs("cases/rigs/hong2022.csv", {&R::p_stg, &R::mass_flow, &R::T_in, &R::T_wall, &R::T_out});
  const Runs runs = solve_rows(report, "table6", rows, "isothermal", "wall.temperature");
  check_table_6(report, rows, runs);
  compare_sharp_entrance(report, rows);
  report.add(mass_flow_figure(rows, runs));
  check_trends(report, runs);
  check_adiabatic_tube(report, three_of(rows));
  check_heat_rates(report, three_of(rows));
  check_dissipation(report, rows, runs);
  check_reservoir(report);
  check_water_bath(report, rows, runs);
}

}  // namespace microtube
