#pragma once

#include "turbulence/closure.hpp"

namespace microtube {

/// What the low-Reynolds-number k-ε closures share. The constants are equation 13 of Hong et al. (2012).
struct KEpsilon {
  static constexpr double sigma_k = 1.0;
  static constexpr double sigma_epsilon = 1.3;
  static constexpr double C_1 = 1.44;
  static constexpr double C_2 = 1.92;

  static double scale_from(double /*k*/, double epsilon) { return epsilon; }

  /// R_T, equation 15.
  static auto turbulence_reynolds(const auto& at) { return at.rho() * square(at.k()) / (at.mu() * at.psi()); }

  /// In decaying turbulence, damping the destruction of ε would let ε drive k through zero. This factor switches the
  /// damping off where ε/k exceeds the sum of the viscous, strain and mean-flow rates. Below that sum it is exactly 1,
  /// so sustained turbulence is not affected.
  static auto realisable(const auto& at) {
    const auto fastest =
        2 * at.mu() / (at.rho() * square(at.wall_distance())) + sqrt(at.strain_squared()) + at.flow_rate();
    return 1 / (1 + square(max(at.psi() / (at.k() * fastest) - 1, 0.0) / 2));
  }

  /// Equation 12, and the diffusivities of equations 9 and 10.
  static auto damped_transport(const auto& at, const auto& f_mu) {
    const auto mu_t = C_mu * f_mu * at.mu() * turbulence_reynolds(at);
    return Diffusivities{mu_t, at.mu() + mu_t / sigma_k, at.mu() + mu_t / sigma_epsilon};
  }

  /// k grows as y², so none diffuses into the wall. A zero diffusivity imposes this exactly, whereas the discrete
  /// gradient k₁/y₁ would be only of first order.
  static auto wall_transport(const auto& at) { return Diffusivities{at.zero(), at.zero(), at.mu()}; }
};

}  // namespace microtube
