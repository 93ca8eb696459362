#include "io/rig/reduction_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/rig/measurements.hpp"
#include "io/text/csv_writer.hpp"
#include "io/text/words.hpp"

namespace microtube {
namespace {

std::vector<Reduced> reduce_rows(ReductionMethod method, const Rig& rig, const std::vector<MeasuredRow>& rows) {
  std::vector<Measurement> runs;
  for (const MeasuredRow& row : rows) {
    if (row.fault.empty()) runs.push_back(row.run);
  }
  std::vector<Reduced> results = reduce(method, rig, runs);
  std::vector<Reduced> all;
  all.reserve(rows.size());
  auto next = results.begin();
  for (const MeasuredRow& row : rows)
    all.push_back(row.fault.empty() ? std::move(*next++) : Reduced{.fault = row.fault});
  return all;
}

/// The columns between a row's status and its message: those readings and correlations that some row has.
struct ReportColumns {
  std::vector<NamedReading> readings;
  std::vector<std::string_view> results;
  std::vector<const Correlation*> comparisons;

  ReportColumns(ReductionMethod method, const MeasurementFile& data, const std::vector<Reduced>& reduced) {
    for (const NamedReading& named : all_readings()) {
      const auto has_it = [&](const MeasuredRow& row) { return (row.run.value.*named.reading).has_value(); };
      if (named.reading != &Readings::reynolds && std::ranges::any_of(data.rows, has_it)) readings.push_back(named);
    }
    if (const auto good = std::ranges::find(reduced, "", &Reduced::fault); good != reduced.end()) {
      for (const UncertainValue& result : good->results) results.push_back(result.name);
    }
    for (const Correlation& candidate : correlations()) {
      const auto applies = [&](const Reduced& run) {
        return run.fault.empty() && candidate.validity.admits(run.conditions);
      };
      if (candidate.gives == info_of(method).compares && std::ranges::any_of(reduced, applies))
        comparisons.push_back(&candidate);
    }
  }

  void write_header(CsvWriter& csv) const {
    csv.text("line").text("status");
    for (const NamedReading& named : readings) csv.text(named.name);
    for (const std::string_view name : results) csv.text(name).text(fmt::format("u_{}", name));
    for (const Correlation* comparison : comparisons) {
      csv.text((comparison->gives == Correlation::Gives::friction ? "f_" : "Nu_") + folded(comparison->name));
    }
    csv.text("message").end_row();
  }

  void write_row(CsvWriter& csv, const MeasuredRow& row, const Reduced& run, bool with_uncertainty) const {
    const bool good = run.fault.empty();
    const std::string_view status_if_good = run.warnings.empty() ? "ok" : "warning";
    csv.text(std::to_string(row.line)).text(good ? status_if_good : "error");
    for (const NamedReading& named : readings) csv.number(row.run.value.*named.reading);
    for (size_t k = 0; k < results.size(); ++k) {
      const bool defined = good && std::isfinite(run.results[k].value);
      csv.number(defined ? run.results[k].value : NAN);
      csv.number(defined && with_uncertainty ? run.results[k].uncertainty : NAN);
    }
    for (const Correlation* comparison : comparisons) {
      csv.number(good && comparison->validity.admits(run.conditions) ? (*comparison)(run.conditions) : NAN);
    }
    csv.text(good ? fmt::format("{}", fmt::join(run.warnings, ". ")) : run.fault).end_row();
  }
};

/// The first warning of each topic, and how many more rows have one like it.
std::vector<std::string> warnings_by_topic(const std::string& origin, const MeasurementFile& data,
                                           const std::vector<Reduced>& reduced) {
  struct Topic {
    std::string name, first;
    int repeats = 0;
  };
  std::vector<Topic> topics;
  for (size_t n = 0; n < reduced.size(); ++n) {
    for (const std::string& warning : reduced[n].warnings) {
      const std::string name = warning.substr(0, warning.find(':'));
      if (const auto known = std::ranges::find(topics, name, &Topic::name); known != topics.end()) {
        ++known->repeats;
      } else {
        topics.push_back({name, fmt::format("{}:{}: {}", origin, data.rows[n].line, warning)});
      }
    }
  }
  std::vector<std::string> lines = data.warnings;
  for (const Topic& topic : topics) {
    lines.push_back(topic.repeats == 0 ? topic.first
                                       : fmt::format("{} (likewise in {} more)", topic.first, topic.repeats));
  }
  return lines;
}

}  // namespace

ReductionReport reduce_files(ReductionMethod method, const std::filesystem::path& rig,
                             const std::filesystem::path& data) {
  const RigFile rig_file = load_rig(rig, method);
  const MeasurementFile measured = load_measurements(data, rig_file, method);
  const std::vector<Reduced> reduced = reduce_rows(method, rig_file.rig, measured.rows);

  ReductionReport report{.warnings = warnings_by_topic(data.string(), measured, reduced), .rows = reduced.size()};
  const ReportColumns columns(method, measured, reduced);
  CsvWriter csv;
  columns.write_header(csv);
  for (size_t n = 0; n < reduced.size(); ++n) {
    const MeasuredRow& row = measured.rows[n];
    columns.write_row(csv, row, reduced[n], measured.states_uncertainty);
    if (!reduced[n].fault.empty())
      report.faults.push_back(fmt::format("{}:{}: {}", data.string(), row.line, reduced[n].fault));
  }
  report.csv = csv.str();
  return report;
}

}  // namespace microtube
