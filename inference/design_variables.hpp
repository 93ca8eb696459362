#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "inference/flow_by_volume.hpp"
#include "inference/open_case.hpp"
#include "post/summary.hpp"

/// The unknowns and the targets of a design, as the optimiser sees them. Most laws of a tube are close to power laws,
/// which are straight lines between logarithms, so that Newton's first step lands close from any start.
namespace microtube {

/// Maps a quantity to a coordinate that is zero at a reference value: the logarithm of its distance from an origin, or
/// else the quantity itself in units of a scale.
class Coordinate {
 public:
  static Coordinate logarithmic(double reference, double origin) { return {reference, reference - origin, true}; }
  static Coordinate linear(double reference, double scale) { return {reference, scale, false}; }

  /// Minus infinity at the origin and beyond it.
  double of(double value) const;
  double value_at(double coordinate) const;
  /// The derivative of the value by the coordinate.
  double rate_at(double value) const { return is_logarithmic_ ? value - reference_ + scale_ : scale_; }

 private:
  Coordinate(double reference, double scale, bool is_logarithmic)
      : reference_(reference), scale_(scale), is_logarithmic_(is_logarithmic) {}

  double reference_, scale_;
  bool is_logarithmic_;
};

struct DesignUnknown {
  const Key* key = nullptr;
  Bounds bounds;
  Coordinate coordinate;           ///< Zero at the start.
  double lowest = 0, highest = 0;  ///< Of the coordinate.

  double value_at(double x) const;
};

struct DesignTarget {
  std::string_view name;
  double value = 0;
  WrittenUnit unit;  ///< As it was typed.
  FlowByVolume volume;

  /// The result of a run of this case, in terms that can be compared with `value`.
  double result_of(const Summary& summary, const LoadedCase& loaded) const {
    return summary.number(name) / volume.growth(loaded);
  }

  /// Zero at the target. The result is `start` where the search begins.
  Coordinate coordinate(double start, const Case& problem) const;
  /// In the target's unit.
  std::string text(double result) const;
};

/// From "KEY" or "KEY=LOW:HIGH" each. These throw InputError.
std::vector<DesignUnknown> read_unknowns(const std::vector<std::string>& free, const LoadedCase& loaded);

/// From "RESULT=VALUE" each.
std::vector<DesignTarget> read_targets(const std::vector<std::string>& targets, const LoadedCase& loaded);

}  // namespace microtube
