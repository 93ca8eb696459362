#pragma once

#include "solver/equations/rezone.hpp"

/// Corrections to the convection terms for reverse flow, and for strong flow across the rings. Each is a difference of
/// fluxes, and is added only in the columns that have such flow.
namespace microtube::kernels {

/// The second-order correction to the upwind value in reverse flow.
auto backward_rise(auto c, auto quantity, const Station::Upwinding& weights) {
  return weights.beyond * (quantity(c.east()) - quantity(c.east().east()));
}

/// The same for a positive quantity, limited as in `carried_east_positive`.
auto backward_rise_positive(auto c, auto quantity) {
  const auto near = quantity(c.east());
  const auto far = quantity(c.east().east());
  const auto rise = (near - far) / (near + far + 1e-100);
  return 2 * c.station().to_face.beyond * near * rise / (1 + square(rise));
}

constexpr auto backflow_terms = [](auto c, auto rows) {
  const auto outflow = [c](auto flow, auto rise) {
    return min(flow(c), 0.0) * rise(c) - min(flow(c.west()), 0.0) * rise(c.west());
  };
  const auto through_face = [](auto face) { return axial_carrier(face); };
  rows.add(axial_velocity, outflow([](auto face) { return mean(axial_carrier(face), axial_carrier(face.east())); },
                                   [](auto face) { return backward_rise(face, u_of, face.station().to_centre); }));
  const auto of_v = outflow([](auto face) { return mean(axial_carrier(face), axial_carrier(face.north())); },
                            [](auto face) { return backward_rise(face, v_of, face.station().to_face); });
  rows.add(radial_velocity, c.metric(RingMetric::face_moves) * of_v);
  rows.add(temperature,
           outflow(through_face, [](auto face) { return backward_rise(face, h_of, face.station().to_face); }));
  if constexpr (decltype(c)::turbulent) {
    if (c.column() <= c.frame().mesh.inlet()) return;
    rows.add(turbulent_energy, outflow(through_face, [](auto face) { return backward_rise_positive(face, k_of); }));
    const auto of_psi = outflow(through_face, [](auto face) { return backward_rise_positive(face, psi_of); });
    rows.add(turbulent_scale, (1 - c.metric(RingMetric::touches_wall)) * of_psi);
  }
};

/// The flux of Fromm's scheme minus that of the central scheme, which is half the difference between the second-order
/// upwind and central fluxes. The face lies at the fraction `weight` of the way from `c` to the next value outward. The
/// preconditioner neglects the upwind slope.
auto crossflow_flux(auto c, auto quantity, const auto& flow, const Real& weight, const Real& inner_reach,
                    const Real& outer_reach) {
  const auto rise = [&](auto from) { return quantity(from.north()) - quantity(from); };
  return 0.5 * (max(flow, 0.0) * (inner_reach * rise(c.frozen_in_preconditioner().south()) - weight * rise(c)) +
                min(flow, 0.0) * ((1 - weight) * rise(c) - outer_reach * rise(c.frozen_in_preconditioner().north())));
}

/// The ring on the axis or the rod has no face inside it, and so no radial velocity.
constexpr auto crossflow_enthalpy = [](auto cell) {
  return total_enthalpy(cell) -
         select(cell.metric(RingMetric::per_width).value == 0, radial_kinetic_energy(cell), real(0.0));
};

/// Near a step or a slope the flow crosses the rings so fast that central differences would oscillate. These terms
/// change the scheme to Fromm's in the columns whose `vorticity_share` is above 0.5.
constexpr auto crossflow_terms = [](auto c, auto rows) {
  const auto outflow = [c](auto quantity, auto flow) {
    const auto through = [&](auto ring) {
      return crossflow_flux(ring, quantity, flow(ring.frozen_in_preconditioner()), ring.north_weight(),
                            1 - ring.south().north_weight(), ring.north().north_weight());
    };
    return through(c) - through(c.south());
  };
  const auto through_centre = [](auto face) {
    const auto per_width = [](auto cell) { return cell.metric(RingMetric::per_width); };
    const Real half = 0.5 / per_width(face.north());
    const auto flow =
        mean(radial_carrier(face.frozen_in_preconditioner()), radial_carrier(face.frozen_in_preconditioner().north()));
    return crossflow_flux(face, v_of, flow, real(0.5), min(half * per_width(face), 1.0),
                          min(half * per_width(face.north().north()), 1.0));
  };
  rows.add(axial_velocity,
           outflow(u_of, [](auto ring) { return mean(radial_carrier(ring), radial_carrier(ring.east())); }));
  rows.add(radial_velocity, select(c.metric(RingMetric::face_moves).value > 0,
                                   through_centre(c) - through_centre(c.south()), real(0.0)));
  rows.add(temperature, outflow(crossflow_enthalpy, [](auto ring) { return radial_carrier(ring); }));
};

}  // namespace microtube::kernels
