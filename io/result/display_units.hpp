#pragma once

#include <string>
#include <string_view>

#include "solver/case/case.hpp"

namespace microtube {

/// Writes values for a person: in the unit that the case was written in, or else with a prefix that suits their size.
/// A measure is one of `Case::written_units`, or the name of another Quantity. One that is not known has no unit.
class DisplayUnits {
 public:
  explicit DisplayUnits(const Case& problem) : written_(problem.written_units) {}

  /// It has at least `digits` significant digits, and enough to show two digits of its distance from `other`.
  std::string text(double value, std::string_view measure, int digits, std::optional<double> other = {}) const;

  /// Of two pressures or temperatures, in which a gauge's or a scale's zero cancels.
  std::string difference_text(double value, std::string_view measure, int digits) const;

 private:
  WrittenUnit unit_for(double value, std::string_view measure) const;

  decltype(Case::written_units) written_;
};

}  // namespace microtube
