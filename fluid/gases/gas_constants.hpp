#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

namespace microtube {

constexpr double molar_gas_constant = 8.314462618;

/// A viscosity or a conductivity, in SI.
struct TransportLaw {
  double coldest = 0;              ///< Below this temperature the dilute gas follows a power of T.
  std::array<double, 5> dilute{};  ///< The logarithm of the dilute gas's value, in powers of ln(T / 300 K).
  std::array<double, 3> excess{};  ///< The rise with density: the factors of δ, δτ³ and δ².
};

/// One gas of the general model, per mole and in SI. δ = ρ/ρc and τ = Tc/T.
struct GasConstants {
  std::string_view name, formula;
  double molar_mass = 0;
  double critical_temperature = 0;
  double critical_pressure = 0;
  double critical_density = 0;
  double acentric_factor = 0;
  double highest_temperature = 0;

  double classical_heat_capacity = 0;             ///< The ideal gas's c_p/R without its Einstein terms.
  std::vector<std::array<double, 2>> vibrations;  ///< The weight and the temperature of each Einstein term.
  std::array<double, 10> virial{};                ///< The factors of `virial_terms` in αʳ.

  std::array<double, 4> wagner{};  ///< (T/Tc) ln(p/pc), in the powers 1, 1.5, 2.5 and 5 of 1 - T/Tc.
  double triple_temperature = 0;
  double heat_of_sublimation = 0;

  TransportLaw viscosity, conductivity;
};

/// δ^d τ^t. Those with d = 1 make the second virial coefficient, and those with d = 2 the third.
struct VirialTerm {
  int d;
  double t;
};
constexpr std::array<VirialTerm, 10> virial_terms{
    {{1, 0}, {1, 0.5}, {1, 1}, {1, 2}, {1, 4}, {1, 8}, {2, 0}, {2, 1}, {2, 3}, {2, 8}}};

std::span<const GasConstants> gas_table();

struct Component {
  const GasConstants* gas = nullptr;
  double fraction = 0;  ///< By mole.
};

/// The fractions are above zero, and add up to one.
using Composition = std::vector<Component>;

/// The mean of a constant, by mole.
double mean_of(const Composition& composition, double GasConstants::*constant);

}  // namespace microtube
