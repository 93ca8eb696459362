#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "io/settings/entries.hpp"
#include "io/settings/keys.hpp"
#include "io/text/text.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {

constexpr size_t toml_byte_limit = 16 * mebibyte;

/// A value that goes before the file's.
struct Override {
  std::string key, value;
  std::string where = "--set";  ///< For messages.
};

/// From "KEY=VALUE".
Override parse_override(std::string_view text, std::string_view option = "--set");

/// The keys of one TOML file. Reading a key converts it to SI, checks it against its `Key`, and records it, with its
/// default if it is absent. Every InputError names the file and line, or the option, that the value came from.
class Settings {
 public:
  /// Refuses unknown keys. `keys` must outlive this object. Paths in the text are relative to `base`.
  Settings(const Keys& keys, std::string_view text, std::string_view origin, std::filesystem::path base);

  /// Returns the key's proper name.
  std::string_view set(const Override& change);
  /// Forgets what the file gave for a key or a table, but no override.
  void drop_from_file(std::string_view scope);
  /// Forgets the overrides too.
  void drop(std::string_view scope);

  /// Whether a key, or any key of a table, is given.
  bool has(std::string_view scope) const { return first_within(scope) != nullptr; }
  /// For a name that is both a key and a table.
  bool has_key(std::string_view key) const { return entries_.contains(key); }
  /// The value as it was typed, or null. Looking at it does not count as reading the key.
  const Value* peek(std::string_view key) const { return has_key(key) ? &entries_.find(key)->second.value : nullptr; }
  bool has_in_file(std::string_view key) const { return has(key) && !overridden_.contains(key); }

  /// Which one of some keys or tables is given; empty if none. Refuses two.
  std::string_view at_most_one(const Names& scopes) const;
  std::string_view exactly_one(const Names& scopes) const;

  /// Reads [units]. Gauge pressures can be read from then on.
  void read_references();
  const UnitReferences& references() const { return references_; }

  /// Without a fallback, the key is required.
  double number(std::string_view key, std::optional<double> fallback = std::nullopt, const UnitContext& context = {});
  std::optional<double> optional_number(std::string_view key);
  long whole_number(std::string_view key, std::optional<long> fallback = std::nullopt);
  bool flag(std::string_view key, bool fallback);
  std::string_view choice(std::string_view key, const Names& choices, std::string_view fallback = {});

  /// For values of other shapes: take one, convert its parts, and record the result as TOML.
  const Value& take(std::string_view key);
  const std::string& take_text(std::string_view key);
  double to_number(std::string_view key, const Value& value, const UnitContext& context = {}) const;
  std::filesystem::path to_path(std::string_view key, const Value& value) const;
  void record(std::string_view key, std::string toml);

  /// Throws "WHERE: KEY: CAUSE".
  [[noreturn]] void refuse(std::string_view scope, std::string_view cause) const;
  /// "KEY (WHERE)", to name a second key in a message.
  std::string cite(std::string_view scope) const;

  /// Calls `read`, and gives any InputError from it the place of this key.
  template <class Read>
  auto at_key(std::string_view key, Read read) const {
    try {
      return read();
    } catch (const InputError& error) {
      refuse(key, error.what());
    }
  }

  /// Call last: a key that nothing has read would have no effect.
  void refuse_unread() const;

  /// All that was recorded, as TOML and by key.
  std::string resolved() const;
  const std::map<std::string_view, std::string>& recorded() const { return recorded_; }

 private:
  const Key& key_named(std::string_view name) const;
  const Entry* first_within(std::string_view scope) const;
  std::string where(std::string_view scope) const;

  const Keys* keys_;
  std::string origin_;
  std::filesystem::path base_;
  std::map<std::string_view, Entry> entries_;
  std::map<std::string_view, std::string> empty_tables_;  ///< Each one's place.
  UnitReferences references_;
  std::set<std::string_view> overridden_, read_;
  std::map<std::string_view, std::string> recorded_;
};

}  // namespace microtube
