#pragma once

namespace microtube {

/// 1/Pr_t by Kays and Crawford, Convective Heat and Mass Transfer (1993), from the eddies' Péclet number Pr μ_t/μ.
/// Small eddies lose their heat by conduction on the way, so Pr_t rises from 0.85 to twice that.
auto per_kays_crawford_prandtl(const auto& peclet) {
  constexpr double far = 0.85;
  constexpr double root_far = 0.9219544457292887;
  const auto w = 0.3 * root_far * peclet + 1e-30;
  const auto z = 1 / w;
  // For large w the closed form loses digits by cancellation, and the series is accurate to round-off.
  const auto series = 0.5 - z * (1.0 / 6 - z * (1.0 / 24 - z * (1.0 / 120 - z / 720)));
  return (0.5 + select(w.value > 50, series, w - square(w) * (1 - exp(-z)))) / far;
}

}  // namespace microtube
