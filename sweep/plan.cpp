#include "sweep/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/case/case_keys.hpp"
#include "io/case/key_columns.hpp"
#include "io/text/value_list.hpp"

namespace microtube {
namespace {

/// Columns that name a case, and are only copied to the results.
Names label_headings() {
  return {"name", "label", "case", "run", "id", "note", "notes", "comment", "comments", "remark", "remarks"};
}

[[noreturn]] void refuse_heading(const Table& table, size_t column) {
  throw InputError(fmt::format("{}: {}\n  A column that is no key must be headed {}", table.where_header(),
                               unknown_key_message(case_keys(), table.headings()[column].name),
                               one_of(label_headings())));
}

Settings base_case(const std::filesystem::path& file) {
  return {case_keys(), read_text(file, toml_byte_limit), file.string(), file.parent_path()};
}

}  // namespace

SweepPlan::SweepPlan(Settings base, std::vector<Override> fixed, std::string origin)
    : base_(std::move(base)), fixed_(std::move(fixed)), origin_(std::move(origin)) {}

void SweepPlan::add(Column column, std::string_view where) {
  if (std::ranges::find(columns_, column.name, &Column::name) != columns_.end()) {
    throw InputError(fmt::format("{}: {} is varied twice; give all its values in one place", where, column.name));
  }
  if (std::ranges::any_of(fixed_, [&](const Override& fixed) { return folded(fixed.key) == folded(column.name); })) {
    throw InputError(fmt::format("{}: {} is both varied and fixed by --set; remove one", where, column.name));
  }
  columns_.push_back(std::move(column));
}

const Key& SweepPlan::varied_key(std::string_view name) const {
  const Key* key = find_key(case_keys(), name);
  if (key == nullptr) throw InputError(fmt::format("{}: {}", origin_, unknown_key_message(case_keys(), name)));
  return *key;
}

void SweepPlan::multiply(Axis axis) {
  const size_t length = axis.at(0).second.size();
  size_ *= length;
  if (size_ > most_sweep_cases) {
    throw InputError(
        fmt::format("{}: the lists make more than the limit of {} cases; shorten them", origin_, most_sweep_cases));
  }
  for (Column& earlier : columns_) earlier.stride *= length;
  for (List& list : axis)
    add({.name = std::string(varied_key(list.first).name), .values = std::move(list.second)}, origin_);
}

SweepPlan SweepPlan::product(const std::filesystem::path& case_file, std::vector<Override> fixed,
                             const std::vector<std::string>& lists) {
  SweepPlan plan(base_case(case_file), std::move(fixed), "--vary");
  for (const std::string& text : lists) {
    const Override list = parse_override(text, "--vary");
    const Key& key = plan.varied_key(list.key);
    std::vector<std::string> values;
    try {
      values = expand_values(list.value, key.quantity);
    } catch (const InputError& error) {
      throw InputError(fmt::format("--vary: {}: {}", key.name, error.what()));
    }
    if (values.empty() || std::ranges::any_of(values, &std::string::empty))
      throw InputError(fmt::format("--vary: {}: a value is empty", key.name));
    plan.multiply({{std::string(key.name), std::move(values)}});
  }
  return plan;
}

SweepPlan SweepPlan::product(Settings base, std::vector<Override> fixed, std::vector<Axis> axes, std::string origin) {
  SweepPlan plan(std::move(base), std::move(fixed), std::move(origin));
  for (Axis& axis : axes) plan.multiply(std::move(axis));
  return plan;
}

SweepPlan SweepPlan::table(const std::filesystem::path& case_file, std::vector<Override> fixed,
                           const std::filesystem::path& table_file) {
  SweepPlan plan(base_case(case_file), std::move(fixed), table_file.string());
  const Table table = Table::read(table_file, case_key_names());
  plan.warnings_ = table.warnings();
  plan.size_ = table.rows().size();
  if (plan.size_ > most_sweep_cases) {
    throw InputError(fmt::format("{}: more than the limit of {} cases; split the table",
                                 table.where(table.rows()[most_sweep_cases]), most_sweep_cases));
  }
  plan.add_columns(table);
  return plan;
}

void SweepPlan::add_columns(const Table& table) {
  const KeyColumns keys(table);
  std::map<size_t, Column> by_place;
  for (size_t n = 0; n < table.headings().size(); ++n) {
    // A label keeps its place in the results even if it is empty throughout.
    const std::string name = folded(table.headings()[n].name);
    if (std::ranges::count(label_headings(), name) > 0) by_place[n] = {name, true};
  }
  for (const size_t n : table.other_columns(keys.columns())) {
    if (!by_place.contains(n)) refuse_heading(table, n);
  }
  if (keys.keys().empty())
    throw InputError(table.where_header() + ": no column is a key; head one with, say, inlet.p_stg");
  for (auto& [n, label] : by_place) {
    for (const Table::Row& row : table.rows()) label.values.push_back(row[n].text);
  }
  for (size_t k = 0; k < keys.keys().size(); ++k) {
    Column& column = by_place[keys.columns()[k].index] = {std::string(keys.keys()[k])};
    for (const Table::Row& row : table.rows()) column.values.push_back(table.text(row, keys.columns()[k]));
  }
  for (auto& [n, column] : by_place) add(std::move(column), table.where_header());
  for (const Table::Row& row : table.rows()) {
    keys.changes_of(row);  // Refuses its gaps.
    row_places_.push_back(table.where(row));
  }
}

std::vector<std::string> SweepPlan::column_names() const {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const Column& column : columns_) names.push_back(column.name);
  return names;
}

LoadedCase SweepPlan::resolve(size_t index) const {
  std::vector<Override> overrides = fixed_;
  for (const Column& column : columns_) {
    if (column.is_label || column.value(index).empty()) continue;
    overrides.push_back({column.name, column.value(index), row_places_.empty() ? origin_ : row_places_[index]});
  }
  return resolve_case(base_, overrides);
}

LoadedCase SweepPlan::load(size_t index) const {
  try {
    return resolve(index);
  } catch (const InputError& error) {
    const std::string row = row_places_.empty() ? "" : " from " + row_places_[index];
    throw InputError(fmt::format("{}\n  in {}{}", error.what(), describe(index), row));
  }
}

std::vector<std::string> SweepPlan::cells(size_t index, const LoadedCase& loaded) const {
  std::vector<std::string> texts;
  for (const Column& column : columns_) {
    const std::string& typed = column.value(index);
    const auto resolved = loaded.values.find(column.name);
    // A table is shown by its path, as its rows would not fit in a cell.
    const bool as_typed = resolved == loaded.values.end() || resolved->second.find('\n') != std::string::npos;
    const bool is_word = !as_typed && resolved->second.starts_with('"');
    texts.push_back(as_typed ? typed : resolved->second);
    if (is_word) texts.back() = bare_value(resolved->second).text;
  }
  return texts;
}

std::string SweepPlan::describe(size_t index) const {
  std::string values;
  for (const Column& column : columns_) {
    if (column.is_label || column.value(index).empty()) continue;
    values += fmt::format("{}{}={}", values.empty() ? "" : ", ", column.name, column.value(index));
  }
  return fmt::format("case {} ({})", index + 1, values);
}

}  // namespace microtube
