#pragma once

#include "post/axial/axial.hpp"
#include "post/summary/stated_error.hpp"

namespace microtube {

/// The quantities from which the discretisation error is estimated. Nu is split into its numerator and denominator,
/// which stay smooth where Nu has a pole.
struct Measures {
  double mass_flow = 0;
  double friction = 0;
  double gradient = 0;    ///< q/λ at mid-length.
  double difference = 0;  ///< T_wall - T_bulk there.
  double heat_rate = 0;
  double stagnation_pressure = 0;

  static Measures of(const AxialResults& axial);
};

/// Turns the change from one set of measures to another into relative changes of the controlled results, on scales
/// that cannot vanish. They are the results' own sizes, unless:
///
/// - f is under half of 64/Re, as where a diffuser nearly separates.
/// - Nu is under half or over twice the textbook value. It is then near a zero or a pole, where only the heat flux, or
///   only the temperature difference, can be known to a share of what is usual.
/// - The wall and the fluid differ by under 10⁻⁴ of the case's temperature differences.
/// - The heat rate is under half of all the heat that crosses the walls either way, or a hundredth of the pumping
///   power.
class ErrorScales {
 public:
  ErrorScales(const Solution& solution, const AxialResults& axial);

  /// The signed relative changes. The mass flow is judged by ṁ/√Δp, which also has an error when ṁ is prescribed, or by
  /// Δp in a closed tube. The change of Nu is NaN where Nu is undefined.
  GridErrors change(const Measures& from, const Measures& to) const;

  /// The relative change of Nu that a relative change of the velocity makes by viscous heating alone. It is below 1,
  /// unless a cooled wall in a fast flow is nearly at the bulk temperature.
  double nusselt_per_velocity() const { return 2 * dynamic_temperature_ * std::abs(reference_.gradient) / nusselt_; }

 private:
  Measures reference_;
  double nusselt_ = undefined;
  double dynamic_temperature_ = 0;
  double friction_, heat_rate_, pressure_drop_;
};

}  // namespace microtube
