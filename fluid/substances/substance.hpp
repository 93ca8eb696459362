#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "fluid/state/helmholtz.hpp"

namespace microtube {

struct Transport {
  double viscosity = 0;
  double conductivity = 0;
};

/// A pressure as a function of temperature.
using PhaseLine = std::function<double(double)>;

/// p = p_t + scale ((T/T_t)^exponent - 1)
PhaseLine simon_melting_line(const ThermodynamicState& triple_point, double scale, double exponent);

/// The terms are those of (T/T_t) ln(p/p_t), in powers of 1 - T/T_t.
PhaseLine sublimation_line(const ThermodynamicState& triple_point, const std::vector<Monomial>& terms);

/// Where a model of the gas alone ends.
struct GasLimits {
  PhaseLine dew_pressure;
  PhaseLine densest;  ///< The highest pressure at which its equation of state holds.
  bool is_mixture = false;
};

/// The published formulations of one substance, its phase diagram and its range.
struct Substance {
  Phase usual_phase = Phase::gas;  ///< In a room.
  HelmholtzEquation equation;
  std::function<Transport(const HelmholtzEquation&, const HelmholtzState&)> transport;

  std::vector<Monomial> vapour_pressure;  ///< (T/Tc) ln(p/pc), in powers of 1 - T/Tc.
  std::vector<Monomial> bubble_pressure;  ///< The same for a mixture's liquid; the above is then its dew line.
  PhaseLine sublimation_pressure;         ///< Needed if the gas is used below `lowest_temperature`.
  PhaseLine melting_pressure;             ///< Unset if it lies above the range.
  PhaseLine thawing_pressure;             ///< Above which a solid that floats melts below `lowest_temperature`.

  double lowest_temperature = 0;  ///< Of the liquid.
  double lowest_gas_temperature = lowest_temperature;
  double highest_temperature = 0;
  double highest_pressure = 100e6;
  bool freezes_below_range = true;
  std::optional<GasLimits> gas_only;  ///< Set: it has no liquid, and these replace the lines above.

  /// The sublimation pressure below the triple point, and the critical pressure above the critical point.
  double saturation_pressure(double temperature, Phase phase = Phase::gas) const;

  /// Where an isotherm meets the solid, or the end of the range.
  double highest_pressure_at(double temperature) const;

  /// The properties of a phase, continued into its metastable states.
  std::optional<Properties> properties(double pressure, double temperature, Phase phase) const;
};

Substance nitrogen();
Substance air();
Substance argon();
Substance helium();
Substance hydrogen();
Substance carbon_dioxide();
Substance water();

}  // namespace microtube
