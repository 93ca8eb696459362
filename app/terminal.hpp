#pragma once

#include <chrono>
#include <filesystem>

#include "post/results.hpp"

/// What a run shows to a person.
namespace microtube {

/// One line on standard error that a terminal overwrites, and that is gone afterwards. Elsewhere, nothing.
class ProgressLine {
 public:
  explicit ProgressLine(const SolverSettings& settings);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void begin_grid(const GridSize& size, bool is_fallback);
  void show(const HistoryPoint& latest);

 private:
  using Clock = std::chrono::steady_clock;
  SolverSettings settings_;
  bool on_terminal_;
  std::string grid_;
  Clock::time_point last_shown_ = Clock::now();
};

/// Of something that has not converged, the last warning says why. It is held back for `conclude_command`, which prints
/// it after the results and returns the exit status.
void print_warnings(const std::vector<std::string>& warnings, bool converged);
int conclude_command(const std::vector<std::string>& warnings, bool converged);

/// Prints the warnings and the summary, and returns the exit status.
int report(const Results& results, const std::filesystem::path& folder, bool as_json);

}  // namespace microtube
