#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/units.hpp"

namespace microtube {

/// The SI values that a key may have.
struct Bounds {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();
  bool excludes_lowest = false;

  /// Throws InputError, saying what is allowed.
  double check(double value) const;
};

constexpr Bounds positive{.lowest = 0, .excludes_lowest = true};
constexpr Bounds not_negative{.lowest = 0};

/// One key that a file may hold.
struct Key {
  std::string_view name;  ///< "table.key"
  Quantity quantity = quantity::number;
  Bounds bounds;
  std::string_view needs;     ///< When it has an effect, if not always: completes "give it ...".
  std::string_view governor;  ///< The key that decides this. Overriding that one drops this from the file if need be.
  std::string_view alias;     ///< Another name for the same key.
};

using Keys = std::vector<Key>;

/// The key of this name or alias in any letter case, or null.
const Key* find_key(const Keys& keys, std::string_view name);

/// Why this is no key, and what may have been meant.
std::string unknown_key_message(const Keys& keys, std::string_view name, bool is_table = false);

/// Whether `name` is `scope` itself or lies in that table.
bool lies_within(std::string_view name, std::string_view scope);

std::string_view table_of(std::string_view name);
std::string_view last_part_of(std::string_view name);

}  // namespace microtube
