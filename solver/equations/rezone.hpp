#pragma once

#include "solver/equations/kinematics.hpp"

/// The convection terms. In SALE they form the rezone phase, in which the mesh returns from the fluid parcels to the
/// grid.
///
/// Each term is Σ F (φ_face - φ_cell), the conservative flux sum less φ_cell times continuity. The two agree once mass
/// is conserved, and this form leaves a column almost independent of the one downstream.
namespace microtube::kernels {

/// The share of the second-order part of upwinding that is kept. It is a half where the pressure rises by 15 % from one
/// cell to the next, as in a shock, or falls by a factor of three. In smooth flow it departs from 1 as the fourth power
/// of the cell's length. A straight tube has no shock.
template <class C>
auto shock_limiter(C c) {
  if constexpr (C::curved) {
    constexpr double shock_rise = 0.07;
    constexpr double steepest_change = 0.5;
    const auto sensor = [](auto from) {
      const auto rise =
          (from.east().p() - from.p()) / (from.east().p() + from.p() + 2 * from.constants().datum_pressure);
      return square(max(rise, 0.0) / shock_rise) + square(rise / steepest_change);
    };
    return 1 / (1 + c.constants().shock_sensing *
                        square(sensor(c.frozen_in_preconditioner()) + sensor(c.frozen_in_preconditioner().west())));
  } else {
    return 1.0;
  }
}

/// Second-order upwind interpolation. In reverse flow it is of first order, and separation.hpp adds the second-order
/// part.
auto upwind(auto c, auto quantity, const Station::Upwinding& weights, const auto& flow) {
  const PackMask forward = flow.value >= 0;
  const Real behind = select(forward, real(-weights.behind), real(0.0));
  const Real ahead = select(forward, real(weights.ahead), real(1.0));
  const auto here = quantity(c);
  return here + shock_limiter(c) * behind * (quantity(c.west()) - here) + ahead * (quantity(c.east()) - here);
}

auto carried_east(auto c, auto quantity) { return upwind(c, quantity, c.station().to_face, c.u()); }

/// The same for a positive quantity: the slope is limited smoothly, so the face value is within half of the cell's.
auto carried_east_positive(auto c, auto quantity) {
  const Station::Upwinding& weights = c.station().to_face;
  const auto here = quantity(c);
  const auto rise = (here - quantity(c.west())) / (here + quantity(c.west()) + 1e-100);
  const auto forward = here + 2 * weights.behind * here * rise / (1 + square(rise));
  return select(c.u().value >= 0, mix(forward, quantity(c.east()), weights.ahead), quantity(c.east()));
}

// The density and the enthalpy are those of the case's fluid: for an ideal gas, equation 8.
auto axial_mass_flow(auto c) { return c.east_area() * c.u() * carried_east(c, rho_of); }
auto radial_mass_flow(auto c) { return c.station().dx * c.face_radius() * c.w() * at_north_face(c, rho_of); }

/// The mass flows that convect other quantities. The preconditioner neglects their dependence on the density.
auto axial_carrier(auto c) { return c.east_area() * c.u() * carried_east(c.frozen_in_preconditioner(), rho_of); }
auto radial_carrier(auto c) {
  return c.station().dx * c.face_radius() * c.w() * at_north_face(c.frozen_in_preconditioner(), rho_of);
}

/// Equation 2 of Hong et al. (2012).
auto mass_outflow(auto c) {
  return axial_mass_flow(c) - axial_mass_flow(c.west()) + radial_mass_flow(c) - radial_mass_flow(c.south());
}

/// Central transport through the north and south faces, given the mass flow through each.
auto radial_transport(auto c, auto quantity, auto mass_flow) {
  const auto here = quantity(c);
  return c.north_weight() * mass_flow(c) * (quantity(c.north()) - here) +
         (1 - c.south().north_weight()) * mass_flow(c.south()) * (here - quantity(c.south()));
}

/// The left side of equation 3.
auto axial_momentum_outflow(auto c) {
  const auto through_next_centre = [&](auto face) {
    const auto flow = mean(axial_mass_flow(face), axial_mass_flow(face.east()));
    return flow * (upwind(face, u_of, face.station().to_centre, flow) - c.u());
  };
  const auto radial_flow = [](auto ring) { return mean(radial_carrier(ring), radial_carrier(ring.east())); };
  return through_next_centre(c) - through_next_centre(c.west()) + radial_transport(c, u_of, radial_flow);
}

/// The left side of equation 4.
auto radial_momentum_outflow(auto c) {
  const auto through_east = [&](auto corner) {
    const auto flow = mean(axial_mass_flow(corner.frozen_in_preconditioner()),
                           axial_mass_flow(corner.north().frozen_in_preconditioner()));
    return flow * (upwind(corner, v_of, corner.station().to_face, flow) - c.v());
  };
  const auto through_centre = [&](auto cell) {
    return mean(radial_carrier(cell), radial_carrier(cell.south())) * (mean(cell.v(), cell.south().v()) - c.v());
  };
  return through_east(c) - through_east(c.west()) + through_centre(c.north()) - through_centre(c);
}

auto total_enthalpy_at_east_face(auto c) {
  return carried_east(c, h_of) + 0.5 * square(c.u()) +
         carried_east(c, [](auto cell) { return radial_kinetic_energy(cell); });
}

/// The left side of equation 5, with the flow work and the kinetic energy.
auto total_enthalpy_outflow(auto c) {
  const auto H = [](auto cell) { return total_enthalpy(cell); };
  const auto through_east = [&](auto face) { return axial_carrier(face) * (total_enthalpy_at_east_face(face) - H(c)); };
  return through_east(c) - through_east(c.west()) +
         radial_transport(c, H, [](auto ring) { return radial_carrier(ring); });
}

}  // namespace microtube::kernels
