#include "solver/assembly/open_rows.hpp"

#include "solver/equations/open_boundaries.hpp"

namespace microtube::kernels {

template <Mode M, int N>
void fill_open_rows(const Frame& frame, int i, typename Rows<M>::Target* target) {
  using enum Patch::Kind;
  const ColumnRows<M, N, Shape::curved> column(frame, i, target);
  for (const Patch& patch : frame.mesh.patches(i)) {
    if (patch.kind == fluid && i > frame.mesh.exit()) column.fill(patch, sponge_terms);
    if (patch.kind == open) {
      column.fill(patch, open_boundary_equations);
      column.replace(radial_velocity, patch.first - 1, patch.first - 1, entrainment_condition);
    }
    if (patch.kind == open_outflow) column.fill(patch, open_outflow_equations);
    if (patch.kind == outflow && frame.constants.supersonic_outlet)
      column.replace(pressure, patch.first, patch.last, supersonic_outflow_condition);
  }
}

template void fill_open_rows<Mode::value, laminar_variables>(const Frame&, int, double*);
template void fill_open_rows<Mode::tangent, laminar_variables>(const Frame&, int, double*);
template void fill_open_rows<Mode::jacobian, laminar_variables>(const Frame&, int, ColumnJacobian*);
template void fill_open_rows<Mode::value, turbulent_variables>(const Frame&, int, double*);
template void fill_open_rows<Mode::tangent, turbulent_variables>(const Frame&, int, double*);
template void fill_open_rows<Mode::jacobian, turbulent_variables>(const Frame&, int, ColumnJacobian*);

}  // namespace microtube::kernels
