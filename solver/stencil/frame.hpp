#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "solver/case/slip_law.hpp"
#include "solver/grid/field.hpp"
#include "solver/grid/mesh.hpp"

namespace microtube {

/// The properties that the fluid model and the closure compute from a cell's unknowns.
enum class Property {
  density,
  enthalpy,
  viscosity,
  conductivity,
  eddy_viscosity,      ///< Of the turbulent phase.
  total_viscosity,     ///< μ + μ_t times the turbulent fraction
  total_conductivity,  ///< λ + λ_t
  k_diffusivity,
  scale_diffusivity,
  count
};
constexpr int property_count = static_cast<int>(Property::count);
constexpr bool is_molecular(Property property) { return property < Property::eddy_viscosity; }

/// The row of `Frame::property_derivatives` that holds a property's derivative by one of its own cell's unknowns:
/// p or T for a molecular property, and T, k or ψ for the others.
constexpr int derivative_row(Property property, Variable by) {
  const int n = static_cast<int>(property);
  return is_molecular(property) ? 2 * n + by - pressure : 3 * n - 4 + by - temperature;
}
constexpr int derivative_rows(int variables) {
  return derivative_row(variables == laminar_variables ? Property::k_diffusivity : Property::count, temperature);
}

/// The thermal condition on one column's share of a surface, linearised about the present state.
struct SurfaceLoad {
  bool held = false;  ///< At `temperature`; otherwise it receives `heat_flux`.
  double temperature = 0;
  double heat_flux = 0;
  double heat_flux_per_temperature = 0;
};

/// A column's bulk Reynolds number and intermittency. Only an intermittent closure changes them from these defaults.
struct Regime {
  double reynolds = 0;
  double fraction = 1;  ///< The intermittency: the fraction of the time that the flow is turbulent.
};

struct PhysicalConstants {
  double datum_pressure = 0;
  double datum_temperature = 0;
  double solid_conductivity = 0;
  double roughness = 0;
  double turbulent_prandtl = 0;
  SlipLaw slip;
  double jump_coefficient = 0;  ///< Temperature-jump length over mean free path.
  double gravity = 0;           ///< Along the tube.
  double continuum_share = 1;   ///< Of the viscous normal stresses and radial forces.
  double shock_sensing = 0;     ///< 1 where `shock_limiter` acts, and 0 where it does not.
  bool viscous_dissipation = true;
  bool supersonic_outlet = false;  ///< As in Scales.
  double reservoir_pressure = 0;   ///< Of the outlet reservoir, minus the back pressure.
  double flow_rate = 0;            ///< U/D at the inlet, the slowest rate in the mean flow.
  double ambient_k = 0;            ///< The trace of turbulence that keeps k and ψ positive where the flow is laminar.
  double ambient_scale = 0;        ///< The ambient ψ. The ambient sources are ρ `flow_rate` times these two values.
  double inlet_end_temperature = 0;
  std::optional<double> outlet_end_temperature;

  /// Up to a Knudsen number of about 1 at the exit.
  bool is_continuum() const { return continuum_share > 0.1; }
};

/// Everything that the operators read.
struct Frame {
  Mesh mesh;
  PhysicalConstants constants;
  Field state;
  /// The round-off error of the state's temperatures, for compensated summation. It is zero unless wall conduction so
  /// far exceeds convection that the last digit of T would upset the tube's energy balance.
  Field fine_temperature;
  Field properties;
  Field property_derivatives;
  Field cp_derivative;      ///< By temperature; zero unless the model says that it matters.
  Field inlet_plane;        ///< One column: the values that the inlet condition asks for.
  Field inlet_plane_slope;  ///< Their derivative by `state.inlet()`.
  std::vector<SurfaceLoad> wall_loads;
  std::vector<SurfaceLoad> rod_loads;
  std::vector<Regime> regimes;

  Field direction;            ///< A change of the state, along which the operators can differentiate.
  Field property_directions;  ///< The change of the properties that goes with it.
  std::vector<Regime> regime_directions;
  /// Whether that derivative treats the curvature of the velocity profile as a constant in the closure's sources.
  bool freezes_curvature = false;

  double cp(int i, int j) const { return property_derivatives(i, derivative_row(Property::enthalpy, temperature), j); }
  /// Through the column's east face.
  bool has_backflow(int i) const {
    const double* u = state.row(i, axial_velocity) + 1;
    return std::any_of(u, u + mesh.east_nr(i), [](double velocity) { return velocity < 0; });
  }
  /// The idle rings beside the end of a conducting wall hold the prescribed temperature of that end.
  double idle_temperature(int i) const {
    return i >= mesh.exit() ? constants.outlet_end_temperature.value_or(0) : constants.inlet_end_temperature;
  }
  int variables() const { return state.rows(); }
  double property(int i, Property p, int j) const { return properties(i, static_cast<int>(p), j); }
};

}  // namespace microtube
