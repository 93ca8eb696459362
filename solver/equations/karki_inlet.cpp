#include "solver/equations/karki_inlet.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {

KarkiInlet::KarkiInlet(const Case& problem, const FluidFit& fluid, double energy_coefficient, double widening)
    : problem_(problem), fluid_(fluid), energy_coefficient_(energy_coefficient), widening_(widening) {}

double KarkiInlet::demanded_mass_flux(const Case& problem, double viscosity) {
  return problem.inlet.drive == Drive::mass_flow
             ? problem.inlet.demand / problem.geometry.flow_area()
             : problem.inlet.demand * viscosity / problem.geometry.hydraulic_diameter();
}

double KarkiInlet::largest_parameter() const {
  if (!pressure_driven()) return HUGE_VAL;
  return 0.85 * fluid_.at(problem_.inlet.demand, fluid_.datum().temperature).sound_speed /
         std::sqrt(energy_coefficient_);
}

InletState KarkiInlet::at(double parameter) const {
  return pressure_driven() ? from_velocity(parameter / widening_) : from_pressure(parameter);
}

// Integrating the differences from the datum keeps their digits at Mach 0.001, where a closed form would lose them.
// Four Runge-Kutta steps are accurate to 10⁻⁷ at Mach 0.8.
ThermodynamicState KarkiInlet::follow(ThermodynamicState from, double extent, auto rate) const {
  constexpr int steps = 4;
  const auto change = [&](const ThermodynamicState& by, double fraction) {
    const double T = from.temperature + fraction * by.temperature;
    const ThermodynamicState per_unit =
        rate(fluid_.at_excess(from.pressure + fraction * by.pressure, T), T + fluid_.datum().temperature);
    return ThermodynamicState{per_unit.pressure * (extent / steps), per_unit.temperature * (extent / steps)};
  };
  for (int step = 0; extent != 0 && step < steps; ++step) {
    const ThermodynamicState a = change({}, 0);
    const ThermodynamicState b = change(a, 0.5);
    const ThermodynamicState c = change(b, 0.5);
    const ThermodynamicState d = change(c, 1);
    from.pressure += (a.pressure + 2 * (b.pressure + c.pressure) + d.pressure) / 6;
    from.temperature += (a.temperature + 2 * (b.temperature + c.temperature) + d.temperature) / 6;
  }
  return from;
}

// With e = u²/2: dp = -ρ de and dT = -(βT/c_p) de.
ThermodynamicState KarkiInlet::along_isentrope(const ThermodynamicState& from, double kinetic_energy_gained) const {
  return follow(from, kinetic_energy_gained, [](const Properties& here, double T) {
    return ThermodynamicState{-here.density, -here.expansivity * T / here.cp};
  });
}

ThermodynamicState KarkiInlet::throttled(const ThermodynamicState& from, double pressure_lost) const {
  return follow(from, pressure_lost, [](const Properties& here, double T) {
    return ThermodynamicState{-1, -here.joule_thomson(T)};
  });
}

double KarkiInlet::entrance_loss(const InletState& state) const {
  return problem_.inlet.loss_coefficient * state.density * std::pow(std::max(state.velocity, 0.0), 2) / 2;
}

// A transient may push fluid back into the reservoir, which it enters at p_stg.
InletState KarkiInlet::from_velocity(double velocity) const {
  const double stagnation = problem_.inlet.demand - fluid_.datum().pressure;
  const double kinetic_energy = energy_coefficient_ * std::pow(std::max(velocity, 0.0), 2) / 2;
  InletState state;
  double loss = 0;
  for (int iteration = 0; iteration < 30; ++iteration) {
    const auto [p, T] = along_isentrope(throttled({stagnation, 0}, loss), kinetic_energy);
    state = {stagnation, p, T, velocity, fluid_.at_excess(p, T).density};
    // A gas's velocity head falls in proportion to the total pressure that is left.
    const double head = entrance_loss(state);
    const double change = (head - loss) / (1 + (problem_.fluid->is_gas() ? head / (problem_.inlet.demand - loss) : 0));
    if (std::abs(change) <= 1e-14 * loss) break;
    loss += change;
  }
  return state;
}

// Iterates on the inlet temperature until reversing the acceleration and the entrance loss gives T_stg.
InletState KarkiInlet::from_pressure(double pressure) const {
  InletState state{.pressure = pressure};
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Properties here = fluid_.at_excess(pressure, state.temperature);
    state.density = here.density;
    state.velocity = demanded_mass_flux(problem_, here.viscosity) / (here.density * widening_);
    const auto [stagnation, miss] = throttled(
        along_isentrope({pressure, state.temperature}, -energy_coefficient_ * state.velocity * state.velocity / 2),
        -entrance_loss(state));
    state.stagnation_pressure = stagnation;
    const double rise = miss - state.temperature;
    if (std::abs(miss) <= 1e-13 * std::abs(rise)) break;
    state.temperature -= miss / (1 + 2 * here.expansivity * std::max(rise, 0.0));
  }
  return state;
}

}  // namespace microtube
