#include "sweep/cases.hpp"

#include <fmt/format.h>

#include <atomic>

#include "io/result/run_folder.hpp"
#include "io/text/atomic_file.hpp"
#include "sweep/csv.hpp"
#include "sweep/engine.hpp"
#include "sweep/folder.hpp"
#include "sweep/progress.hpp"

namespace microtube {
namespace {

using CaseStatus = CaseOutcome::Status;

/// Holds the lock of the case's folder.
class FolderKeeper final : public CaseKeeper {
 public:
  FolderKeeper(const Sweep& sweep, size_t index, const LoadedCase& loaded)
      : loaded_(loaded),
        keeps_fields_(sweep.keeps_fields),
        place_(sweep.folder, index),
        lock_(place_.path()),
        snapshots_(loaded, place_.path()) {}

  /// Another process may have had the lock, and done the work.
  CaseOutcome earlier_outcome() override {
    CaseOutcome outcome = place_.outcome(loaded_, keeps_fields_).as_seen_by(MICROTUBE_VERSION);
    if (outcome.status == CaseStatus::missing) place_.clear();
    return outcome;
  }

  void snapshot(int index, const Solution& solution) override {
    if (keeps_fields_) snapshots_.snapshot(index, solution);
  }

  void keep(const CaseOutcome& outcome, std::optional<Results> results) override {
    if (results) {
      keeps_fields_ ? write_run_folder(place_.path(), loaded_.resolved, *results)
                    : write_atomically(place_.path() / "summary.json", outcome.summary);
    }
    place_.record(loaded_, outcome);
  }

 private:
  const LoadedCase& loaded_;
  bool keeps_fields_;
  CaseFolder place_;
  FolderLock lock_;
  SnapshotWriter snapshots_;
};

CaseOutcome stored_outcome(const Sweep& sweep, size_t index) {
  return CaseFolder(sweep.folder, index).outcome(sweep.plan.load(index), sweep.keeps_fields);
}

void solve_into_folders(const Sweep& sweep, const std::vector<size_t>& cases, ShardTally& tally) {
  SweepProgress progress(cases.size());
  std::atomic<size_t> solved = 0;
  std::atomic<size_t> failed = 0;
  const auto keeper = [&](size_t index, const LoadedCase& loaded) {
    return std::make_unique<FolderKeeper>(sweep, index, loaded);
  };
  const auto ended = [&](size_t index, const CaseOutcome& outcome) {
    const bool converged = outcome.status == CaseStatus::converged;
    ++solved;
    failed += converged ? 0 : 1;
    progress.advance(converged ? "" : fmt::format("{}: {}", sweep.plan.describe(index), outcome.error));
  };
  solve_cases(sweep.plan, cases, {keeper, sweep.interrupted, ended});
  tally.solved = solved;
  tally.failed += failed;
  tally.left = cases.size() - solved;
}

}  // namespace

ShardTally solve_missing_cases(const Sweep& sweep, const Shard& shard) {
  ShardTally tally;
  std::vector<size_t> missing;
  for (size_t index = shard.index; index < sweep.plan.size(); index += shard.count) {
    const CaseOutcome stored = stored_outcome(sweep, index);
    const CaseStatus status = stored.as_seen_by(MICROTUBE_VERSION).status;
    tally.outdated += status == stored.status ? 0 : 1;
    if (status == CaseStatus::missing) {
      missing.push_back(index);
    } else {
      ++tally.kept;
      tally.failed += status == CaseStatus::converged ? 0 : 1;
    }
  }
  if (missing.empty()) return tally;
  // It describes folders that are about to change.
  std::filesystem::remove(sweep.folder / sweep_csv_name);
  solve_into_folders(sweep, missing, tally);
  return tally;
}

bool is_complete(const Sweep& sweep) {
  // The last cases are the likeliest to be missing.
  for (size_t index = sweep.plan.size(); index-- > 0;) {
    if (stored_outcome(sweep, index).as_seen_by(MICROTUBE_VERSION).status == CaseStatus::missing) return false;
  }
  return true;
}

}  // namespace microtube
