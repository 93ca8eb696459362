#include <fmt/format.h>

#include <cmath>

#include "validation/harness/evidence.hpp"
#include "validation/harness/fits.hpp"
#include "validation/papers/studies.hpp"

// Rigs whose unknowns are fitted to some of their rows. The other rows are predicted.
namespace microtube {
namespace fitted_rigs {
namespace {

using R = Readings;

std::vector<Override> with_fitted(std::vector<Override> changes, const Fit& fit) {
  for (const Fit::Parameter& parameter : fit.parameters)
    changes.push_back(setting(std::string(parameter.key), parameter.value));
  return changes;
}

std::vector<Override> bath_conditions(const Readings& row) {
  return {setting("inlet.p_stg", row.p_stg.value()), setting("inlet.T_stg", row.T_in.value()),
          setting("wall.outside.temperature", row.T_wall.value())};
}

std::vector<Override> heater_conditions(const Readings& row) {
  return {setting("inlet.reynolds", row.reynolds.value()), setting("inlet.T_stg", row.T_in.value()),
          setting("wall.outside.temperature", row.T_in.value())};
}

/// One explanation of Baek's energy balance. It is fitted to the outlet temperatures at 70 mW, and predicts those at
/// 100 mW and every fall of the wall's temperature behind the heater.
Figure::Series try_explanation(Report& report, const std::vector<Readings>& rows, const std::string& name,
                               const std::vector<std::string>& free) {
  constexpr double fitted_power = 0.07;
  const std::vector<Override> nominal{setting("wall.outside.h", 0), setting("wall.outside.power", fitted_power)};
  FitData data;
  for (const Readings& row : rows) {
    if (row.power.value() < 1.1 * fitted_power)
      data.rows.push_back({static_cast<int>(data.rows.size()) + 1,
                           "Table 5",
                           heater_conditions(row),
                           {{"T_total_expanded", row.T_out.value()}}});
  }
  const Fit fit = report_fit(report, name, open_shipped_case("baek2020/rig.toml", nominal), data, free);
  const double share =
      fit.parameters.front().key == "wall.outside.power" ? fit.parameters.front().value / fitted_power : 1;

  std::vector<Request> requests;
  for (const Readings& row : rows) {
    Request& request = requests.emplace_back(
        Request{fmt::format("{}-{}", name, requests.size()), "baek2020/rig.toml", with_fitted(nominal, fit)});
    for (const Override& condition : heater_conditions(row)) request.changes.push_back(condition);
    request.changes.push_back(setting("wall.outside.power", share * row.power.value()));
  }
  Extremes fitted;
  Extremes predicted;
  Extremes drop;
  Figure::Series series = point_series(name);
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const Readings& row = rows[n++];
    Rig rig = rig_of(run.solution.problem());
    rig.sensor_distance = 3e-3;
    const Readings simulated = heater_readings(run, rig);
    series.add(row.reynolds.value(), percent_off(run.summary.number("T_total_expanded") - row.T_in.value(),
                                                 row.T_out.value() - row.T_in.value()));
    (n <= data.rows.size() ? fitted : predicted).add(series.y.back());
    drop.add((simulated.T_heater_end.value() - simulated.T_downstream.value()) /
             (row.T_heater_end.value() - row.T_downstream.value()));
  }
  compare_all(report, name + ": predicted rise at 100 mW, per cent off", predicted, Expected::within(0, 7), "Table 6");
  compare_all(report, name + ": predicted over measured wall drop", drop, Expected::within_percent(1, 7),
              "Tables 5 and 6");
  report.note(fmt::format("With it the gas's rise is {} % off in the fitted rows.", fitted.text(0)));
  return series;
}

}  // namespace
}  // namespace fitted_rigs

void study_hong2022_fit(Report& report) {
  using namespace fitted_rigs;
  constexpr double thermocouple = 0.116;
  constexpr double flow_meter = 2.08e-6;  // 100 sccm.
  const std::string rig = "hong2022/steel_in_bath.toml";
  const std::vector<Override> stirred{setting("wall.outside.h", 3000), {"wall.outside.natural_convection", "none"}};
  const auto rows =
      published_runs("cases/rigs/hong2022.csv", {&R::p_stg, &R::mass_flow, &R::T_in, &R::T_wall, &R::T_out});
  FitData data;
  for (std::size_t n = 0; n < rows.size(); n += 2) {
    data.rows.push_back({static_cast<int>(n) + 1,
                         "Table 6",
                         bath_conditions(rows[n]),
                         {{"mass_flow", rows[n].mass_flow.value(), flow_meter},
                          {"T_total_expanded", rows[n].T_out.value(), thermocouple}}});
  }
  const Fit fit = report_fit(report, "rows 1, 3, 5, 7 and 9", open_shipped_case(rig, stirred), data,
                             {"wall.outside.h=100:1e6", "inlet.loss_coefficient"});

  std::vector<Request> requests;
  for (std::size_t n = 1; n < rows.size(); n += 2) {
    Request& request = requests.emplace_back(Request{fmt::format("row{}", n + 1), rig, with_fitted(stirred, fit)});
    for (const Override& condition : bath_conditions(rows[n])) request.changes.push_back(condition);
  }
  Figure::Series fitted = point_series("fitted rows");
  for (const Fit::Residual& residual : fit.residuals) {
    if (residual.name == "T_total_expanded")
      fitted.add(residual.conditions.front().second / 1e3, residual.model - residual.measured);
  }
  Figure::Series predicted = point_series("predicted rows");
  Extremes flow;
  for (std::size_t n = 1; const Results& run : report.solve(requests)) {
    predicted.add(rows[n].p_stg.value() / 1e3, run.summary.number("T_total_expanded") - rows[n].T_out.value());
    report.compare(fmt::format("{:.0f} kPa: predicted total temperature less measured, K", predicted.x.back()),
                   predicted.y.back(), Expected::within(0, thermocouple), "Tables 4 and 6");
    flow.add(percent_off(run.summary.number("mass_flow"), rows[n].mass_flow.value()));
    n += 2;
  }
  compare_all(report, "predicted mass flow, per cent off", flow, Expected::within(0, 5), "Table 6");
  report.add({.name = "residuals",
              .title = "Fit to half of Table 6",
              .x_label = "$p_{stg}$, kPa",
              .y_label = "$T_T$, computed less measured, K",
              .series = {fitted, predicted}});
}

void study_baek2020_fit(Report& report) {
  using namespace fitted_rigs;
  auto rows = published_runs("cases/rigs/baek2020.csv",
                             {&R::power, &R::reynolds, &R::T_in, &R::T_heater_end, &R::T_downstream, &R::T_out});
  std::erase_if(rows,
                [](const Readings& row) { return row.reynolds.value() < 300; });  // The paper does not trust these.
  report.add({.name = "explanations",
              .title = "Fits to the outlet temperatures of Table 5",
              .x_label = "$Re$",
              .y_label = "the gas's rise, per cent off",
              .series = {try_explanation(report, rows, "bore", {"geometry.diameter=100um:300um"}),
                         try_explanation(report, rows, "power", {"wall.outside.power"}),
                         try_explanation(report, rows, "loss", {"wall.outside.h"}),
                         try_explanation(report, rows, "power-and-loss", {"wall.outside.power", "wall.outside.h"})}});
}

}  // namespace microtube
