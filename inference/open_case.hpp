#pragma once

#include <string>
#include <vector>

#include "io/case/case_file.hpp"

namespace microtube {

/// A case whose keys can still be changed: a file over `case_keys()`, and the overrides so far.
struct OpenCase {
  Settings file;
  std::vector<Override> overrides;

  static OpenCase read(const std::filesystem::path& path, std::vector<Override> overrides);

  /// A change replaces the earlier overrides that it contradicts.
  OpenCase with(const Override& change) const;
  OpenCase with(const Key& key, double value) const;
  LoadedCase load() const { return resolve_case(file, overrides); }
};

/// A key that describes the tube or its conditions by one number. Throws InputError for any other.
const Key& continuous_key(std::string_view name);

/// A key whose value is sought.
struct FreeKey {
  const Key* key = nullptr;
  Bounds bounds;
};

/// From "KEY" or "KEY=LOW:HIGH".
FreeKey read_free_key(std::string_view text, const LoadedCase& loaded);

/// The lowest value that a search may give the key.
double least_size(const Key& key, const LoadedCase& loaded);

/// In SI, also where it is the default. Throws InputError if the case has no such number.
double value_of(const Key& key, const LoadedCase& loaded);

/// A change over which the results change markedly.
double typical_change(const Key& key, const LoadedCase& loaded);

/// The key that gives this result its value, if the case has one.
std::optional<std::string> key_that_prescribes(std::string_view result, const LoadedCase& loaded);

/// Of "2 %" or "5 um", in SI, as a difference about `value`.
double parse_uncertainty(std::string_view text, const Quantity& quantity, double value, const UnitContext& context);

/// That in which the case reads flows by volume and gauge pressures.
UnitContext unit_context(const LoadedCase& loaded);

}  // namespace microtube
