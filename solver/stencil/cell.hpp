#pragma once

#include "solver/numerics/dual.hpp"
#include "solver/stencil/column_jacobian.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube::kernels {

/// Which derivatives an evaluation carries. The equations are written once and serve all four.
enum class Mode {
  value,     ///< None.
  local,     ///< By the cell's own scalars: for the derivatives of the properties.
  tangent,   ///< Along `Frame::direction`: the exact product of the Jacobian and a vector.
  jacobian,  ///< By every unknown that ColumnJacobian reaches.
};

/// The equations serve both kinds of mesh too. A straight one pays for no slope.
enum class Shape { straight, curved };

/// Points to the first ring of a SIMD pack in each array of the Frame.
struct Origin {
  Origin(const Frame& f, int column, int ring)
      : frame(f),
        i(column),
        j(ring),
        stride(f.state.rings()),
        state(f.state.column(i) + j),
        fine_temperature(f.fine_temperature.column(i) + j),
        direction(f.direction.column(i) + j),
        properties(f.properties.column(i) + j),
        property_directions(f.property_directions.column(i) + j),
        property_derivatives(f.property_derivatives.column(i) + j),
        cp_derivative(f.cp_derivative.column(i) + j),
        metrics(f.mesh.ring(RingMetric::radius, i) + j),
        station(&f.mesh.station(i)) {}

  const Frame& frame;
  int i, j;
  std::ptrdiff_t stride;
  const double *state, *fine_temperature, *direction, *properties, *property_directions, *property_derivatives,
      *cp_derivative, *metrics;
  const Station* station;
};

/// A SIMD pack of radially adjacent cells, DI columns downstream and DJ rings outward of the origin. The offsets are
/// part of the type, so each value knows at compile time which unknowns it depends on.
template <Mode M, int N, Shape S, int DI = 0, int DJ = 0>
class Cell {
 public:
  static constexpr Mode mode = M;
  static constexpr int variables = N;
  static constexpr bool curved = S == Shape::curved;
  static constexpr bool turbulent = N > laminar_variables;
  static constexpr bool carries_stresses = N > shear_stress;

  explicit Cell(const Origin& origin) : at_(origin) {}

  auto east() const { return Cell<M, N, S, DI + 1, DJ>(at_); }
  auto west() const { return Cell<M, N, S, DI - 1, DJ>(at_); }
  auto north() const { return Cell<M, N, S, DI, DJ + 1>(at_); }
  auto south() const { return Cell<M, N, S, DI, DJ - 1>(at_); }

  /// The same cell, with its values treated as constants in the preconditioner's Jacobian. It is for terms that are too
  /// small to be worth their entries. The Jacobian-vector product stays exact.
  auto frozen_in_preconditioner() const { return Cell < M == Mode::tangent ? M : Mode::value, N, S, DI, DJ > (at_); }

  auto u() const { return unknown<axial_velocity>(); }
  /// What flows through the north face, per unit of its projection on the axis: v - slope u.
  auto w() const { return unknown<radial_velocity>(); }
  auto centre_u() const { return mix(u(), west().u(), station().west_half); }
  /// The preconditioner takes the cell's own u, so that v reaches no further than w.
  auto v() const {
    if constexpr (!curved) {
      return w();
    } else if constexpr (M == Mode::jacobian) {
      return w() + slope() * u();
    } else {
      return w() + slope() * mix(centre_u(), north().centre_u(), north_weight());
    }
  }
  auto p() const { return unknown<pressure>(); }
  auto T() const { return unknown<temperature>(); }
  Real fine_T() const { return real(fetch(at_.fine_temperature, 1, 0)); }
  auto k() const { return unknown<turbulent_energy>(); }
  auto psi() const { return unknown<turbulent_scale>(); }
  auto vv() const { return unknown<radial_stress>(); }
  auto ww() const { return unknown<azimuthal_stress>(); }
  auto uu() const { return 2 * k() - vv() - ww(); }
  auto uv() const { return unknown<shear_stress>(); }
  auto alpha() const { return unknown<stress_blending>(); }

  auto rho() const { return property<Property::density>(); }
  auto h() const { return property<Property::enthalpy>(); }
  auto mu() const { return property<Property::viscosity>(); }
  auto lambda() const { return property<Property::conductivity>(); }
  auto mu_t() const { return property<Property::eddy_viscosity>(); }
  auto mu_total() const { return property<Property::total_viscosity>(); }
  auto lambda_total() const { return property<Property::total_conductivity>(); }
  auto cp() const {
    return chain(property_slope(Property::enthalpy, temperature), fetch(at_.cp_derivative, 1, 0), T());
  }

  auto bulk_reynolds() const { return of_regime(&Regime::reynolds); }
  auto turbulent_fraction() const { return of_regime(&Regime::fraction); }

  const Frame& frame() const { return at_.frame; }
  const PhysicalConstants& constants() const { return at_.frame.constants; }
  const Station& station() const { return at_.station[DI]; }
  /// The local scales of velocity (relative to the inlet's) and of U/D.
  double speed_ratio() const { return curved ? station().speed_ratio : 1; }
  double flow_rate() const { return constants().flow_rate * (curved ? station().rate_ratio : 1); }
  int column() const { return at_.i + DI; }
  int first_ring() const { return at_.j + DJ; }

  Real metric(RingMetric metric) const { return real(fetch(at_.metrics, metric_rows, static_cast<int>(metric))); }
  /// A metric on the east face. A metric of the north face then refers to the corner.
  Real east_metric(RingMetric metric) const {
    return real(fetch(at_.metrics, metric_rows, metric_rows / 2 + static_cast<int>(metric)));
  }
  Real east_area() const { return east_metric(RingMetric::area); }
  Real slope() const { return metric(RingMetric::slope); }
  Real corner_slope() const { return east_metric(RingMetric::slope); }
  Real area() const { return metric(RingMetric::area); }
  Real face_radius() const { return metric(RingMetric::face_radius); }
  Real per_radial_gap() const { return metric(RingMetric::per_gap); }
  Real north_weight() const { return metric(RingMetric::north_weight); }
  Real volume() const { return station().dx * area(); }

  template <Variable V>
  auto unknown() const {
    const Pack value = fetch(at_.state, N, V);
    if constexpr (M == Mode::tangent) {
      return Dual<1>{value, {fetch(at_.direction, N, V)}};
    } else if constexpr (is_tracked && (M == Mode::jacobian || V >= pressure)) {
      return Dual<key(V)>{value, {broadcast(1)}};
    } else {
      return real(value);
    }
  }

  /// The preconditioner does without the derivatives of transport properties by pressure, and most of those upstream.
  template <Property P>
  auto property() const {
    const Pack value = fetch(at_.properties, property_count, static_cast<int>(P));
    if constexpr (M == Mode::tangent) {
      return Dual<1>{value, {fetch(at_.property_directions, property_count, static_cast<int>(P))}};
    } else if constexpr (is_tracked && (P == Property::density || P == Property::enthalpy)) {
      return with_derivatives<pressure, temperature>(P, value);
    } else if constexpr (!is_tracked || DI < (P == Property::total_viscosity ? -1 : 0)) {
      return real(value);
    } else if constexpr (is_molecular(P) || !turbulent || carries_stresses) {
      return with_derivatives<temperature>(P, value);
    } else {
      return with_derivatives<temperature, turbulent_energy, turbulent_scale>(P, value);
    }
  }

  Pack property_slope(Property property, Variable by) const {
    return fetch(at_.property_derivatives, derivative_rows(N), derivative_row(property, by));
  }

  /// A value that depends on no cell, and changes by `change` along the direction.
  static auto parameter(const Pack& value, const Pack& change) {
    if constexpr (M == Mode::tangent) {
      return Dual<1>{value, {change}};
    } else {
      return real(value);
    }
  }

 private:
  static constexpr int metric_rows = curved ? 2 * ring_metric_count : 0;
  static constexpr bool is_tracked =
      M == Mode::jacobian ? ColumnJacobian::reaches(DI, DJ) : M == Mode::local && DI == 0 && DJ == 0;
  static constexpr Keys key(Variable variable) { return key_bit(ColumnJacobian::key(variable, DI, DJ)); }

  template <Variable... By>
  auto with_derivatives(Property property, const Pack& value) const {
    return Dual<(key(By) | ...)>{value, {property_slope(property, By)...}};
  }

  /// The regime depends on the whole column. The preconditioner treats it as a constant, and GMRES accounts for it.
  auto of_regime(double Regime::*member) const {
    return parameter(broadcast(frame().regimes[column()].*member),
                     broadcast(frame().regime_directions[column()].*member));
  }

  Pack fetch(const double* array, int rows, int row) const { return load(array + (DI * rows + row) * at_.stride + DJ); }

  const Origin& at_;
};

/// The two walls of the fluid, seen from the ring of their surface.
struct BoreSide {
  static auto fluid(auto surface) { return surface.south(); }
  static auto face(auto surface) { return surface.south(); }
};
struct RodSide {
  static auto fluid(auto surface) { return surface.north(); }
  static auto face(auto surface) { return surface; }
};

/// The face of a step, by the side on which the fluid is. `back` is the cell whose east face is the other side.
struct EastSide {
  static constexpr double towards_fluid = 1;
  static auto fluid(auto surface) { return surface.east(); }
  static auto face(auto surface) { return surface; }
  static auto back(auto surface) { return surface.west(); }
};
struct WestSide {
  static constexpr double towards_fluid = -1;
  static auto fluid(auto surface) { return surface.west(); }
  static auto face(auto surface) { return surface.west(); }
  static auto back(auto surface) { return surface; }
};

template <class Side>
concept StepSide = requires {
  Side::towards_fluid;
};

}  // namespace microtube::kernels
