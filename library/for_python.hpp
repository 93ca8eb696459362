#pragma once

#include <memory>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include "microtube/microtube.hpp"

#pragma GCC visibility push(default)

/// Exported for the Python package, which is always built with its library. It is not installed, and may change.
namespace microtube::for_python {

using Pairs = std::vector<std::pair<std::string, std::string>>;
/// The rows of a table, its header first.
using Rows = std::vector<std::vector<std::variant<std::string, double>>>;
/// Any thread may call it: with a fit's trial, or 0 in a sweep, and the rows or cases so far and in all.
using Progress = std::function<void(int trial, int done, int total)>;

std::string plot_catalogue();

/// The interpreter that is asked for CoolProp first.
void set_interpreter(const std::string& path);

/// At each temperature and pressure.
std::vector<std::string> properties_json(std::string_view fluid, const Pairs& states);

/// The points of a key's profile as they would be typed. A length has a unit if the table stated one.
std::vector<std::pair<std::string, std::string>> profile(std::string_view key, const Rows& rows);

/// What the one row of a table changes in a case, and the headings over numbers that are no keys.
std::pair<CaseChanges, std::vector<std::string>> changes_of_row(const Rows& rows);

FittedCase fit(const UnsolvedCase& base, const std::variant<Rows, std::filesystem::path>& data,
               const std::vector<std::string>& free, const std::vector<std::string>& bias, const StopRequested& stop,
               const Progress& progress);

/// The run of the designed case, the values of its free keys, and its text.
std::tuple<SolvedCase, std::vector<std::pair<std::string, double>>, std::string> design(
    const UnsolvedCase& base, const std::vector<std::string>& free, const std::vector<std::string>& targets,
    const StopRequested& stop);

/// Every combination of the axes, kept in memory. The last axis varies fastest.
class Sweep {
 public:
  /// The keys that vary together along an axis, each with as many values. An empty value leaves its key as it is.
  using Lists = std::vector<std::pair<std::string, std::vector<std::string>>>;
  /// A case's solution, or why it has none.
  using Outcome = std::variant<std::string, SolvedCase>;

  Sweep(const UnsolvedCase& base, std::vector<Lists> axes);

  /// Checks one case, and gives its varied values in SI.
  std::vector<std::string> values(std::size_t index) const;

  /// Zero `threads` are the default number.
  std::vector<Outcome> solve(int threads, const StopRequested& stop, const Progress& progress) const;

 private:
  struct Contents;
  std::shared_ptr<const Contents> contents_;
};

}  // namespace microtube::for_python

#pragma GCC visibility pop
