#pragma once

namespace microtube {

/// The scales of a case, which make every tolerance and floor relative.
struct Scales {
  double mass_flux = 0;
  double velocity = 0;       ///< At the inlet.
  double pressure_drop = 0;  ///< From the reservoir to the exit.
  double temperature = 0;    ///< The largest departure from T_stg.
  /// The gas chokes at a throat, and is taken to stay supersonic behind it, whatever the back pressure.
  bool shock_free = false;
  bool chokes_at_step = false;
  /// As in RarefiedGas. States that earlier releases stored were solved without.
  bool caps_knudsen = false;
  bool captures_shocks = false;  ///< With a limiter. Likewise.

  bool operator==(const Scales&) const = default;
};

}  // namespace microtube
