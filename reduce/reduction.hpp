#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "post/correlations/correlations.hpp"
#include "reduce/rig.hpp"

/// From measurements to f and Nu. docs/reduce.md lists each method's readings and results.
namespace microtube {

enum class ReductionMethod { friction, lmtd, wilson, enthalpy, inverse_nu };

struct UncertainValue {
  std::string_view name;
  double value = 0;        ///< NaN where this run does not define it.
  double uncertainty = 0;  ///< At the confidence of those it came from.
};

/// What one run gave.
struct Reduced {
  std::vector<UncertainValue> results;
  FlowConditions conditions;          ///< For the correlations.
  std::vector<std::string> warnings;  ///< Each is "topic: explanation".
  std::string fault;                  ///< Why the run gave no results; empty if it did.

  /// Throws InputError with the fault if there is one, and std::out_of_range for an unknown name.
  const UncertainValue& operator[](std::string_view name) const;
};

struct ReductionInfo {
  ReductionMethod method;
  std::string_view name;
  Correlation::Gives compares;
  std::vector<std::vector<Reading>> needs;  ///< One reading of each group.
  std::vector<Reading> may_use;
};

const std::vector<ReductionInfo>& reduction_methods();
const ReductionInfo& info_of(ReductionMethod method);

/// Every reading, under its name in `Readings`.
struct NamedReading {
  std::string_view name;
  Reading reading;
};
std::span<const NamedReading> all_readings();
std::string_view name_of(Reading reading);

/// One result a run, with Kline and McClintock's uncertainties. A bad run gets a fault, and the others are reduced.
std::vector<Reduced> reduce(ReductionMethod method, const Rig& rig, const std::vector<Measurement>& runs);

/// One run, by any method but `wilson`.
Reduced reduce(ReductionMethod method, const Rig& rig, const Readings& readings, const Readings& uncertainty = {});

}  // namespace microtube
