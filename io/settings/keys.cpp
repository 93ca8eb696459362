#include "io/settings/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

/// Keys of any table whose last part is, or nearly is, this one's.
Names namesakes(const Keys& keys, std::string_view name) {
  Names parts;
  for (const Key& key : keys) parts.push_back(last_part_of(key.name));
  const std::string_view part = nearest(last_part_of(name), parts);
  Names found;
  for (const Key& key : keys) {
    if (last_part_of(key.name) == part) found.push_back(key.name);
  }
  return found;
}

}  // namespace

double Bounds::check(double value) const {
  if ((excludes_lowest ? value > lowest : value >= lowest) && value <= highest) return value;
  const std::string upper = std::isfinite(highest) ? fmt::format(" and at most {:.9g}", highest) : "";
  throw InputError(fmt::format("{:.9g} is out of range; give a value {} {:.9g}{} (in SI)", value,
                               excludes_lowest ? "above" : "of at least", lowest, upper));
}

bool lies_within(std::string_view name, std::string_view scope) {
  return name.starts_with(scope) && (name.size() == scope.size() || name[scope.size()] == '.');
}

std::string_view table_of(std::string_view name) {
  const size_t dot = name.rfind('.');
  return dot == std::string_view::npos ? "" : name.substr(0, dot);
}

std::string_view last_part_of(std::string_view name) { return name.substr(name.rfind('.') + 1); }

const Key* find_key(const Keys& keys, std::string_view name) {
  auto key = std::ranges::find(keys, name, &Key::name);
  if (key == keys.end()) key = std::ranges::find(keys, folded(name), [](const Key& k) { return folded(k.name); });
  if (key == keys.end() && !name.empty())
    key = std::ranges::find(keys, folded(name), [](const Key& k) { return folded(k.alias); });
  return key == keys.end() ? nullptr : &*key;
}

std::string unknown_key_message(const Keys& keys, std::string_view name, bool is_table) {
  const std::string_view table = is_table ? name : table_of(name);
  Names tables;
  Names siblings;
  for (const Key& key : keys) {
    if (std::ranges::find(tables, table_of(key.name)) == tables.end()) tables.push_back(table_of(key.name));
    if (table_of(key.name) == folded(table)) siblings.push_back(last_part_of(key.name));
    if (!key.alias.empty() && table_of(key.alias) == folded(table)) siblings.push_back(last_part_of(key.alias));
  }
  if (!is_table && std::ranges::find(tables, folded(name)) != tables.end()) {
    return fmt::format("{} is a table; write [{}] once, with its keys under it", in_quotes(name), folded(name));
  }
  if (!table.empty() && siblings.empty()) {
    if (const Key* key = find_key(keys, table))
      return fmt::format("{} is a key, not a table; give it a value", key->name);
    return fmt::format("unknown table {}; {}", in_quotes(table), suggestion(table, tables));
  }
  const std::string unknown = "unknown key " + in_quotes(name);
  if (const std::string_view near = nearest(last_part_of(name), siblings); !near.empty()) {
    return fmt::format("{}; did you mean {}.{}?", unknown, folded(table), near);
  }
  if (const Names elsewhere = namesakes(keys, name); !elsewhere.empty()) {
    return fmt::format("{}; did you mean {}?", unknown, one_of(elsewhere));
  }
  if (table.empty()) return fmt::format("{}; a key belongs to one of the tables {}", unknown, one_of(tables));
  return fmt::format("{}; [{}] takes {}", unknown, folded(table), one_of(siblings));
}

}  // namespace microtube
