#include "post/axial/plug_flow.hpp"

#include <fmt/format.h>

#include <cmath>

#include "microtube/error.hpp"

namespace microtube {
namespace {

/// Follows the isentrope, dT/dp = βT/(ρ cp), and gathers u²/2 = -∫dp/ρ on the way: the difference of two enthalpies
/// would lose its digits in slow flow. Classical Runge-Kutta.
PlugState expand_from_rest(const Fluid& fluid, const ThermodynamicState& stagnation, double pressure_drop) {
  struct Rates {
    double temperature, volume;
  };
  const auto rates = [&](double p, double T) {
    const Properties here = fluid.at(p, T);
    return Rates{here.expansivity * T / (here.density * here.cp), 1 / here.density};
  };
  constexpr int steps = 6;
  const double h = -pressure_drop / steps;
  auto [p, T] = stagnation;
  double kinetic = 0;
  for (int step = 0; step < steps; ++step) {
    const Rates a = rates(p, T);
    const Rates b = rates(p + h / 2, T + h / 2 * a.temperature);
    const Rates c = rates(p + h / 2, T + h / 2 * b.temperature);
    const Rates d = rates(p + h, T + h * c.temperature);
    T += h / 6 * (a.temperature + 2 * b.temperature + 2 * c.temperature + d.temperature);
    kinetic -= h / 6 * (a.volume + 2 * b.volume + 2 * c.volume + d.volume);
    p += h;
  }
  return {{p, T}, fluid.at(p, T), std::sqrt(2 * kinetic)};
}

}  // namespace

// G is concave in the pressure drop, so Newton's method climbs to the subsonic root from Bernoulli's estimate.
PlugState isentropic_entry(const Fluid& fluid, const ThermodynamicState& stagnation, double mass_flux) {
  double drop = mass_flux * mass_flux / (2 * fluid.at(stagnation.pressure, stagnation.temperature).density);
  const double greatest_drop = (fluid.is_gas() ? 0.55 : 1) * stagnation.pressure;
  for (int iteration = 0; iteration < 60 && drop < greatest_drop; ++iteration) {
    const PlugState entry = expand_from_rest(fluid, stagnation, drop);
    if (entry.mach() >= 1) break;
    const double shortfall = mass_flux - entry.fluid.density * entry.velocity;
    if (std::abs(shortfall) < 1e-11 * mass_flux) return entry;
    drop += shortfall * entry.velocity / (1 - entry.mach() * entry.mach());
  }
  throw InputError(fmt::format(
      "a stagnation pressure of {:g} Pa cannot drive {:.4g} kg/(m2 s) through the bore even without friction; check "
      "the flow rate's unit and the diameter",
      stagnation.pressure, mass_flux));
}

PlugState state_of_total_enthalpy(const Fluid& fluid, ThermodynamicState guess, double total_enthalpy,
                                  double mass_flux) {
  for (int iteration = 0; iteration < 60; ++iteration) {
    const Properties here = fluid.at(guess.pressure, guess.temperature);
    const PlugState plug{guess, here, mass_flux / here.density};
    const double step =
        (total_enthalpy - plug.total_enthalpy()) / (here.cp + plug.velocity * plug.velocity * here.expansivity);
    if (std::abs(step) < 1e-11 * guess.temperature) return plug;
    guess.temperature += step;
  }
  throw InputError(fmt::format("no state at {:g} Pa carries this flow; check the flow rate's unit", guess.pressure));
}

}  // namespace microtube
