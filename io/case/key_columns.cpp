#include "io/case/key_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/case/case_keys.hpp"

namespace microtube {

Names case_key_names() {
  Names names;
  for (const Key& key : case_keys()) {
    names.push_back(key.name);
    if (!key.alias.empty()) names.push_back(key.alias);
  }
  return names;
}

KeyColumns::KeyColumns(const Table& table) : table_(table) {
  std::map<size_t, std::pair<std::string_view, Table::Column>> found;
  for (const Key& key : case_keys()) {
    const Names names = key.alias.empty() ? Names{key.name} : Names{key.name, key.alias};
    if (const auto column = table.locate(names, key.quantity)) found[column->index] = {key.name, *column};
  }
  for (const auto& [index, entry] : found) {
    keys_.push_back(entry.first);
    columns_.push_back(entry.second);
  }
  for (const size_t n : table.other_columns(columns_)) {
    const std::string& name = table.headings()[n].name;
    if (std::ranges::any_of(case_keys(), [&](const Key& key) {
          return folded(name).starts_with(std::string(table_of(key.name)) + ".");
        }))
      throw InputError(fmt::format("{}: {}", table.where_header(), unknown_key_message(case_keys(), name)));
  }
}

std::vector<Override> KeyColumns::changes_of(const Table::Row& row) const {
  std::vector<Override> changes;
  Names gaps;
  for (size_t n = 0; n < keys_.size(); ++n) {
    std::string value = table_.text(row, columns_[n]);
    if (value.empty()) {
      gaps.push_back(keys_[n]);
    } else {
      changes.push_back({std::string(keys_[n]), std::move(value), table_.where(row)});
    }
  }
  for (const std::string_view key : gaps) {
    const auto is_filled = [&](std::string_view rival) {
      return std::ranges::any_of(changes, [&](const Override& change) { return lies_within(change.key, rival); });
    };
    if (std::ranges::none_of(rivals_of(key), is_filled))
      throw InputError(fmt::format("{}: {}: the cell is empty; fill it, or remove the row", table_.where(row), key));
  }
  return changes;
}

}  // namespace microtube
