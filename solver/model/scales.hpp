#pragma once

namespace microtube {

/// The scales of a case, which make every tolerance and floor relative.
struct Scales {
  double mass_flux = 0;
  double velocity = 0;       ///< At the inlet.
  double pressure_drop = 0;  ///< From the reservoir to the exit.
  double temperature = 0;    ///< The largest departure from T_stg.
  /// The gas chokes at a throat, and crosses the outlet plane so fast that it does not feel the back pressure.
  bool supersonic_outlet = false;
  /// First-order upwinding behind steps. It is set only in states stored by release 0.4, which solved a choked step
  /// that way.
  bool first_order_jets = false;
  /// Whether the viscosity is lowered to limit the Knudsen number (see RarefiedGas). It is unset in states from older
  /// releases.
  bool caps_knudsen = false;
  bool captures_shocks = false;  ///< Whether the shock limiter acts. It is unset in states from older releases.
  /// Whether the inlet condition includes `InletCondition::expansion_stress`. It is unset in states from older
  /// releases.
  bool subtracts_inlet_stress = false;

  bool operator==(const Scales&) const = default;
};

}  // namespace microtube
