#include "io/settings/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/text/numbers.hpp"

namespace microtube {

Override parse_override(std::string_view text, std::string_view option) {
  const size_t equals = text.find('=');
  if (equals == std::string_view::npos || trim(text.substr(0, equals)).empty()) {
    throw InputError(fmt::format("{}: {} is not KEY=VALUE; write, say, inlet.p_stg=300kPa", option, in_quotes(text)));
  }
  return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1))), std::string(option)};
}

Settings::Settings(const Keys& keys, std::string_view text, std::string_view origin, std::filesystem::path base)
    : keys_(&keys), origin_(origin), base_(std::move(base)) {
  for (Entry& entry : toml_entries(text, origin)) {
    if (entry.is_empty_table) {
      const auto member = std::ranges::find(keys, folded(entry.key), [](const Key& k) { return table_of(k.name); });
      if (member == keys.end()) throw InputError(entry.where + ": " + unknown_key_message(keys, entry.key, true));
      empty_tables_[table_of(member->name)] = entry.where;
      continue;
    }
    const Key* key = find_key(keys, entry.key);
    if (key == nullptr) throw InputError(entry.where + ": " + unknown_key_message(keys, entry.key));
    if (has_key(key->name))
      throw InputError(fmt::format("{}: {} is given twice; keep one", entry.where, cite(key->name)));
    entry.key = key->name;
    entries_[key->name] = std::move(entry);
  }
}

std::string_view Settings::set(const Override& change) {
  const Key* key = find_key(*keys_, change.key);
  if (key == nullptr) throw InputError(change.where + ": " + unknown_key_message(*keys_, change.key));
  entries_[key->name] = {std::string(key->name), bare_value(change.value), change.where};
  overridden_.insert(key->name);
  return key->name;
}

void Settings::drop_from_file(std::string_view scope) {
  std::erase_if(entries_, [&](const auto& e) { return lies_within(e.first, scope) && !overridden_.contains(e.first); });
}

void Settings::drop(std::string_view scope) {
  std::erase_if(overridden_, [&](std::string_view key) { return lies_within(key, scope); });
  drop_from_file(scope);
}

const Key& Settings::key_named(std::string_view name) const {
  const auto key = std::ranges::find(*keys_, name, &Key::name);
  if (key == keys_->end()) throw std::logic_error(fmt::format("the key {} is read but not declared", name));
  return *key;
}

const Entry* Settings::first_within(std::string_view scope) const {
  const auto entry = std::ranges::find_if(entries_, [&](const auto& e) { return lies_within(e.first, scope); });
  return entry == entries_.end() ? nullptr : &entry->second;
}

std::string Settings::where(std::string_view scope) const {
  if (const Entry* entry = first_within(scope)) return entry->where;
  // What is missing belongs beside the other keys of its table.
  const std::string_view table = table_of(scope).empty() ? scope : table_of(scope);
  for (const Key& key : *keys_) {
    if (table_of(key.name) == table && has_in_file(key.name)) {
      return entries_.at(key.name).where;
    }
  }
  return empty_tables_.contains(table) ? empty_tables_.at(table) : origin_ + ":1";
}

void Settings::refuse(std::string_view scope, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}: {}", where(scope), scope, cause));
}

std::string Settings::cite(std::string_view scope) const { return fmt::format("{} ({})", scope, where(scope)); }

std::string_view Settings::at_most_one(const Names& scopes) const {
  std::string_view given;
  for (const std::string_view scope : scopes) {
    if (!has(scope)) continue;
    if (!given.empty())
      refuse(scope, fmt::format("conflicts with {}; give only one of {}", cite(given), one_of(scopes)));
    given = scope;
  }
  return given;
}

std::string_view Settings::exactly_one(const Names& scopes) const {
  const std::string_view given = at_most_one(scopes);
  if (!given.empty()) return given;
  throw InputError(fmt::format("{}: a condition is missing from [{}]; give exactly one of {}", where(scopes[0]),
                               table_of(scopes[0]), one_of(scopes)));
}

const Value& Settings::take(std::string_view key) {
  const auto entry = entries_.find(key_named(key).name);
  if (entry == entries_.end()) refuse(key, fmt::format("missing; add {} under [{}]", last_part_of(key), table_of(key)));
  read_.insert(entry->first);
  const Value& value = entry->second.value;
  if (value.is_list ? value.items.empty() : value.text.empty()) refuse(key, "the value is empty; give one");
  return value;
}

const std::string& Settings::take_text(std::string_view key) {
  const Value& value = take(key);
  if (value.is_list) refuse(key, "this is a list; give one value");
  return value.text;
}

double Settings::to_number(std::string_view key, const Value& value, const UnitContext& context) const {
  if (value.is_list) refuse(key, "a list stands where a number belongs; give one value, or use `sweep` for several");
  const Key& rule = key_named(key);
  return at_key(key, [&] {
    // "1,2" is more likely a list than a decimal comma, unless a unit follows.
    if (value.text.find(',') != std::string::npos &&
        value.text.find_first_not_of("0123456789,.+-eE ") == std::string::npos) {
      throw InputError(in_quotes(value.text) + " has a comma; give one number, with a decimal point");
    }
    UnitContext whole = context;
    whole.atmosphere = references_.atmosphere;
    return rule.bounds.check(parse_quantity(value.text, rule.quantity, whole));
  });
}

void Settings::read_references() {
  references_ = {optional_number("units.standard_temperature"), optional_number("units.standard_pressure"),
                 optional_number("units.atmosphere")};
}

std::filesystem::path Settings::to_path(std::string_view key, const Value& value) const {
  return overridden_.contains(key) ? std::filesystem::path(value.text) : base_ / value.text;
}

void Settings::record(std::string_view key, std::string toml) { recorded_[key_named(key).name] = std::move(toml); }

double Settings::number(std::string_view key, std::optional<double> fallback, const UnitContext& context) {
  const double value = fallback && !has(key) ? *fallback : to_number(key, take(key), context);
  record(key, exact_text(value));
  return value;
}

std::optional<double> Settings::optional_number(std::string_view key) {
  return has(key) ? std::optional(number(key)) : std::nullopt;
}

long Settings::whole_number(std::string_view key, std::optional<long> fallback) {
  const double value = number(key, fallback);
  if (value != std::floor(value) || std::abs(value) > 1e15) {
    refuse(key, fmt::format("{} is not a count; give a whole number", value));
  }
  return static_cast<long>(value);
}

bool Settings::flag(std::string_view key, bool fallback) {
  const std::string word = has(key) ? lowercase(take_text(key)) : fmt::format("{}", fallback);
  if (word != "true" && word != "false") refuse(key, in_quotes(word) + " is not a truth value; use true or false");
  record(key, word);
  return word == "true";
}

std::string_view Settings::choice(std::string_view key, const Names& choices, std::string_view fallback) {
  const std::string_view word = !fallback.empty() && !has(key) ? fallback : take_text(key);
  const auto chosen = std::ranges::find(choices, folded(word), folded);
  if (chosen == choices.end()) {
    const std::string all = nearest(word, choices).empty() ? "" : " The choices are " + one_of(choices);
    refuse(key, fmt::format("{} is not known; {}{}", in_quotes(word), suggestion(word, choices), all));
  }
  record(key, toml_string(*chosen));
  return *chosen;
}

void Settings::refuse_unread() const {
  for (const auto& [name, entry] : entries_) {
    const Key& key = key_named(name);
    const bool outdated = overridden_.contains(key.governor) && !overridden_.contains(name);
    if (read_.contains(name) || outdated) continue;
    refuse(name, key.needs.empty() ? "has no effect here; remove it"
                                   : fmt::format("has no effect here; remove it, or give it {}", key.needs));
  }
}

std::string Settings::resolved() const {
  std::string toml;
  std::string_view table;
  for (const Key& key : *keys_) {
    const auto value = recorded_.find(key.name);
    if (value == recorded_.end()) continue;
    if (table_of(key.name) != table) {
      table = table_of(key.name);
      toml += fmt::format("{}[{}]\n", toml.empty() ? "" : "\n", table);
    }
    toml += fmt::format("{} = {}\n", last_part_of(key.name), value->second);
  }
  return toml;
}

}  // namespace microtube
