#pragma once

#include <map>
#include <string>
#include <string_view>

#include "io/settings/settings.hpp"
#include "solver/case/case.hpp"

namespace microtube {

/// Finds the units that a case was written in, so that its results can be shown in them.
class WrittenUnits {
 public:
  /// Call before and after the overrides, so that a bare number among them leaves the file's unit in place.
  void note(const Settings& settings);

  /// For `Case::written_units`.
  decltype(Case::written_units) resolve(const Case& problem, const UnitReferences& references) const;

 private:
  std::map<std::string_view, std::string> names_;  ///< By what they measure.
};

}  // namespace microtube
