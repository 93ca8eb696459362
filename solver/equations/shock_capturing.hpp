#pragma once

#include "solver/equations/separation.hpp"

/// Shock capturing for a gas that crosses the rings at high speed. It is the radial counterpart of the upwinded density
/// and the `shock_limiter` along the tube. These terms are added to `crossflow_terms`.
namespace microtube::kernels {

/// The share of second order that is kept on the north face. The flow may cross it either way, so the pressure's jump
/// counts with either sign.
auto radial_shock_limiter(auto c) {
  constexpr double shock_jump = 0.1;
  const auto sensor = [](auto from) {
    const auto jump =
        (from.north().p() - from.p()) / (from.north().p() + from.p() + 2 * from.constants().datum_pressure);
    return from.metric(RingMetric::face_moves) * square(jump / shock_jump);
  };
  const auto at = c.frozen_in_preconditioner();
  return 1 / (1 + c.constants().shock_sensing * square(sensor(at) + 0.5 * (sensor(at.south()) + sensor(at.north()))));
}

/// The first-order upwind flux minus the central flux.
auto first_order_flux(auto c, auto quantity, const auto& flow, const Real& weight) {
  return (min(flow, 0.0) * (1 - weight) - max(flow, 0.0) * weight) * (quantity(c.north()) - quantity(c));
}

auto fromm_flux(auto ring, auto quantity, const auto& flow) {
  return crossflow_flux(ring, quantity, flow, ring.north_weight(), 1 - ring.south().north_weight(),
                        ring.north().north_weight());
}

/// What the upwinded density adds to the mass flow through the north face. Central density is unstable once that flow
/// is supersonic.
auto upwinded_mass_flow(auto ring) {
  const auto volume_flow = ring.metric(RingMetric::face_moves) * ring.station().dx * ring.face_radius() *
                           ring.frozen_in_preconditioner().w();
  const auto kept = radial_shock_limiter(ring);
  return kept * fromm_flux(ring, rho_of, volume_flow) +
         (1 - kept) * first_order_flux(ring, rho_of, volume_flow, ring.north_weight());
}

/// The added mass flow also convects momentum and enthalpy, and their fluxes fall to first order in a shock.
constexpr auto radial_shock_terms = [](auto c, auto rows) {
  const auto outflow = [c](auto quantity, auto flow, auto added_flow, auto kept) {
    const auto through = [&](auto ring) {
      const auto carrier = flow(ring.frozen_in_preconditioner());
      return (1 - kept(ring)) * (first_order_flux(ring, quantity, carrier, ring.north_weight()) -
                                 fromm_flux(ring, quantity, carrier)) +
             added_flow(ring.frozen_in_preconditioner()) *
                 (at_north_face(ring.frozen_in_preconditioner(), quantity) - quantity(c.frozen_in_preconditioner()));
    };
    return through(c) - through(c.south());
  };
  const auto carrier = [](auto ring) { return radial_carrier(ring); };
  const auto added = [](auto ring) { return upwinded_mass_flow(ring); };
  const auto kept = [](auto ring) { return radial_shock_limiter(ring); };
  const auto to_east_face = [](auto of) { return [of](auto ring) { return mean(of(ring), of(ring.east())); }; };
  const auto v_through_centre = [&](auto face) {
    const auto flow =
        mean(radial_carrier(face.frozen_in_preconditioner()), radial_carrier(face.frozen_in_preconditioner().north()));
    return (1 - mean(kept(face), kept(face.north()))) * first_order_flux(face, v_of, flow, real(0.5));
  };
  rows.add(axial_velocity, outflow(u_of, to_east_face(carrier), to_east_face(added), to_east_face(kept)));
  rows.add(radial_velocity, c.metric(RingMetric::face_moves) * (v_through_centre(c) - v_through_centre(c.south())));
  rows.add(pressure, added(c) - added(c.south()));
  rows.add(temperature, outflow(crossflow_enthalpy, carrier, added, kept));
};

}  // namespace microtube::kernels
