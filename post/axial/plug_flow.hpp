#pragma once

#include "fluid/state/fluid.hpp"

/// One-dimensional flow of any fluid, at a given mass flux G = ρu.
namespace microtube {

struct PlugState {
  ThermodynamicState state;
  Properties fluid;
  double velocity = 0;

  double mach() const { return velocity / fluid.sound_speed; }
  double total_enthalpy() const { return fluid.enthalpy + velocity * velocity / 2; }
};

/// The subsonic state reached from rest without loss: Hong et al. (2022), equations 5-7.
/// Throws InputError if not even a sonic flow would carry the flux.
PlugState isentropic_entry(const Fluid& fluid, const ThermodynamicState& stagnation, double mass_flux);

/// The state with this total enthalpy at the pressure of `guess`.
PlugState state_of_total_enthalpy(const Fluid& fluid, ThermodynamicState guess, double total_enthalpy,
                                  double mass_flux);

}  // namespace microtube
