#include "solver/start/shear_layer_march.hpp"

#include <algorithm>
#include <cmath>

#include "solver/start/column_solver.hpp"

namespace microtube {
namespace {

/// The initial guess for the first column: the inlet profile with a thin boundary layer at each wall.
void seed_first_column(Equations& equations, const Estimate& estimate) {
  const Mesh& mesh = equations.mesh();
  Field& q = equations.state();
  std::copy_n(q.column(0), q.column_size(), q.column(1));
  const double nu =
      equations.frame().property(0, Property::viscosity, 1) / equations.frame().property(0, Property::density, 1);
  const double layer = std::min(2 * std::sqrt(nu * mesh.station(1).dx / estimate.scales.velocity), mesh.gap(1) / 4);
  for (int j = 1; j <= mesh.nr(); ++j) {
    const double y = mesh.ring(RingMetric::wall_distance, 1)[j];
    const double damping = std::tanh(y / layer);
    q(1, axial_velocity, j) *= damping;
    if (!equations.turbulent()) continue;
    for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
      if (variable.kind == VariableKind::energy) q(1, index, j) *= damping * damping;
      if (variable.kind == VariableKind::blending) q(1, index, j) *= damping;
    });
    const double k = q(1, turbulent_energy, j);
    const double epsilon = 2 * nu * k / (y * y) + 0.4 * k * std::sqrt(k) / y;
    q(1, turbulent_scale, j) = std::max(q(1, turbulent_scale, j), equations.closure().scale_from(k, epsilon));
  }
  for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
    if (!equations.closure().carries_stresses) return;  // For other closures, segregated steps set these.
    const double on_wall = variable.kind == VariableKind::scale ? 1 : 0;
    q(1, index, mesh.bore()) = on_wall * q(1, index, mesh.nr());
    q(1, index, 0) = (mesh.has_rod() ? on_wall : 1) * q(1, index, 1);
  });
  for (int j = mesh.bore(); j < mesh.rings(); ++j) q(1, temperature, j) = q(1, temperature, mesh.nr());
}

/// Copies a column to the next one, at that one's estimated pressure.
void continue_downstream(Equations& equations, const Estimate& estimate, int i) {
  Field& q = equations.state();
  const Mesh& mesh = equations.mesh();
  std::copy_n(q.column(i), q.column_size(), q.column(i + 1));
  std::fill_n(q.row(i + 1, pressure), mesh.bore() + 1, estimate.pressure.at(mesh.station(i + 1).x));
}

}  // namespace

void march_shear_layer(Equations& equations, const Estimate& estimate) {
  Field& q = equations.state();
  q.inlet() = equations.inlet().isentrope().parameter_of(estimate.scales.velocity, estimate.pressure.at(0));
  q.outlet() = equations.scales().supersonic_outlet ? 0 : estimate.pressure.points.back().value;
  equations.impose_inlet();
  equations.refresh_column(0);
  seed_first_column(equations, estimate);
  equations.frame().mesh.set_thin_layer(true);
  ColumnSolver solver(equations, [&](int i) {
    continue_downstream(equations, estimate, i);
    equations.refresh_column(i);
    equations.refresh_column(i + 1);
  });
  for (int i = 1; i <= equations.mesh().nx(); ++i) solver.solve(i);
  equations.frame().mesh.set_thin_layer(false);
  equations.refresh();
}

}  // namespace microtube
