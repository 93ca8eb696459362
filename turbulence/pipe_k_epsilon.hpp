#pragma once

#include "turbulence/k_epsilon.hpp"

namespace microtube {

/// The closure of "auto": Abe, Kondoh and Nagano's (1994) form, calibrated for ducts. ψ is ε.
///
/// k and ε are those of the turbulent phase, which fills a fraction of the time that turbulence/transition.hpp gives.
/// scripts/calibration/fit.py yields the constants, and docs/closures.md says from which data.
struct PipeKEpsilon : KEpsilon {
  static constexpr std::string_view name = "pipe-k-epsilon";
  static constexpr ClosureTraits traits{.takes_roughness = true,
                                        .fixes_first_cell = true,
                                        .intermittent = true,
                                        .semi_local = 0.96,
                                        .turbulent_prandtl = varying_prandtl,
                                        .lowest_prandtl = 0.004,
                                        .highest_prandtl = 1000};

  static constexpr double C_1 = 1.5, C_2 = 1.9;
  static constexpr double sigma_k = 1.335, sigma_epsilon = 1.183;
  static constexpr double A_mu = 18.42, B_mu = 21.6, R_mu = 54.73, A_2 = 6.509, D_mu = 0.4174, Re_mu = 4124;
  /// On a rough wall, each effect has its origin this many grain heights below the surface.
  static constexpr double log_origin = 0.06361, viscous_origin = 0.05001, damping_origin = 0.5902,
                          damping_onset = 5.052;
  static constexpr double rough_factor = 4.544, rough_offset = 8.224, rough_onset = 19.41;

  struct Constants {
    double C_1, C_2, sigma_k, sigma_epsilon;
  };

  /// The constants for ducts would make a free jet's potential core 50 % too long, so the outlet reservoir uses the
  /// standard ones.
  static Constants constants(const auto& at) {
    if (at.in_free_jet()) return {KEpsilon::C_1, KEpsilon::C_2, KEpsilon::sigma_k, KEpsilon::sigma_epsilon};
    return {C_1, C_2, sigma_k, sigma_epsilon};
  }

  /// y*, the wall distance in Kolmogorov lengths. Roughness adds to it once the grains protrude from the viscous
  /// sublayer.
  static auto wall_units(const auto& at) {
    const auto per_length = sqrt(sqrt(at.psi() * cube(at.rho() / at.mu())));
    const auto grains = at.roughness() * per_length;
    return at.wall_distance() * per_length + damping_origin * square(grains) / (grains + damping_onset);
  }

  /// What ε tends to where viscosity alone carries k to the wall.
  static auto viscous_dissipation(const auto& at) {
    return 2 * at.mu() * at.k() / (at.rho() * square(at.wall_distance() + viscous_origin * at.roughness()));
  }

  /// At low Re the pressure gradient thickens the sublayer.
  static auto eddy_viscosity(const auto& at) {
    const auto sublayer = A_mu * (1 + D_mu / (1 + square(at.bulk_reynolds() / Re_mu)));
    const auto R_T = turbulence_reynolds(at);
    return C_mu * at.mu() * square(1 - exp(-wall_units(at) / sublayer)) *
           (R_T + B_mu * sqrt(sqrt(R_T)) * exp(-square(R_T / R_mu)));
  }

  static auto transport(const auto& at) {
    const auto mu_t = eddy_viscosity(at);
    const Constants own = constants(at);
    return Diffusivities{mu_t, at.mu() + mu_t / own.sigma_k, at.mu() + mu_t / own.sigma_epsilon};
  }

  /// No k crosses a wall, smooth or rough.
  static auto wall_transport(const auto& at) { return Diffusivities{eddy_viscosity(at), at.zero(), at.mu()}; }

  /// The turbulent phase carries the mean shear stress with its own, higher viscosity, so its shear rate is below the
  /// mean. In the sublayer, the destruction term acts only on the part of ε above its viscous limit, as in Hanjalić and
  /// Launder (1976). With the damping function of Abe et al. instead, ε at the wall falls to zero below Re 5000, and
  /// there is no solution.
  static auto sources(const auto& at) {
    const auto own_shear = (at.mu() + at.turbulent_fraction() * at.mu_t()) / (at.mu() + at.mu_t());
    const auto P_k = square(own_shear) * shear_production(at) + compression_production(at);
    const auto decaying = at.psi() - viscous_dissipation(at) * exp(-square(wall_units(at) / A_2));
    const Constants own = constants(at);
    return PerVariable{P_k - at.rho() * at.psi(), at.psi() / at.k() * (own.C_1 * P_k - own.C_2 * at.rho() * decaying)};
  }

  /// The limit at a smooth wall, and the logarithmic layer's C_μ^¾ k^1.5 / κy at a rough one.
  static auto first_cell_scale(const auto& at) {
    return viscous_dissipation(at) + 0.4 * at.k() * sqrt(at.k()) / (at.wall_distance() + log_origin * at.roughness());
  }

  static auto wall_values(const auto& wall) {
    const auto first = wall.first_cell();
    const double origin = viscous_origin * wall.roughness();
    return PerVariable{first.k() * (origin * origin / (origin * origin + square(first.wall_distance()))), first.psi()};
  }

  /// The extra thermal resistance of a rough wall, in units of T+. It has the form of Bhatti and Shah's law (1987).
  static auto rough_wall_resistance(const auto& k_s, const auto& prandtl, const auto& /*eddy_share*/) {
    return max(rough_factor * exp(0.2 * log(k_s)) * sqrt(prandtl) - rough_offset, 0.0) /
           (1 + square(rough_onset / k_s));
  }

  static auto dissipation(const auto& at) { return at.psi(); }
};

}  // namespace microtube
