#include "io/result/run_folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "io/result/result_file.hpp"
#include "io/result/summary_json.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/csv_writer.hpp"
#include "post/summary/jet.hpp"
#include "post/summary/segment_results.hpp"

namespace microtube {
namespace {

constexpr const char* checkpoint_name = "checkpoint.h5";

std::string axial_csv(const Results& results) {
  const std::vector<AxialColumn> columns = axial_columns(results.solution.problem().geometry);
  CsvWriter csv;
  for (const AxialColumn& column : columns) csv.text(column.name);
  csv.end_row();
  for (const Section& section : results.axial.cells) {
    for (const AxialColumn& column : columns) csv.number(column.value(section));
    csv.end_row();
  }
  return csv.str();
}

std::string jet_csv(const Solution& solution) {
  CsvWriter csv;
  for (const char* name : {"x", "u_centre", "p_centre", "T_centre", "T_total_centre", "Ma_centre"}) csv.text(name);
  csv.end_row();
  for (const JetPoint& point : jet_centreline(solution)) {
    for (const double value : {point.x, point.u, point.p, point.T, point.T_total, point.Ma}) csv.number(value);
    csv.end_row();
  }
  return csv.str();
}

std::string segments_csv(const Results& results) {
  CsvWriter csv;
  for (const char* name :
       {"x_start", "x_end", "diameter", "Re", "pressure_drop", "heat_rate", "residence_time", "regime"})
    csv.text(name);
  csv.end_row();
  for (const SegmentResults& s : segment_results(results.solution, results.axial)) {
    for (const double value :
         {s.span.from, s.span.to, s.diameter, s.Re, s.pressure_drop, s.heat_rate, s.residence_time})
      csv.number(value);
    csv.text(s.regime).end_row();
  }
  return csv.str();
}

bool is_chain(const Results& results) { return !results.solution.problem().geometry.steps().empty(); }

void stage_tables(StagedFiles& files, const std::filesystem::path& folder, const Results& results) {
  files.add(folder / "axial.csv", axial_csv(results));
  if (results.solution.mesh.has_jet()) files.add(folder / "jet.csv", jet_csv(results.solution));
  if (is_chain(results)) files.add(folder / "segments.csv", segments_csv(results));
  files.add(folder / "summary.json", summary_as_json(results.summary));
}

}  // namespace

void check_writable(const std::filesystem::path& folder) {
  std::filesystem::path existing = std::filesystem::absolute(folder);
  while (!std::filesystem::exists(existing)) existing = existing.parent_path();
  const int error = !std::filesystem::is_directory(existing)     ? ENOTDIR
                    : access(existing.c_str(), W_OK | X_OK) != 0 ? errno
                                                                 : 0;
  if (error != 0)
    throw std::system_error(error, std::generic_category(), fmt::format("cannot write results to {}", folder.string()));
}

void write_run_folder(const std::filesystem::path& folder, const std::string& resolved_case, const Results& results) {
  std::filesystem::create_directories(folder);
  StagedFiles files;
  files.add(folder / "result.h5", as_text(result_file_bytes(resolved_case, results)));
  files.add(folder / "result.xmf", xdmf_of_result(results.solution, "result.h5"));
  stage_tables(files, folder, results);
  files.commit();
  // These would be an earlier run's.
  if (!results.solution.mesh.has_jet()) std::filesystem::remove(folder / "jet.csv");
  if (!is_chain(results)) std::filesystem::remove(folder / "segments.csv");
  if (results.solution.converged()) std::filesystem::remove(folder / checkpoint_name);
}

void write_tables(const std::filesystem::path& folder, const Results& results) {
  std::filesystem::create_directories(folder);
  StagedFiles files;
  stage_tables(files, folder, results);
  files.commit();
}

std::filesystem::path write_checkpoint(const std::filesystem::path& folder, const std::string& resolved_case,
                                       const Results& results) {
  std::filesystem::create_directories(folder);
  write_atomically(folder / checkpoint_name, as_text(result_file_bytes(resolved_case, results)));
  return folder / checkpoint_name;
}

SnapshotWriter::SnapshotWriter(const LoadedCase& loaded, std::filesystem::path folder)
    : loaded_(loaded), folder_(std::move(folder)) {}

void SnapshotWriter::snapshot(int /*index*/, const Solution& solution) {
  const auto next_file = [&] { return fmt::format("snapshots/{:04}.h5", snapshots_.size()); };
  const double time = solution.checkpoint.marcher.time;
  // A restarted run adds to the earlier snapshots in its folder.
  for (bool searching = snapshots_.empty() && time > 0; searching && std::filesystem::exists(folder_ / next_file());) {
    const Checkpoint earlier = read_checkpoint(folder_ / next_file());
    searching = earlier.marcher.time < time && earlier.grid == solution.mesh.grid();
    if (searching) snapshots_.push_back({next_file(), earlier.marcher.time});
  }
  std::filesystem::create_directories(folder_ / "snapshots");
  write_atomically(folder_ / next_file(), as_text(result_file_bytes(loaded_.resolved, post_process(solution, 0))));
  snapshots_.push_back({next_file(), time});
  write_atomically(folder_ / "snapshots.xmf", xdmf_of_snapshots(solution, snapshots_));
}

}  // namespace microtube
