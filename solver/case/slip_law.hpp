#pragma once

#include <cmath>
#include <numbers>

namespace microtube {

/// Kinetic theory's rarefaction parameter δ = pR/(μ √(2 R_gas T)), times the Knudsen number on the diameter.
constexpr double delta_times_knudsen = 1 / (4 * std::numbers::inv_sqrtpi);

/// The flow rate G_P of a long tube with a diffuse wall in free-molecular flow. Thermal creep's G_T is half of it.
constexpr double molecular_flow_rate = 8 * std::numbers::inv_sqrtpi / 3;

/// How a gas slips and creeps along a wall. The arguments may be plain or dual numbers.
struct SlipLaw {
  double coefficient = 0;     ///< The slip length over the mean free path, before any kinetic factor. Zero: no slip.
  bool kinetic = false;       ///< Whether `kinetic_factor` applies.
  double specular_share = 0;  ///< 1 minus the accommodation coefficient.
  double creep = 0;           ///< σ_T in u = σ_T (μ/ρT) dT/dx.
  double knudsen_scale = 1;   ///< The true Knudsen number over that of the gas as it is solved. See RarefiedGas.

  /// The factor on Maxwell's slip length with which Poiseuille flow carries what kinetic theory gives for a long tube
  /// at any Knudsen number: G_P = δ/4 + σ(δ). For a diffuse wall, σ is a fit to Sharipov and Seleznev, J. Phys. Chem.
  /// Ref. Data 27, 657 (1998), Table 7, between its exact limits, and gives G_P within 1 %.
  ///
  /// Maxwell's (2 - α)/α for partial accommodation is exact only in free-molecular flow. `excess` is by how much it
  /// overstates the slip elsewhere. It is fitted to the BGK model at α = 0.8 and 0.6, and tends to Loyalka's value.
  auto kinetic_factor(const auto& knudsen) const {
    using std::sqrt;
    const auto delta = delta_times_knudsen / (knudsen_scale * knudsen);
    const auto root = sqrt(delta);
    const auto diffuse = 1.018 + 0.4865 / (1 + 0.8 * root + 0.53 * delta);
    const auto excess = (0.85 * root + 0.119 * 1.7 * delta) / (1 + 0.35 * root + 1.7 * delta);
    return 2 * std::numbers::inv_sqrtpi * diffuse * (1 - specular_share * excess);
  }

  auto length(const auto& free_path, double diameter) const {
    return coefficient * (kinetic ? free_path * kinetic_factor(free_path / diameter) : free_path);
  }

  /// The effective σ_T at this Knudsen number. It limits the creep flow rate, G_T = σ_T/δ in the slip regime, to its
  /// free-molecular value G_P/2. With kinetic slip the two limits are blended smoothly. With Maxwell's slip, σ_T is
  /// almost unchanged up to Kn 0.1.
  auto creep_at(const auto& knudsen) const {
    using std::sqrt;
    const auto past = creep / (delta_times_knudsen * coefficient * molecular_flow_rate / 2) * knudsen_scale * knudsen;
    return creep * knudsen_scale / (kinetic ? 1 + past : sqrt(sqrt(1 + past * past * past * past)));
  }
};

}  // namespace microtube
