#include "library/for_python.hpp"

#include <atomic>
#include <numeric>

#include "inference/design.hpp"
#include "io/case/case_keys.hpp"
#include "io/case/key_columns.hpp"
#include "io/case/profile_table.hpp"
#include "io/result/plot_catalogue.hpp"
#include "io/text/python_process.hpp"
#include "library/contents.hpp"
#include "solver/numerics/threads.hpp"
#include "sweep/engine.hpp"

namespace microtube::for_python {
namespace {

class MemoryKeeper final : public CaseKeeper {
 public:
  MemoryKeeper(const LoadedCase& loaded, Sweep::Outcome& place) : loaded_(loaded), place_(place) {}

  void keep(const CaseOutcome& outcome, std::optional<Results> results) override {
    place_ = results ? Sweep::Outcome(Internals::solved_case(loaded_, std::move(*results))) : outcome.error;
  }

 private:
  const LoadedCase& loaded_;
  Sweep::Outcome& place_;
};

std::vector<TableRow> table_rows(const Rows& rows) {
  std::vector<TableRow> table;
  for (const auto& cells : rows) {
    TableRow& row = table.emplace_back(TableRow{static_cast<int>(table.size()) + 1});
    for (const auto& cell : cells) {
      const double* number = std::get_if<double>(&cell);
      row.cells.push_back(number != nullptr ? TableCell::stored(*number)
                                            : TableCell::typed(std::get<std::string>(cell)));
    }
  }
  return table;
}

}  // namespace

std::string plot_catalogue() { return microtube::plot_catalogue(); }

void set_interpreter(const std::string& path) { prefer_python_interpreter(path); }

std::vector<std::pair<std::string, std::string>> profile(std::string_view key, const Rows& rows) {
  const Key* known = find_key(case_keys(), key);
  if (known == nullptr) throw InputError(unknown_key_message(case_keys(), key));
  const ProfileTable table = profile_of_rows(table_rows(rows), key, *known, profile_headings(*known));
  // Bare numbers of a bore are in geometry.unit.
  const bool is_bore = known->quantity.dimension == quantity::length.dimension;
  const auto typed = [&](double value, bool has_unit) { return exact_text(value) + (is_bore && has_unit ? " m" : ""); };
  std::vector<std::pair<std::string, std::string>> points;
  points.reserve(table.points.size());
  for (const auto& [x, value] : table.points)
    points.emplace_back(typed(x, table.x_has_unit), typed(value, table.value_has_unit));
  return points;
}

std::pair<CaseChanges, std::vector<std::string>> changes_of_row(const Rows& rows) {
  const Table table = Table::of_rows(table_rows(rows), "the changes", case_key_names());
  const KeyColumns keys(table);
  if (keys.keys().empty()) throw InputError("the changes: no name is a key. They are " + table.listed_headings());
  CaseChanges changes;
  for (const Override& change : keys.changes_of(table.rows().front())) changes.emplace_back(change.key, change.value);
  std::vector<std::string> others;
  for (const std::size_t n : table.other_columns(keys.columns())) {
    if (table.rows().front()[n].is_number()) others.push_back(table.headings()[n].text);
  }
  return {changes, others};
}

FittedCase fit(const UnsolvedCase& base, const std::variant<Rows, std::filesystem::path>& data,
               const std::vector<std::string>& free, const std::vector<std::string>& bias, const StopRequested& stop,
               const Progress& progress) {
  const OpenCase& source = Internals::source_of(base);
  const Rows* rows = std::get_if<Rows>(&data);
  FitData read = rows != nullptr ? FitData::of_rows(table_rows(*rows), "the data", source)
                                 : FitData::read(std::get<std::filesystem::path>(data), source);
  return Internals::fit(source, std::move(read), free, bias, [&](int trial, int row, int total) {
    progress(trial, row, total);
    return !stop();
  });
}

std::tuple<SolvedCase, std::vector<std::pair<std::string, double>>, std::string> design(
    const UnsolvedCase& base, const std::vector<std::string>& free, const std::vector<std::string>& targets,
    const StopRequested& stop) {
  StopObserver observer(stop);
  Design found = design_case(Internals::source_of(base), free, targets, observer);
  std::vector<std::pair<std::string, double>> values;
  values.reserve(found.values.size());
  for (const auto& [key, value] : found.values) values.emplace_back(key->name, value);
  return {Internals::solved_case(found.loaded, std::move(found.results)), values, found.loaded.resolved};
}

struct Sweep::Contents {
  SweepPlan plan;
};

Sweep::Sweep(const UnsolvedCase& base, std::vector<Lists> axes) {
  const OpenCase& source = Internals::source_of(base);
  contents_ = std::make_shared<Contents>(
      Contents{SweepPlan::product(source.file, source.overrides, std::move(axes), "the sweep")});
}

std::vector<std::string> Sweep::values(std::size_t index) const {
  return contents_->plan.cells(index, contents_->plan.resolve(index));
}

std::vector<Sweep::Outcome> Sweep::solve(int threads, const StopRequested& stop, const Progress& progress) const {
  const ThreadCount count(threads);
  std::vector<Outcome> outcomes(contents_->plan.size());
  std::vector<std::size_t> all(outcomes.size());
  std::iota(all.begin(), all.end(), 0);
  const auto keeper = [&](std::size_t index, const LoadedCase& loaded) {
    return std::make_unique<MemoryKeeper>(loaded, outcomes[index]);
  };
  std::atomic<int> done = 0;
  const auto ended = [&](std::size_t /*index*/, const CaseOutcome& /*outcome*/) {
    progress(0, ++done, static_cast<int>(all.size()));
  };
  progress(0, 0, static_cast<int>(all.size()));
  solve_cases(contents_->plan, all, {keeper, stop, ended});
  return outcomes;
}

}  // namespace microtube::for_python
