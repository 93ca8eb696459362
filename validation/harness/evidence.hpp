#pragma once

#include <functional>
#include <limits>
#include <span>

#include "reduce/reduction.hpp"
#include "validation/harness/report.hpp"

/// What the studies of rigs share: ranges over many runs, curves, and a run as its instruments would read it.
namespace microtube {

/// The least and the greatest of some values. An undefined one makes both undefined, so that no check passes over it.
struct Extremes {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value);
  static Extremes of(std::span<const double> values);
  /// "LOW to HIGH"
  std::string text(int decimals) const;
};

/// Two checks, of the lowest and of the highest.
void require_all(Report& report, const std::string& name, const Extremes& computed, const Expected& expected,
                 const std::string& source);
void compare_all(Report& report, const std::string& name, const Extremes& computed, const Expected& expected,
                 const std::string& source);

/// A known disagreement: it is compared with what is `expected`, and required to stay within its `bound`. A bound is
/// set from the disagreement as it was found, so it shows no agreement, and only keeps the model from getting worse.
void bound_disagreement(Report& report, const std::string& name, const Extremes& computed, const Expected& expected,
                        const Expected& bound, const std::string& source);

/// Solves, and requires that mass, and energy over fluid and wall, close to 1e-8 in each run of this group.
std::vector<Results> solve_balanced(Report& report, const std::string& group, const std::vector<Request>& requests);

double percent_off(double value, double reference);

using SectionQuantity = double (*)(const Section&);

/// At a share of the tube's length.
double value_at(const Results& run, double share, SectionQuantity quantity);
double mean_along(const Results& run, SectionQuantity quantity);
/// The length's mean of the bore's local Nu, which is what a log-mean difference measures and correlations give.
double mean_nusselt(const Results& run);

/// Against x in millimetres.
Figure::Series profile_along(std::string label, const Results& run,
                             const std::function<double(const Section&)>& quantity);
/// A dashed curve of a law, at points in geometric progression.
Figure::Series law_curve(std::string label, double from, double to, const std::function<double(double)>& law);
Figure::Series point_series(std::string label);

/// These columns of a shipped table of measurements.
std::vector<Readings> published_runs(const std::string& path, const std::vector<Reading>& readings);

/// NaN if the reduction refused the run.
double result_or_undefined(const Reduced& reduced, std::string_view name);

Rig rig_of(const Case& problem);
/// The flow rate, and the states at rest before and behind the tube.
Readings plenum_readings(const Results& run);
/// Those with the power, and the outer wall's temperatures at the heater's middle, at its end, and behind it.
Readings heater_readings(const Results& run, const Rig& rig);

}  // namespace microtube
