#pragma once

#include <numbers>

#include "solver/equations/wall_slope.hpp"

/// Interpolation and velocity gradients on the staggered grid. A cell owns its east face, its north face and the
/// corner between them.
namespace microtube::kernels {

auto at_east_face(auto c, auto quantity) { return mix(quantity(c), quantity(c.east()), c.station().east_weight); }
auto at_north_face(auto c, auto quantity) { return mix(quantity(c), quantity(c.north()), c.north_weight()); }
auto at_corner(auto c, auto quantity) {
  return at_north_face(c, [&](auto ring) { return at_east_face(ring, quantity); });
}

/// Interpolates a radial gradient to the east face, for the terms that a sloping grid adds.
auto at_oblique_face(auto c, auto quantity) { return mix(quantity(c), quantity(c.east()), c.station().oblique_weight); }
auto at_oblique_corner(auto c, auto quantity) {
  return at_north_face(c, [&](auto ring) { return at_oblique_face(ring, quantity); });
}

/// From the east and west faces to the column between them.
auto along_column(auto c, auto quantity) { return mix(quantity(c), quantity(c.west()), c.station().west_share); }

auto at_centre(auto c, auto of_corner) { return mean(along_column(c, of_corner), along_column(c.south(), of_corner)); }

/// Along the ring, on the east face; and across it, on the north face.
auto axial_gradient(auto c, auto quantity) { return c.station().per_gap * (quantity(c.east()) - quantity(c)); }
auto radial_gradient(auto c, auto quantity) { return c.per_radial_gap() * (quantity(c.north()) - quantity(c)); }

/// The gradients tangential to a face, averaged from the neighbouring faces. Nothing diffuses across the inlet and
/// outlet planes.
auto radial_gradient_at_east_face(auto c, auto quantity) {
  return at_oblique_face(
      c, [&](auto cell) { return mean(radial_gradient(cell, quantity), radial_gradient(cell.south(), quantity)); });
}
auto axial_gradient_at_centre(auto c, auto quantity) {
  return mean(c.station().fluid_open * axial_gradient(c, quantity),
              c.west().station().fluid_open * axial_gradient(c.west(), quantity));
}

/// The non-orthogonal correction to the gradient normal to the east or north face, per unit of the face's projected
/// area.
auto oblique_east(auto c, auto quantity) {
  return -c.east_metric(RingMetric::centre_slope) * radial_gradient_at_east_face(c, quantity);
}
auto oblique_north(auto c, auto quantity) {
  return -c.slope() * at_north_face(c, [&](auto cell) { return axial_gradient_at_centre(cell, quantity); });
}

constexpr auto u_of = [](auto c) { return c.u(); };
constexpr auto v_of = [](auto c) { return c.v(); };
constexpr auto T_of = [](auto c) { return c.T(); };
constexpr auto k_of = [](auto c) { return c.k(); };
constexpr auto psi_of = [](auto c) { return c.psi(); };
constexpr auto rho_of = [](auto c) { return c.rho(); };
constexpr auto h_of = [](auto c) { return c.h(); };
constexpr auto mu_total_of = [](auto c) { return c.mu_total(); };
constexpr auto lambda_total_of = [](auto c) { return c.lambda_total(); };

/// Along the normals of the east and the north face.
auto east_temperature_gradient(auto c) {
  const auto axial = c.station().per_gap * ((c.east().T() - c.T()) + (c.east().fine_T() - c.fine_T()));
  return with_slope(c, axial, [](auto face) { return oblique_east(face, T_of); });
}
auto north_temperature_gradient(auto c) {
  const auto radial = c.per_radial_gap() * ((c.north().T() - c.T()) + (c.north().fine_T() - c.fine_T()));
  return with_slope(c, steepened(radial, c, c.slope()), [](auto face) { return oblique_north(face, T_of); });
}

/// Both are at the cell's corner. `lean` is s ∂u/∂r, where s is the ring's slope. The transformation to sloping rings
/// subtracts this term from ∂u/∂x and adds it to ∂v/∂r.
auto du_dr(auto c) { return c.east_metric(RingMetric::per_gap) * (c.north().u() - c.u()); }
auto lean(auto c) { return c.corner_slope() * du_dr(c); }

/// The three normal strain rates at the cell's centre, without the `lean` term.
auto du_dx(auto c) { return c.station().per_dx * (c.u() - c.west().u()); }
auto dv_dr(auto c) {
  return with_slope(c, c.metric(RingMetric::per_width) * (c.w() - c.south().w()),
                    [](auto cell) { return cell.metric(RingMetric::widening) * cell.centre_u(); });
}
auto v_over_r(auto c) {
  return with_slope(c, c.metric(RingMetric::per_radius_sum) * (c.w() + c.south().w()),
                    [](auto cell) { return cell.metric(RingMetric::slope_over_radius) * cell.centre_u(); });
}
auto dilatation(auto c) { return du_dx(c) + dv_dr(c) + v_over_r(c); }

/// At the corner.
auto dv_dx(auto c) {
  return with_slope(c, axial_gradient(c, v_of), [](auto corner) {
    return -corner.corner_slope() *
           (lean(corner) + at_oblique_corner(corner.frozen_in_preconditioner(), [](auto cell) { return dv_dr(cell); }));
  });
}
/// ∂u/∂r + ∂v/∂x. In a rarefied gas, ∂v/∂x fades out together with the radial viscous forces (see RarefiedGas).
auto shear_rate(auto c) { return du_dr(c) + c.constants().continuum_share * dv_dx(c); }

auto stretching_squared(auto c) {
  const auto leaning = [](auto cell) { return at_centre(cell, [](auto corner) { return lean(corner); }); };
  const auto along = with_slope(c, du_dx(c), [&](auto cell) { return -leaning(cell); });
  return 2 * (square(along) + square(with_slope(c, dv_dr(c), leaning)) + square(v_over_r(c))) -
         2.0 / 3 * square(dilatation(c));
}

/// φ, equation 7 of Hong et al. (2012), given the shear rate `at_face` on a north face.
auto strain_squared(auto c, auto at_face) {
  return stretching_squared(c) + square(mean(at_face(c), at_face(c.south())));
}

auto strain_squared(auto c) {
  return strain_squared(c,
                        [](auto ring) { return along_column(ring, [](auto corner) { return shear_rate(corner); }); });
}

/// v²/2 at the cell's centre. The preconditioner differentiates only the part (s u)²/2 that a sloping ring gives.
auto radial_kinetic_energy(auto c) {
  return or_compact(
      c,
      [](auto cell) {
        return 0.25 *
               (square(cell.frozen_in_preconditioner().v()) + square(cell.frozen_in_preconditioner().south().v()));
      },
      [](auto cell) { return 0.5 * square(cell.metric(RingMetric::centre_slope) * cell.u()); });
}

auto total_enthalpy(auto c) { return c.h() + 0.25 * (square(c.u()) + square(c.west().u())) + radial_kinetic_energy(c); }

/// Maxwell's mean free path, μ √(πRT/2) / p.
auto mean_free_path(auto c) {
  return c.mu() * sqrt(std::numbers::pi / 2 / (c.rho() * (c.p() + c.constants().datum_pressure)));
}

}  // namespace microtube::kernels
