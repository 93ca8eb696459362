#include "solver/start/start.hpp"

#include <algorithm>
#include <cmath>

#include "solver/grid/grid_sequence.hpp"
#include "solver/grid/transfer.hpp"
#include "solver/start/algebraic_field.hpp"
#include "solver/start/shear_layer_march.hpp"

namespace microtube {
namespace {

void impose_inlet(Equations& equations) {
  equations.impose_inlet();
  equations.refresh();
}

/// Keeps the absolute pressures and temperatures of a state that was measured from another datum.
void change_datum(const ThermodynamicState& from, Equations& equations) {
  const ThermodynamicState& to = equations.model().datum();
  Field& q = equations.state();
  for (int i = 0; i < q.columns(); ++i) {
    for (int j = 0; j <= equations.mesh().bore(); ++j) q(i, pressure, j) += from.pressure - to.pressure;
    for (int j = 0; j < q.rings(); ++j) q(i, temperature, j) += from.temperature - to.temperature;
  }
  q.outlet() += from.pressure - to.pressure;
}

/// Turns ε into the closure's own ψ.
void convert_dissipation(Equations& equations) {
  const Mesh& mesh = equations.mesh();
  Field& q = equations.state();
  for (int i = 0; i < q.columns(); ++i) {
    const std::vector<double> epsilon(q.row(i, turbulent_scale), q.row(i, turbulent_scale) + q.rings());
    for (int j = 0; j <= mesh.rim(mesh.in_mouth(i) ? 0 : i); ++j) {
      const int ring = std::clamp(j, 1, mesh.nr(i));
      q(i, turbulent_scale, j) = equations.closure().scale_from(q(i, turbulent_energy, ring), epsilon[ring]);
    }
  }
}

}  // namespace

bool start_from_initial_field(Equations& equations, const Estimate& estimate) {
  const bool marches = is_slender(equations.model().problem()) || !equations.mesh().is_curved();
  marches ? march_shear_layer(equations, estimate) : set_algebraic_field(equations, estimate);
  return marches;
}

void start_from_rest(Equations& equations) {
  Field& q = equations.state();
  const PhysicalConstants& constants = equations.frame().constants;
  std::ranges::fill(q.all(), 0.0);
  for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
    const double trace =
        equations.closure().isotropic(variable, constants.ambient_k, constants.ambient_k * constants.flow_rate);
    for (int i = 0; i < q.columns(); ++i) std::fill_n(q.row(i, index), equations.mesh().bore() + 1, trace);
  });
  equations.refresh();
  // A given flow of liquid sets the whole tube moving at once.
  if (equations.inlet().isentrope().pressure_driven() || equations.model().problem().fluid->is_gas()) return;
  for (int i = 1; i < q.columns(); ++i) {
    std::copy_n(equations.frame().inlet_plane.row(0, axial_velocity), q.rings(), q.row(i, axial_velocity));
    if (!equations.mesh().has_rod()) q(i, axial_velocity, 0) = q(i, axial_velocity, 1);
  }
  impose_inlet(equations);
}

bool can_start_from(const Checkpoint& checkpoint, const ClosureInfo& closure, const Case& problem) {
  const Grid& stored = checkpoint.grid;
  const Geometry& tube = problem.geometry;
  return checkpoint.closure == closure.name && (stored.r.front() > 0) == tube.is_annulus() &&
         stored.r_solid.empty() != tube.has_solid_wall() && stored.is_stepped() == problem.has_step_or_mouth() &&
         (!stored.is_stepped() || have_same_steps(Mesh(stored, {}), Mesh(make_grid(problem, problem.grid, 1), {})));
}

void start_from(const Checkpoint& checkpoint, Equations& equations) {
  const Mesh& mesh = equations.mesh();
  Field& q = equations.state();
  transfer_state(Mesh(checkpoint.grid, {}), checkpoint.state, mesh, q);
  if (checkpoint.closure != equations.closure().name) convert_dissipation(equations);
  // A transient starts from the very state. A steady run is nearer its goal if the whole state moves with the datum.
  if (equations.model().problem().solver.end_time) change_datum(checkpoint.range.datum, equations);
  if (checkpoint.scales.supersonic_outlet != equations.scales().supersonic_outlet)
    q.outlet() = equations.scales().supersonic_outlet ? 0 : q(mesh.outlet(), pressure, mesh.core());
  if (mesh.has_jet()) q.outlet() = equations.frame().constants.reservoir_pressure;
  double velocity = 0;
  for (int j = 1; j <= mesh.nr(0); ++j)
    velocity += q(0, axial_velocity, j) * mesh.ring(RingMetric::area, 0)[j] / mesh.flow_area(mesh.inlet());
  q.inlet() = equations.inlet().isentrope().parameter_of(velocity, q(0, pressure, mesh.core()));
  impose_inlet(equations);
}

}  // namespace microtube
