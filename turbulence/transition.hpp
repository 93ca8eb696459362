#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace microtube {

/// In a duct, turbulence sets in as puffs whose share of the time depends on the local Reynolds number.
class Transition {
 public:
  /// Where puffs first sustain themselves: Avila et al., Science 333, 192 (2011).
  static constexpr double smooth_onset = 2040;

  /// Roughness lowers the onset, by Samoilenko's law in Idelchik's handbook, and hardly moves the end of transition.
  /// A given onset moves both in proportion.
  Transition(std::optional<double> onset, double relative_roughness) {
    const double natural = std::min(smooth_onset, 754 * std::exp(0.0065 / std::max(relative_roughness, 1e-3)));
    onset_ = onset.value_or(natural);
    end_ = (1 + width) * smooth_onset * onset_ / natural;
  }

  double onset() const { return onset_; }
  double end() const { return end_; }

  /// The intermittency. It rises steeply from the onset, where its kink is rounded, and levels off at the end of
  /// transition.
  double fraction(double reynolds) const { return 1 - std::pow(1 - rounded(progress(reynolds)), 2); }
  double fraction_per_reynolds(double reynolds) const {
    const double t = progress(reynolds);
    return 2 * (1 - rounded(t)) * t / (std::hypot(t, corner) * (std::hypot(1, corner) - corner) * (end_ - onset_));
  }

 private:
  static constexpr double width = 0.6421;  ///< From scripts/calibration/fit.py.
  static constexpr double corner = 0.05;

  static double rounded(double t) { return (std::hypot(t, corner) - corner) / (std::hypot(1, corner) - corner); }
  double progress(double reynolds) const { return std::clamp((reynolds - onset_) / (end_ - onset_), 0.0, 1.0); }

  double onset_, end_;
};

}  // namespace microtube
