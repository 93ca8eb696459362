#pragma once

#include "solver/assembly/rows.hpp"
#include "solver/equations/step.hpp"

/// Which of the flow's equations holds in which ring and column.
namespace microtube::kernels {

void fill_outlet_flow_rows(const auto& column) {
  const Mesh& mesh = column.mesh();
  const int bore = mesh.bore(mesh.outlet());
  const std::optional<double>& held = column.frame().constants.outlet_end_temperature;
  column.fill(0, outlet_wall_equations);
  column.fill(1, bore - 1, outlet_fluid_equations);
  const int last_free = held ? bore : mesh.outer_surface();
  column.fill(bore, last_free, outlet_wall_equations);
  column.fill(last_free + 1, mesh.outer_surface(), held_at(held.value_or(0)));
}

/// From the bore of a step's narrower side to that of its wider one.
void fill_step_face_rows(const auto& column) {
  const Mesh& mesh = column.mesh();
  const int i = column.column();
  const int last = mesh.is_walled(i) ? mesh.rim(i) : mesh.rim(i) - 1;
  mesh.east_nr(i) > mesh.nr(i) ? column.fill(mesh.bore(i), last, step_face_equations<EastSide>)
                               : column.fill(mesh.bore(i), last, step_face_equations<WestSide>);
  column.fill(last + 1, mesh.rim(i), step_edge_equations);
  if (const int bore = mesh.east_nr(i) + 1; column.frame().constants.slip.coefficient > 0)
    column.replace(axial_velocity, bore, bore, slip_condition<BoreSide>);
  if (mesh.has_rod()) column.replace(temperature, 0, 0, [](auto c) { return c.T() - c.north().T(); });
}

template <Mode M, int N, Shape S>
void fill_flow_rows(const Frame& frame, int i, typename Rows<M>::Target* target) {
  const ColumnRows<M, N, S> column(frame, i, target);
  const Mesh& mesh = frame.mesh;
  if (i == 0) return column.fill(0, mesh.outer_surface(), inlet_equations);
  if (i == mesh.outlet()) return fill_outlet_flow_rows(column);

  const bool is_step = mesh.is_plane(i);
  column.fill(1, mesh.nr(i), fluid_equations);
  if (!frame.constants.viscous_dissipation) column.fill(1, mesh.nr(i), energy_without_dissipation);
  if (frame.constants.gravity != 0 && i >= mesh.inlet()) column.fill(1, mesh.nr(i), gravity_terms);
  mesh.has_rod() ? column.fill(0, rod_equations) : column.fill(0, axis_equations);
  if (!is_step) column.fill(mesh.bore(i), bore_equations);
  if (mesh.is_walled(i)) {
    column.fill(mesh.rim(i) + 1, mesh.outer_surface() - 1, solid_equations);
    is_step ? column.fill(mesh.outer_surface(), step_edge_equations)
            : column.fill(mesh.outer_surface(), outer_surface_equations);
  } else {
    column.fill(mesh.rim(i) + 1, mesh.outer_surface(), held_at(frame.constants.inlet_end_temperature));
  }
  if constexpr (S == Shape::curved) {
    if (is_step) fill_step_face_rows(column);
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
