#include "fluid/gases/virial_gas.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "fluid/gases/kinetic_theory.hpp"

namespace microtube {
namespace {

constexpr double highest_virial_pressure = 10e6;

/// n + ω n_acentric is the factor of (Tc/T)^t.
struct GeneralisedTerm {
  double t, n, n_acentric;
};

/// B pc/(R Tc), from C. Tsonopoulos, AIChE J. 20, 263 (1974).
constexpr std::array<GeneralisedTerm, 5> tsonopoulos{
    {{0, 0.1445, 0.0637}, {1, -0.330, 0}, {2, -0.1385, 0.331}, {3, -0.0121, -0.423}, {8, -0.000607, -0.008}}};

/// C (pc/(R Tc))², from H. Orbey and J. H. Vera, AIChE J. 29, 107 (1983).
constexpr std::array<GeneralisedTerm, 5> orbey_vera{
    {{0, 0.01407, -0.02676}, {2.8, 0.02432, 0.0177}, {3, 0, 0.040}, {6, 0, -0.003}, {10.5, -0.00313, -0.00228}}};

/// The constants with which a group of unlike molecules enters a generalised correlation.
struct PseudoCritical {
  double temperature;
  double volume;  ///< R Tc/pc
  double acentric_factor;
};

/// The usual combining rules, with Chueh and Prausnitz's weakening of the attraction between unequal sizes.
PseudoCritical pair_constants(const GasConstants& a, const GasConstants& b) {
  const auto compressibility = [](const GasConstants& gas) {
    return gas.critical_pressure / (gas.critical_density * molar_gas_constant * gas.critical_temperature);
  };
  const double volume = std::pow((std::cbrt(1 / a.critical_density) + std::cbrt(1 / b.critical_density)) / 2, 3);
  const double weakening = 1 / (volume * std::sqrt(a.critical_density * b.critical_density));
  return {weakening * std::sqrt(a.critical_temperature * b.critical_temperature),
          2 * volume / (compressibility(a) + compressibility(b)), (a.acentric_factor + b.acentric_factor) / 2};
}

PseudoCritical triplet_constants(const GasConstants& a, const GasConstants& b, const GasConstants& c) {
  const PseudoCritical ab = pair_constants(a, b);
  const PseudoCritical ac = pair_constants(a, c);
  const PseudoCritical bc = pair_constants(b, c);
  return {std::cbrt(ab.temperature * ac.temperature * bc.temperature), std::cbrt(ab.volume * ac.volume * bc.volume),
          (ab.acentric_factor + ac.acentric_factor + bc.acentric_factor) / 3};
}

/// Sums αʳ = B ρ + C ρ²/2 as powers of the mixture's own δ and τ.
class VirialSum {
 public:
  VirialSum(double temperature, double molar_density) : temperature_(temperature), density_(molar_density) {}

  void add_like(const Component& part) {
    for (size_t k = 0; k < virial_terms.size(); ++k) {
      const auto [d, t] = virial_terms[k];
      add({d, t}, std::pow(part.fraction, d + 1) * part.gas->virial[k], part.gas->critical_temperature,
          1 / part.gas->critical_density);
    }
  }

  void add_unlike(int d, double share, std::span<const GeneralisedTerm> correlation, const PseudoCritical& group) {
    for (const auto& [t, n, n_acentric] : correlation)
      add({d, t}, share * (n + group.acentric_factor * n_acentric) / d, group.temperature, group.volume);
  }

  std::vector<PowerTerm> terms() const {
    std::vector<PowerTerm> all;
    all.reserve(factors_.size());
    for (const auto& [powers, n] : factors_) all.push_back({n, powers.first, powers.second});
    return all;
  }

 private:
  void add(const VirialTerm& term, double n, double temperature, double volume) {
    factors_[{term.d, term.t}] +=
        n * std::pow(density_ * volume, term.d) * std::pow(temperature / temperature_, term.t);
  }

  double temperature_, density_;
  std::map<std::pair<int, double>, double> factors_;
};

/// B = Σ x_i x_j B_ij and C = Σ x_i x_j x_k C_ijk are exact. Only the terms of unlike molecules are estimates.
std::vector<PowerTerm> residual_terms(const Composition& parts, double temperature, double molar_density) {
  VirialSum sum(temperature, molar_density);
  for (const Component& a : parts) {
    sum.add_like(a);
    for (const Component& b : parts) {
      const double pairs = a.fraction * b.fraction;
      if (a.gas != b.gas) sum.add_unlike(1, pairs, tsonopoulos, pair_constants(*a.gas, *b.gas));
      for (const Component& c : parts) {
        if (a.gas != b.gas || a.gas != c.gas)
          sum.add_unlike(2, pairs * c.fraction, orbey_vera, triplet_constants(*a.gas, *b.gas, *c.gas));
      }
    }
  }
  return sum.terms();
}

/// A mixture's critical constants are Kay's means. They only scale δ and τ, and set the range.
HelmholtzEquation virial_equation(const Composition& parts) {
  double volume = 0;
  for (const auto& [gas, fraction] : parts) volume += fraction / gas->critical_density;
  const double molar_mass = mean_of(parts, &GasConstants::molar_mass);
  const double Tc = mean_of(parts, &GasConstants::critical_temperature);
  HelmholtzEquation equation{.gas_constant = molar_gas_constant / molar_mass,
                             .critical_temperature = Tc,
                             .critical_density = molar_mass / volume,
                             .critical_pressure = mean_of(parts, &GasConstants::critical_pressure),
                             .ideal_logarithm = mean_of(parts, &GasConstants::classical_heat_capacity) - 1,
                             .powers = residual_terms(parts, Tc, 1 / volume)};
  for (const auto& [gas, fraction] : parts) {
    for (const auto& [n, theta] : gas->vibrations) equation.ideal_vibrations.push_back({fraction * n, theta / Tc});
  }
  return equation;
}

/// Over the liquid by Wagner's equation, and over the solid by that of Clausius and Clapeyron.
double vapour_pressure_of(const GasConstants& gas, double T) {
  const double of_liquid = std::max(T, gas.triple_temperature);
  const double reduced = of_liquid / gas.critical_temperature;
  const double x = 1 - reduced;
  const auto& [a, b, c, d] = gas.wagner;
  const double frost = gas.heat_of_sublimation / molar_gas_constant * (1 / of_liquid - 1 / T);
  return gas.critical_pressure * std::exp(x * (a + std::sqrt(x) * (b + c * x) + d * x * x * x * x) / reduced + frost);
}

/// By Raoult's law, for the components that are below their critical temperatures.
double raoult_dew_pressure(const Composition& parts, double T) {
  double sum = 0;
  for (const auto& [gas, fraction] : parts) {
    if (T < gas->critical_temperature) sum += fraction / std::max(vapour_pressure_of(*gas, T), 1e-300);
  }
  return sum > 0 ? 1 / sum : HUGE_VAL;
}

double hottest_gas(const Composition& parts) {
  double hottest = HUGE_VAL;
  for (const Component& part : parts) hottest = std::min(hottest, part.gas->highest_temperature);
  return hottest;
}

/// The range ends where the gas condenses at 0.1 Pa, far below the pressure of any flow that is a continuum.
double coldest_gas(const Composition& parts) {
  double cold = 15;
  double warm = hottest_gas(parts);
  for (int halving = 0; halving < 10; ++halving) {
    const double middle = std::round((cold + warm) / 2);
    (raoult_dew_pressure(parts, middle) < 0.1 ? cold : warm) = middle;
  }
  return cold;
}

}  // namespace

Substance virial_gas(const Composition& composition) {
  Substance gas{.equation = virial_equation(composition),
                .transport = KineticTheory(composition),
                .lowest_temperature = coldest_gas(composition),
                .highest_temperature = hottest_gas(composition),
                .highest_pressure = highest_virial_pressure,
                .freezes_below_range = false};
  const double Tc = gas.equation.critical_temperature;
  const double pc = gas.equation.critical_pressure;
  gas.gas_only = {
      .dew_pressure = [composition](double T) { return raoult_dew_pressure(composition, T); },
      .densest =
          [=](double T) { return std::min(pc * (0.55 + 1.5 * std::max(T / Tc - 1, 0.0)), highest_virial_pressure); },
      .is_mixture = composition.size() > 1};
  return gas;
}

// The thresholds and the errors come from comparisons with the reference equations, which docs/fluids.md lists.
std::optional<std::string> virial_gas_doubt(const Substance& gas, const ThermodynamicState& state) {
  const auto real = gas.equation.solve(state.pressure, state.temperature, Phase::gas);
  const auto ideal = gas.equation.solve(1e-6 * state.pressure, state.temperature, Phase::gas);
  if (!real || !ideal || !gas.gas_only) return std::nullopt;
  const bool dense = real->delta > 0.15;
  if (gas.gas_only->is_mixture) {
    if (!dense && real->properties.cp < 1.05 * ideal->properties.cp) return std::nullopt;
    return "is far from an ideal gas, and the forces between its unlike molecules are estimates: its density may be "
           "off by 2 %, and its c_p and conductivity by 15 %";
  }
  const double saturation = state.pressure / gas.gas_only->dew_pressure(state.temperature);
  if (saturation < 0.75 && (!dense || (state.pressure < 2.001e6 && saturation < 0.5))) return std::nullopt;
  return "is near the end of the built-in model's range: its c_p may be off by 7 %, and its conductivity by 12 %; "
         "fluid.coolprop has the reference equations";
}

}  // namespace microtube
