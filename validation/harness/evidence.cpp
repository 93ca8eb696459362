#include "validation/harness/evidence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/rig/reading_names.hpp"
#include "io/table/table.hpp"
#include "validation/harness/shipped_files.hpp"

namespace microtube {

void Extremes::add(double value) {
  low = std::isnan(value) ? value : std::min(low, value);
  high = std::isnan(value) ? value : std::max(high, value);
}

Extremes Extremes::of(std::span<const double> values) {
  Extremes extremes;
  for (const double value : values) extremes.add(value);
  return extremes;
}

std::string Extremes::text(int decimals) const { return fmt::format("{0:.{2}f} to {1:.{2}f}", low, high, decimals); }

void require_all(Report& report, const std::string& name, const Extremes& computed, const Expected& expected,
                 const std::string& source) {
  report.require(name + ", lowest", computed.low, expected, source);
  report.require(name + ", highest", computed.high, expected, source);
}

void compare_all(Report& report, const std::string& name, const Extremes& computed, const Expected& expected,
                 const std::string& source) {
  report.compare(name + ", lowest", computed.low, expected, source);
  report.compare(name + ", highest", computed.high, expected, source);
}

void bound_disagreement(Report& report, const std::string& name, const Extremes& computed, const Expected& expected,
                        const Expected& bound, const std::string& source) {
  compare_all(report, name, computed, expected, source);
  require_all(report, name + " (bound)", computed, bound, "the known disagreement");
}

std::vector<Results> solve_balanced(Report& report, const std::string& group, const std::vector<Request>& requests) {
  std::vector<Results> runs = report.solve(requests);
  Extremes imbalance;
  for (const Results& run : runs) {
    imbalance.add(std::abs(run.solution.balance.mass_imbalance()));
    imbalance.add(std::abs(run.solution.balance.energy_imbalance()));
  }
  report.require(group + ": largest imbalance", imbalance.high, Expected::at_most(1e-8),
                 "conservation of mass and energy");
  return runs;
}

double percent_off(double value, double reference) { return 100 * (value / reference - 1); }

double value_at(const Results& run, double share, SectionQuantity quantity) {
  return run.axial.at(share * run.solution.problem().geometry.length, quantity);
}

double mean_along(const Results& run, SectionQuantity quantity) {
  double integral = 0;
  for (int i = 1; i <= run.solution.mesh.nx(); ++i)
    integral += quantity(run.axial.cells[i - 1]) * run.solution.mesh.station(i).dx;
  return integral / run.solution.problem().geometry.length;
}

double mean_nusselt(const Results& run) {
  return mean_along(run, [](const Section& s) { return s.bore.Nu; });
}

Figure::Series profile_along(std::string label, const Results& run,
                             const std::function<double(const Section&)>& quantity) {
  Figure::Series series{std::move(label)};
  for (const Section& section : run.axial.cells) series.add(1e3 * section.x, quantity(section));
  return series;
}

Figure::Series law_curve(std::string label, double from, double to, const std::function<double(double)>& law) {
  constexpr int intervals = 40;
  Figure::Series series{std::move(label), Figure::Series::Style::dashed};
  for (int n = 0; n <= intervals; ++n) {
    const double x = from * std::pow(to / from, static_cast<double>(n) / intervals);
    series.add(x, law(x));
  }
  return series;
}

Figure::Series point_series(std::string label) { return {std::move(label), Figure::Series::Style::points}; }

std::vector<Readings> published_runs(const std::string& path, const std::vector<Reading>& readings) {
  const Table table = Table::parse(shipped_file(path), path, names_of(readings.front()).columns);
  std::vector<Readings> runs;
  for (const Table::Row& row : table.rows()) {
    Readings& run = runs.emplace_back();
    for (const Reading reading : readings)
      run.*reading = table.number(row, table.require(names_of(reading).columns, names_of(reading).quantity));
  }
  return runs;
}

double result_or_undefined(const Reduced& reduced, std::string_view name) {
  return reduced.fault.empty() ? reduced[name].value : undefined;
}

Rig rig_of(const Case& problem) {
  return {.geometry = problem.geometry,
          .fluid = problem.fluid,
          .wall_conductivity = problem.wall.conductivity,
          .heater = problem.wall.heating.span.value_or(Span{0, problem.geometry.length})};
}

Readings plenum_readings(const Results& run) {
  const Case& problem = run.solution.problem();
  return {.mass_flow = run.summary.number("mass_flow"),
          .p_stg = run.summary.number("p_stg"),
          .p_out = problem.back_pressure,
          .T_in = problem.inlet.stagnation_temperature,
          .T_out = run.summary.number("T_total_expanded")};
}

Readings heater_readings(const Results& run, const Rig& rig) {
  const auto outer = [&](double x) { return run.axial.at(x, [](const Section& s) { return s.T_outer; }); };
  Readings readings = plenum_readings(run);
  readings.power = run.summary.number("heat_supplied");
  readings.T_wall = outer((rig.heater.from + rig.heater.to) / 2);
  readings.T_heater_end = outer(rig.heater.to);
  readings.T_downstream = outer(rig.heater.to + rig.sensor_distance);
  return readings;
}

}  // namespace microtube
