#pragma once

#include "fluid/state/fluid.hpp"
#include "solver/case/case.hpp"

namespace microtube {

/// The pressures and the temperature are differences from the datum, whose temperature is T_stg.
struct InletState {
  double stagnation_pressure = 0;
  double pressure = 0;
  double temperature = 0;
  double velocity = 0;  ///< The section's mean.
  double density = 0;
};

/// Equation 17 of Hong et al. (2012), p_in = ω p_in,old + (1 - ω) p_guess: how far p_in falls in one cycle.
constexpr double inlet_relaxation(double old_less_guess) {
  constexpr double omega = 0.9;
  return (1 - omega) * old_less_guess;
}

/// The states that a fluid reaches from the reservoir: equations 18 and 19 of Hong et al. (2012), for any fluid, after
/// the entrance's loss, if it has one. They form a family with one parameter, which the solver fixes by the pressure
/// inside the tube.
///
/// The parameter is the velocity if p_stg is given, and the inlet pressure if the flow rate is. Either choice leaves
/// the other quantities smooth functions of it, from Mach 0 to Mach 1.
class KarkiInlet {
 public:
  /// `energy_coefficient` is the mean of u³ over the cube of the mean of u. The plane is `widening` times the tube's
  /// area, and the parameter stays the tube's velocity.
  KarkiInlet(const Case& problem, const FluidFit& fluid, double energy_coefficient, double widening = 1);

  void set_energy_coefficient(double coefficient) { energy_coefficient_ = coefficient; }

  InletState at(double parameter) const;
  double parameter_of(double velocity, double pressure) const { return pressure_driven() ? velocity : pressure; }
  double widening() const { return widening_; }
  /// Just short of where the inlet itself would choke.
  double largest_parameter() const;
  bool pressure_driven() const { return problem_.inlet.drive == Drive::stagnation_pressure; }

  /// The mean ρu that a flow-driven inlet asks for, where the fluid has this viscosity.
  static double demanded_mass_flux(const Case& problem, double viscosity);

 private:
  /// `rate(properties, T)` is the state's change per unit of `extent`.
  ThermodynamicState follow(ThermodynamicState from, double extent, auto rate) const;
  ThermodynamicState along_isentrope(const ThermodynamicState& from, double kinetic_energy_gained) const;
  ThermodynamicState throttled(const ThermodynamicState& from, double pressure_lost) const;
  double entrance_loss(const InletState& state) const;
  InletState from_velocity(double velocity) const;
  InletState from_pressure(double pressure) const;

  const Case& problem_;
  const FluidFit& fluid_;
  double energy_coefficient_, widening_;
};

}  // namespace microtube
