#pragma once

#include "solver/assembly/rows.hpp"
#include "solver/equations/stresses.hpp"
#include "solver/model/variables.hpp"

/// Which of a closure's equations holds in which ring and column.
namespace microtube::kernels {

template <class Closure>
void fill_closure_patch(const auto& column, const Patch& patch) {
  using enum Patch::Kind;
  if constexpr (Closure::traits.carries_stresses) {
    if (patch.kind == rod) return column.fill(patch, stress_wall_equations<RodSide>);
    if (patch.kind == wall) return column.fill(patch, stress_wall_equations<BoreSide>);
    column.fill(patch, normal_stress_equations<Closure>);
    column.fill(patch, shear_stress_equation<Closure>);
    column.fill(patch, blending_equation<Closure>);
  } else {
    if (patch.kind == rod) return column.fill(patch, turbulence_wall_equations<Closure, RodSide>);
    if (patch.kind == wall) return column.fill(patch, turbulence_wall_equations<Closure, BoreSide>);
    column.fill(patch, turbulence_equations<Closure>);
  }
}

/// Fills the closure's equations on the face of a step and on its outer edge.
template <class Closure>
void fill_turbulence_on_step(const auto& column, const Patch& patch) {
  const Mesh& mesh = column.mesh();
  const int i = column.column();
  if (patch.first > mesh.rim(i)) return column.fill(patch, turbulence_in_solid);
  mesh.east_nr(i) > mesh.nr(i) ? column.fill(patch, turbulence_on_step<Closure, EastSide>)
                               : column.fill(patch, turbulence_on_step<Closure, WestSide>);
}

/// A mouth's reservoir passes the inlet's turbulence on unchanged.
template <Mode M, class Closure, Shape S>
void fill_turbulence_rows(const Frame& frame, int i, typename Rows<M>::Target* target) {
  using enum Patch::Kind;
  const ColumnRows<M, count_variables(Closure::traits), S> column(frame, i, target);
  const Mesh& mesh = frame.mesh;
  if (i <= mesh.inlet()) return column.fill(0, mesh.outer_surface(), turbulence_at_inlet);
  if (i == mesh.outlet()) return column.fill(0, mesh.outer_surface(), turbulence_at_outlet);
  for (const Patch& patch : mesh.patches(i)) {
    // clang-format off
    switch (patch.kind) {
      case fluid:
      case rod:
      case wall:      fill_closure_patch<Closure>(column, patch); break;
      case axis:      column.fill(patch, turbulence_at_axis); break;
      // NOLINTNEXTLINE(bugprone-branch-clone): this branch and the next are empty only in a straight tube.
      case open:      if constexpr (S == Shape::curved) column.fill(patch, turbulence_at_open_boundary<Closure>); break;
      case step_facing_east:
      case step_facing_west:
      case step_edge: if constexpr (S == Shape::curved) fill_turbulence_on_step<Closure>(column, patch); break;
      default:        column.fill(patch, turbulence_in_solid);
    }
    // clang-format on
  }
}

}  // namespace microtube::kernels
