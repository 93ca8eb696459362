#pragma once

#include <numbers>

#include "turbulence/closure.hpp"

namespace microtube {

/// The k-ω SST closure of Menter, Kuntz and Langtry, Turbulence, Heat and Mass Transfer 4, 625 (2003). ψ is ω.
struct ShearStressTransport {
  static constexpr std::string_view name = "sst";
  static constexpr ClosureTraits traits{.takes_roughness = true, .first_order_at_walls = true};

  struct Blended {
    double inner, outer;
    auto operator()(const auto& F_1) const { return outer + (inner - outer) * F_1; }
  };
  static constexpr Blended sigma_k{0.85, 1.0};
  static constexpr Blended sigma_omega{0.5, 0.856};
  static constexpr Blended beta{0.075, 0.0828};
  static constexpr Blended gamma{5.0 / 9, 0.44};
  static constexpr double a_1 = 0.31;

  static double scale_from(double k, double epsilon) { return epsilon / (C_mu * k); }
  static auto dissipation(const auto& at) { return C_mu * at.k() * at.psi(); }

  static auto cross_diffusion(const auto& at) {
    return 2 * sigma_omega.outer * at.rho() / at.psi() * at.grad_k_dot_grad_psi();
  }
  static auto eddy_size(const auto& at) { return sqrt(at.k()) / (C_mu * at.psi() * at.wall_distance()); }
  static auto sublayer_size(const auto& at) {
    return 500 * at.mu() / (at.rho() * at.psi() * square(at.wall_distance()));
  }

  static auto F_1(const auto& at) {
    const auto free_stream =
        4 * sigma_omega.outer * at.rho() * at.k() / (max(cross_diffusion(at), 1e-10) * square(at.wall_distance()));
    return tanh(square(square(min(max(eddy_size(at), sublayer_size(at)), free_stream))));
  }
  static auto F_2(const auto& at) { return tanh(square(max(2 * eddy_size(at), sublayer_size(at)))); }

  static auto blended_transport(const auto& at, const auto& mu_t, const auto& blend) {
    return Diffusivities{mu_t, at.mu() + sigma_k(blend) * mu_t, at.mu() + sigma_omega(blend) * mu_t};
  }

  static auto transport(const auto& at) {
    const auto mu_t = a_1 * at.rho() * at.k() / max(a_1 * at.psi(), sqrt(at.strain_squared()) * F_2(at));
    return blended_transport(at, mu_t, F_1(at));
  }

  static auto wall_transport(const auto& at) { return blended_transport(at, at.rho() * at.k() / at.psi(), 1.0); }

  /// Negative cross-diffusion is dropped. Developed flow has it only where F_1 = 1, and at a front of transition it
  /// would drive ω to zero.
  static auto sources(const auto& at) {
    const auto blend = F_1(at);
    const auto destruction = at.rho() * dissipation(at);
    const auto P_k = min(production(at), 10 * destruction);
    // In a supersonic expansion P_k is negative, and over a limited μ_t it would drive ω through zero.
    const auto P_omega = max(at.rho() * P_k / at.mu_t(), -2 * at.rho() * at.psi() * max(at.dilatation(), 0.0));
    return PerVariable{P_k - destruction, gamma(blend) * P_omega - beta(blend) * at.rho() * square(at.psi()) +
                                              (1 - blend) * max(cross_diffusion(at), 0.0)};
  }

  /// The extra thermal resistance of a rough wall, in units of T+: that of Dipprey and Sabersky's (1963) rough
  /// sublayer, minus the part that the Reynolds analogy already gives.
  static auto rough_wall_resistance(const auto& k_s, const auto& prandtl, const auto& eddy_share) {
    return eddy_share * max(5.19 * exp(0.2 * log(k_s) + 0.44 * log(prandtl)) - traits.turbulent_prandtl * 8.48, 0.0);
  }

  /// Aupoix, J. Fluids Eng. 137, 021202 (2015): the wall values that give Colebrook's shift of the velocity profile.
  /// As the roughness vanishes, ω rises until it meets Menter's smooth-wall value.
  static auto wall_values(const auto& wall) {
    const auto u_tau = wall.friction_velocity();
    const auto k_s = wall.roughness() * u_tau / wall.nu() + 1e-9;
    const auto onset = tanh(k_s / 125);
    const auto k_plus = max(tanh((log(k_s / 30) / std::numbers::ln10 + 1 - onset) * onset), 0.0) / 0.3;
    const auto omega_plus = 300 / (square(k_s) * tanh(3.75 / k_s)) + 191 / k_s * (1 - exp(-k_s / 250));
    const auto smooth = 60 * wall.nu() / (beta.inner * square(wall.first_cell().wall_distance()));
    const auto rough = omega_plus * square(u_tau) / wall.nu() + wall.first_cell().flow_rate();
    return PerVariable{k_plus * square(u_tau), wall.roughness() > 0 ? min(rough, smooth) : 0 * rough + smooth};
  }
};

}  // namespace microtube
