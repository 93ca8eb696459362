#pragma once

#include "solver/assembly/rows.hpp"
#include "solver/equations/step.hpp"

/// Which of the flow's equations holds in which ring and column.
namespace microtube::kernels {

void fill_fluid_rows(const auto& column, const Patch& patch) {
  const PhysicalConstants& constants = column.frame().constants;
  column.fill(patch, fluid_equations);
  if (!constants.viscous_dissipation) column.fill(patch, energy_without_dissipation);
  if (constants.gravity != 0 && column.column() >= column.mesh().inlet() && !column.mesh().in_jet(column.column()))
    column.fill(patch, gravity_terms);
}

/// The patches that only a mesh with a step or a mouth has. The open ones are in open_rows.cpp.
void fill_stepped_flow_rows(const auto& column, const Patch& patch) {
  using enum Patch::Kind;
  if (patch.kind == step_facing_east) column.fill(patch, step_face_equations<EastSide>);
  if (patch.kind == step_facing_west) column.fill(patch, step_face_equations<WestSide>);
  if (patch.kind == step_edge) column.fill(patch, step_edge_equations);
}

/// Overrides the wall rows on the plane of a step. The plane has zero length, so the slip velocity on its east face
/// belongs to the wall of the next column, and the rod's temperature is copied from the fluid.
void join_step_to_walls(const auto& column) {
  const Mesh& mesh = column.mesh();
  if (const int bore = mesh.east_nr(column.column()) + 1; column.frame().constants.slip.coefficient > 0)
    column.replace(axial_velocity, bore, bore, slip_condition<BoreSide>);
  if (mesh.has_rod()) column.replace(temperature, 0, 0, [](auto c) { return c.T() - c.north().T(); });
}

template <Mode M, int N, Shape S>
void fill_flow_rows(const Frame& frame, int i, typename Rows<M>::Target* target) {
  using enum Patch::Kind;
  const ColumnRows<M, N, S> column(frame, i, target);
  for (const Patch& patch : frame.mesh.patches(i)) {
    // clang-format off
    switch (patch.kind) {
      case fluid:           fill_fluid_rows(column, patch); break;
      case axis:            column.fill(patch, axis_equations); break;
      case rod:             column.fill(patch, rod_equations); break;
      case wall:
      case slip_wall:       column.fill(patch, bore_equations); break;
      case inflow:          column.fill(patch, inlet_equations); break;
      case outflow:         column.fill(patch, outlet_fluid_equations); break;
      case outflow_surface: column.fill(patch, outlet_wall_equations); break;
      case solid:           column.fill(patch, solid_equations); break;
      case outer_surface:   column.fill(patch, outer_surface_equations); break;
      case idle:            column.fill(patch, held_at(frame.idle_temperature(i))); break;
      default:              if constexpr (S == Shape::curved) fill_stepped_flow_rows(column, patch);
    }
    // clang-format on
  }
  if constexpr (S == Shape::curved) {
    if (frame.mesh.is_step(i)) join_step_to_walls(column);
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses) The same for every closure, and slow to compile: each gets a file of its own.
#define MICROTUBE_FLOW_ROWS(keyword, variables, shape)                                      \
  keyword void fill_flow_rows<Mode::value, variables, shape>(const Frame&, int, double*);   \
  keyword void fill_flow_rows<Mode::tangent, variables, shape>(const Frame&, int, double*); \
  keyword void fill_flow_rows<Mode::jacobian, variables, shape>(const Frame&, int, ColumnJacobian*)
// NOLINTEND(bugprone-macro-parentheses)
MICROTUBE_FLOW_ROWS(extern template, laminar_variables, Shape::straight);
MICROTUBE_FLOW_ROWS(extern template, laminar_variables, Shape::curved);
MICROTUBE_FLOW_ROWS(extern template, turbulent_variables, Shape::straight);
MICROTUBE_FLOW_ROWS(extern template, turbulent_variables, Shape::curved);

}  // namespace microtube::kernels
