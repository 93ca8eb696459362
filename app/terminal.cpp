#include "app/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "app/command.hpp"
#include "io/result/overview.hpp"
#include "io/result/summary_json.hpp"
#include "post/warnings/warnings.hpp"

namespace microtube {
namespace {

/// Each column is as wide as its longest cell.
void print_table(const Overview::Row& header, std::vector<Overview::Row> rows) {
  rows.insert(rows.begin(), header);
  std::vector<std::size_t> widths(header.size());
  for (const Overview::Row& row : rows) {
    for (std::size_t n = 0; n < row.size(); ++n) widths[n] = std::max(widths[n], row[n].size());
  }
  for (const Overview::Row& row : rows) {
    fmt::print("  {:<11}", &row == &rows.front() ? "segments" : "");
    for (std::size_t n = 0; n < row.size(); ++n) fmt::print("   {:<{}}", row[n], n + 1 < row.size() ? widths[n] : 1);
    fmt::print("\n");
  }
}

/// A chain's table follows its totals.
void print_overview_of_run(const Overview& overview) {
  for (const Overview::Line& line : overview.lines) {
    if (line.title == "inlet" && !overview.segments.empty()) print_table(overview.segment_header, overview.segments);
    fmt::print("  {:<11}", line.title);
    for (const Overview::Item& item : line.items) fmt::print("   {} {}", item.label, item.text);
    fmt::print("\n");
  }
  for (const std::string& note : overview.notes) fmt::print("note: {}\n", note);
}

void print_summary(const Results& results, const std::filesystem::path& folder) {
  const Summary& s = results.summary;
  const Solution& solution = results.solution;
  const Checkpoint& run = solution.checkpoint;
  const bool transient = run.outcome == Outcome::reached_end_time;
  std::string ending = solution.converged() ? "Converged" : "NOT CONVERGED";
  if (transient) ending = fmt::format("Reached t = {:.6g} s", run.marcher.time);
  fmt::print("{} in {} steps and {:.2f} s: {} flow{}, model {}, {} x {} cells\n", ending, run.marcher.steps,
             s.number("seconds"), s.text("regime"), s.number("choked") > 0 ? ", choked" : "", run.closure,
             s.number("nx"), s.number("nr"));
  print_overview_of_run(overview_of(results));
  fmt::print("Results are in {}\n", folder.string());
}

}  // namespace

ProgressLine::ProgressLine(const SolverSettings& settings)
    : settings_(settings), on_terminal_(isatty(STDERR_FILENO) != 0) {
  if (on_terminal_) fmt::print(stderr, "setting up the initial field");
}

ProgressLine::~ProgressLine() {
  if (on_terminal_) std::fputs("\r\033[K", stderr);
}

void ProgressLine::begin_grid(const GridSize& size, bool is_fallback) {
  grid_ = fmt::format("grid {} x {}{}", size.nx, size.nr, is_fallback ? ", with damped steps" : "");
}

// A file or a pipe gets a whole line, and only once the run has lasted for a while.
void ProgressLine::show(const HistoryPoint& latest) {
  using std::chrono::milliseconds;
  const milliseconds interval(!on_terminal_ ? 2000 : latest.step < 20 ? 0 : 100);
  if (Clock::now() - last_shown_ < interval) return;
  last_shown_ = Clock::now();
  const std::string state = settings_.end_time ? fmt::format("t = {:.4g} of {:.4g} s", latest.time, *settings_.end_time)
                                               : fmt::format("residual {:.1e}", latest.residual.largest());
  fmt::print(stderr, "{}{}   step {}   {}{}", on_terminal_ ? "\r\033[K" : "progress: ", grid_, latest.step, state,
             on_terminal_ ? "" : "\n");
}

void print_warnings(const std::vector<std::string>& warnings, bool converged) {
  for (std::size_t n = 0; n + (converged ? 0 : 1) < warnings.size(); ++n)
    fmt::print(stderr, "warning: {}\n", warnings[n]);
}

int conclude_command(const std::vector<std::string>& warnings, bool converged) {
  if (converged) return exit_done;
  std::fflush(stdout);
  fmt::print(stderr, "microtube: {}\n", warnings.back());
  return exit_not_converged;
}

int report(const Results& results, const std::filesystem::path& folder, bool as_json) {
  print_warnings(results.summary.warnings(), results.solution.converged());
  if (as_json) {
    fmt::print("{}", summary_as_json(results.summary));
  } else {
    print_summary(results, folder);
  }
  return conclude_command(results.summary.warnings(), results.solution.converged());
}

}  // namespace microtube
