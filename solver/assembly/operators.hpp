#pragma once

#include <memory>
#include <string_view>

#include "solver/stencil/column_jacobian.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube {

/// Evaluates the discrete equations of one closure, a column at a time. The implementations are compiled once for each
/// SIMD instruction set. Outputs have the layout of a column of the state.
class Operators {
 public:
  virtual ~Operators() = default;

  /// Computes the column's turbulent and effective transport properties from the molecular ones. The equations of a
  /// column need the properties of two columns on either side.
  virtual void update_properties(Frame& frame, int i) const = 0;
  virtual void residual(const Frame& frame, int i, double* out) const = 0;
  virtual void linearise(const Frame& frame, int i, ColumnJacobian& out) const = 0;

  /// The derivatives of `update_properties` and `residual` in the direction `frame.direction`.
  virtual void update_property_directions(Frame& frame, int i) const = 0;
  virtual void tangent(const Frame& frame, int i, double* out) const = 0;

  /// The dissipation rate that the closure's variables imply, by ring.
  virtual void dissipation(const Frame& frame, int i, double* out) const = 0;
  /// Writes one row for each value of Flow.
  virtual void measure_flows(const Frame& frame, int i, double* out) const = 0;
};

/// What crosses the faces of one column, by ring and per radian, exactly as the equations have it.
enum class Flow {
  axial_mass,      ///< Through the east face.
  axial_enthalpy,  ///< Total enthalpy per unit mass on the east face.
  axial_energy,    ///< Conduction and work, downstream.
  radial_energy,   ///< Conduction and work, outward.
  shear_stress,    ///< Along the north face.
  viscous_heating,
  count
};

[[gnu::visibility("default")]] std::unique_ptr<Operators> make_operators(std::string_view closure, bool curved);
}  // namespace microtube
