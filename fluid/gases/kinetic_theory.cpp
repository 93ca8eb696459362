#include "fluid/gases/kinetic_theory.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {
namespace {

/// The ratios of collision integrals A* and B*, which are near 1.1 for all gases and temperatures.
constexpr double a_star = 1.1;
constexpr double b_star = 1.1;

double dilute_value(const TransportLaw& law, double T) {
  const double x = std::log(std::max(T, law.coldest) / 300);
  const auto& [a, b, c, d, e] = law.dilute;
  const double slope = b + x * (2 * c + x * (3 * d + x * 4 * e));
  return std::exp(a + x * (b + x * (c + x * (d + x * e))) + slope * (std::log(T / 300) - x));
}

double excess_value(const TransportLaw& law, const HelmholtzState& state) {
  return state.delta * (law.excess[0] + law.excess[1] * std::pow(state.tau, 3) + law.excess[2] * state.delta);
}

/// Ω(2,2) of the Lennard-Jones potential by Neufeld, Janzen and Aziz (1972), with Chung's well depth of Tc/1.2593.
double collision_integral(double T, double critical_temperature) {
  const double t = 1.2593 * T / critical_temperature;
  return 1.16145 * std::pow(t, -0.14874) + 0.52487 * std::exp(-0.7732 * t) + 2.16178 * std::exp(-2.43787 * t);
}

/// The part of the conductivity that translation carries.
double monatomic_conductivity(double viscosity, double molar_mass) {
  return 3.75 * molar_gas_constant * viscosity / molar_mass;
}

/// A component at one temperature.
struct Species {
  double x, mass, critical_temperature, viscosity, conductivity;
  double diameter;  ///< That which gives its viscosity, on an arbitrary scale.
};

Species species_at(const Component& part, double T) {
  const GasConstants& gas = *part.gas;
  const double viscosity = dilute_value(gas.viscosity, T);
  const double area = std::sqrt(gas.molar_mass) / (viscosity * collision_integral(T, gas.critical_temperature));
  return {part.fraction,  gas.molar_mass, gas.critical_temperature, viscosity, dilute_value(gas.conductivity, T),
          std::sqrt(area)};
}

/// The pure gas whose molecules collide as those of a pair do, by the rules of Lorentz and Berthelot.
struct Interaction {
  double mass, viscosity;

  Interaction(const Species& a, const Species& b, double T)
      : mass(2 * a.mass * b.mass / (a.mass + b.mass)),
        viscosity(std::sqrt(mass) / std::pow((a.diameter + b.diameter) / 2, 2) /
                  collision_integral(T, std::sqrt(a.critical_temperature * b.critical_temperature))) {}
};

/// What collisions with another species add to a row of a Chapman-Enskog matrix, over x_i x_k.
struct Coupling {
  double diagonal, off_diagonal;
};

Coupling viscous_coupling(const Species& a, const Species& b, double T) {
  const Interaction pair(a, b, T);
  const double factor = pair.mass / ((a.mass + b.mass) * pair.viscosity);
  return {factor * (5 / (3 * a_star) + b.mass / a.mass), -factor * (5 / (3 * a_star) - 1)};
}

/// In the form of Muckenfuss and Curtiss (1958).
Coupling thermal_coupling(const Species& a, const Species& b, double T) {
  const Interaction pair(a, b, T);
  const double factor =
      1 / (2 * a_star * std::pow(a.mass + b.mass, 2) * monatomic_conductivity(pair.viscosity, pair.mass));
  return {factor * (7.5 * a.mass * a.mass + (6.25 - 3 * b_star) * b.mass * b.mass + 4 * a_star * a.mass * b.mass),
          -factor * a.mass * b.mass * (13.75 - 3 * b_star - 4 * a_star)};
}

/// xᵀ H⁻¹ x. H is symmetric and positive definite, so elimination needs no pivoting, and each pivot gives one term.
double chapman_enskog(const std::vector<Species>& all, double T, double (*pure)(const Species&),
                      Coupling (*coupling)(const Species&, const Species&, double)) {
  const size_t n = all.size();
  std::vector<double> H(n * n);
  std::vector<double> x(n);
  for (size_t i = 0; i < n; ++i) {
    x[i] = all[i].x;
    H[i * n + i] = x[i] * x[i] / pure(all[i]);
    for (size_t k = 0; k < n; ++k) {
      if (k == i) continue;
      const Coupling pair = coupling(all[i], all[k], T);
      H[i * n + i] += x[i] * all[k].x * pair.diagonal;
      H[i * n + k] = x[i] * all[k].x * pair.off_diagonal;
    }
  }
  double sum = 0;
  for (size_t i = 0; i < n; ++i) {
    sum += x[i] * x[i] / H[i * n + i];
    for (size_t row = i + 1; row < n; ++row) {
      const double multiple = H[row * n + i] / H[i * n + i];
      x[row] -= multiple * x[i];
      for (size_t k = i + 1; k < n; ++k) H[row * n + k] -= multiple * H[i * n + k];
    }
  }
  return sum;
}

double translational_conductivity(const Species& s) { return monatomic_conductivity(s.viscosity, s.mass); }

/// Hirschfelder's (1957) form of Eucken's correction: each species carries its internal energy by diffusion.
double internal_conductivity(const std::vector<Species>& all, double T) {
  double sum = 0;
  for (const Species& a : all) {
    double hindrance = 0;  // Σ x_k D_ii/D_ik
    for (const Species& b : all) {
      const Interaction pair(a, b, T);
      hindrance += b.x * (a.viscosity / a.mass) / (pair.viscosity / pair.mass);
    }
    sum += a.x * (a.conductivity - translational_conductivity(a)) / hindrance;
  }
  return sum;
}

Transport dilute_transport(const Composition& parts, double T) {
  if (parts.size() == 1) return {dilute_value(parts[0].gas->viscosity, T), dilute_value(parts[0].gas->conductivity, T)};
  std::vector<Species> all;
  all.reserve(parts.size());
  for (const Component& part : parts) all.push_back(species_at(part, T));
  const auto viscosity = [](const Species& s) { return s.viscosity; };
  return {chapman_enskog(all, T, viscosity, viscous_coupling),
          chapman_enskog(all, T, translational_conductivity, thermal_coupling) + internal_conductivity(all, T)};
}

}  // namespace

Transport KineticTheory::operator()(const HelmholtzEquation& /*equation*/, const HelmholtzState& state) const {
  Transport sum = dilute_transport(composition_, state.temperature);
  for (const auto& [gas, fraction] : composition_) {
    sum.viscosity += fraction * excess_value(gas->viscosity, state);
    sum.conductivity += fraction * excess_value(gas->conductivity, state);
  }
  return sum;
}

}  // namespace microtube
