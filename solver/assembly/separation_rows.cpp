#include "solver/assembly/separation_rows.hpp"

#include "solver/equations/shock_capturing.hpp"

namespace microtube::kernels {
namespace {

/// Sets u = 0 on the face of a contraction, and zero shear on the slip wall of the inlet reservoir.
void close_at_steps(const auto& column) {
  const Mesh& mesh = column.mesh();
  const int i = column.column();
  if (mesh.nr(i + 1) < mesh.nr(i)) column.replace(axial_velocity, mesh.bore(i + 1), mesh.nr(i), u_of);
  if (!mesh.is_plane(i) && mesh.segment(i).outer_boundary == Patch::Kind::slip_wall)
    column.replace(axial_velocity, mesh.bore(i), mesh.bore(i), [](auto c) { return c.u() - c.south().u(); });
}

}  // namespace

template <Mode M, int N>
void amend_for_separation(const Frame& frame, int i, typename Rows<M>::Target* target) {
  const Mesh& mesh = frame.mesh;
  if (i == 0 || i == mesh.outlet()) return;
  const ColumnRows<M, N, Shape::curved> column(frame, i, target);
  if constexpr (M != Mode::jacobian) {
    if (frame.has_backflow(i - 1) || frame.has_backflow(i) || frame.has_backflow(i + 1))
      column.fill(1, mesh.nr(i), backflow_terms);
  }
  if (mesh.station(i).vorticity_share > 0.5) {
    column.fill(1, mesh.nr(i), crossflow_terms);
    if (frame.constants.shock_sensing > 0) column.fill(1, mesh.nr(i), radial_shock_terms);
  }
  close_at_steps(column);
}

template void amend_for_separation<Mode::value, laminar_variables>(const Frame&, int, double*);
template void amend_for_separation<Mode::tangent, laminar_variables>(const Frame&, int, double*);
template void amend_for_separation<Mode::jacobian, laminar_variables>(const Frame&, int, ColumnJacobian*);
template void amend_for_separation<Mode::value, turbulent_variables>(const Frame&, int, double*);
template void amend_for_separation<Mode::tangent, turbulent_variables>(const Frame&, int, double*);
template void amend_for_separation<Mode::jacobian, turbulent_variables>(const Frame&, int, ColumnJacobian*);

}  // namespace microtube::kernels
