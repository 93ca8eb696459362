#include "sweep/csv.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "io/text/atomic_file.hpp"
#include "io/text/csv_writer.hpp"
#include "post/summary.hpp"
#include "sweep/folder.hpp"

namespace microtube {
namespace {

using SummaryJson = nlohmann::ordered_json;

SummaryJson summary_json_of(const CaseOutcome& outcome) {
  SummaryJson summary = SummaryJson::parse(outcome.summary, nullptr, false);
  if (summary.is_object()) return summary;
  return outcome.status == CaseOutcome::Status::missing ? SummaryJson::object() : SummaryJson{{"converged", false}};
}

std::string summary_cell(const SummaryJson& value) {
  if (value.is_null()) return "";
  if (value.is_string()) return value;
  if (!value.is_array()) return value.dump();
  std::string joined;
  for (const SummaryJson& item : value) joined.append(joined.empty() ? "" : " | ").append(summary_cell(item));
  return joined;
}

/// This one, unless the folder holds only the answers of another.
std::string version_to_gather(const SweepPlan& plan, const std::filesystem::path& folder) {
  std::string version = MICROTUBE_VERSION;
  for (size_t index = 0; index < plan.size(); ++index) {
    const CaseOutcome outcome = CaseFolder(folder, index).outcome(plan.load(index), false);
    if (outcome.status == CaseOutcome::Status::missing) continue;
    version = outcome.version;
    if (version == MICROTUBE_VERSION) break;
  }
  return version;
}

}  // namespace

SweepTally gather_sweep(const SweepPlan& plan, const std::filesystem::path& folder, bool opens_earlier) {
  constexpr std::array status_names{"missing", "converged", "unconverged", "failed"};
  const Names columns = summary_names();
  CsvWriter header;
  for (const std::string& name : plan.column_names()) header.text(name);
  for (const std::string_view name : columns) header.text(name);
  StagedFiles file;
  file.add(folder / sweep_csv_name, header.text("status").text("error").text("folder").end_row().str());

  SweepTally tally{.version = opens_earlier ? version_to_gather(plan, folder) : MICROTUBE_VERSION};
  for (size_t index = 0; index < plan.size(); ++index) {
    const LoadedCase loaded = plan.load(index);
    const CaseFolder place(folder, index);
    const CaseOutcome outcome = place.outcome(loaded, false).as_seen_by(tally.version);
    const SummaryJson summary = summary_json_of(outcome);
    CsvWriter row;
    for (const std::string& cell : plan.cells(index, loaded)) row.text(cell);
    for (const std::string_view name : columns) row.text(summary_cell(summary.value(std::string(name), SummaryJson())));
    row.text(status_names.at(static_cast<size_t>(outcome.status))).text(outcome.error);
    file.append(row.text(place.path().filename().string()).end_row().str());

    tally.converged += outcome.status == CaseOutcome::Status::converged ? 1 : 0;
    tally.missing += outcome.status == CaseOutcome::Status::missing ? 1 : 0;
    tally.warned += summary.value("warnings", SummaryJson()).empty() ? 0 : 1;
  }
  tally.failed = plan.size() - tally.converged - tally.missing;
  file.commit();
  return tally;
}

}  // namespace microtube
