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
  /// Release 0.4 solved the jet behind a choked step at first order, and its stored states are read back so.
  bool first_order_jets = false;
  /// As in RarefiedGas. States that earlier releases stored were solved without.
  bool caps_knudsen = false;
  bool captures_shocks = false;  ///< With a limiter. Likewise.

  bool operator==(const Scales&) const = default;
};

}  // namespace microtube
