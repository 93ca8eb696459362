#pragma once

#include "solver/equations/flow.hpp"

/// The face of a step or a mouth is a wall normal to the axis.
namespace microtube::kernels {

/// The face has the same slip law as the bore. It is coupled to the conducting wall behind it if there is one, and
/// otherwise takes the wall's thermal condition.
template <class Side>
constexpr auto step_face_equations = [](auto c, auto rows) {
  const auto fluid = Side::fluid(c);
  const Mesh& mesh = c.frame().mesh;
  const double per_gap = Side::face(c).station().per_gap;
  rows.set_from(axial_velocity, c.u(), c.w(), c.p() - fluid.p());
  if (c.constants().slip.coefficient > 0) {
    const auto over_gap = per_gap * c.constants().slip.length(mean_free_path(c.frozen_in_preconditioner()),
                                                              mesh.hydraulic_diameter(c.column()));
    rows.set(radial_velocity, c.w() - fluid.w() * over_gap / (1 + over_gap));
  }
  const auto into_fluid = Side::towards_fluid * axial_energy_flow(Side::face(c));
  if (mesh.is_walled(c.column())) {
    rows.set(temperature, into_fluid - Side::towards_fluid * solid_axial_heat_flow(Side::back(c)));
  } else {
    // The heat flux was evaluated at the outermost ring's temperature, and is extrapolated linearly to the other rings.
    const SurfaceLoad& load = c.frame().wall_loads[c.column()];
    const double rim_T = c.frame().state(c.column(), temperature, mesh.loaded_surface(c.column()));
    const auto beyond_load = load.heat_flux_per_temperature * c.area() * real(c.T().value - rim_T);
    rows.set(temperature,
             thermal_condition(c, load, into_fluid - beyond_load, per_gap * real(c.lambda().value), c.area()));
  }
};

/// The line where a step meets the bore or the outer surface has no area, so it copies p and T from the ring inside it.
constexpr auto step_edge_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, c.u(), c.w(), c.p() - c.south().p(), c.T() - c.south().T());
};

}  // namespace microtube::kernels
