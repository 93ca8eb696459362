#pragma once

#include "solver/equations/lagrangian.hpp"

namespace microtube::kernels {

/// The view of a cell that a closure receives, called `at` in turbulence/closure.hpp. Each quantity is computed only if
/// the closure uses it.
template <class C>
class ClosurePoint {
 public:
  explicit ClosurePoint(C cell) : c_(cell) {}

  auto rho() const { return c_.rho(); }
  auto mu() const { return c_.mu(); }
  auto mu_t() const { return c_.mu_t(); }
  auto k() const { return c_.k(); }
  auto psi() const { return c_.psi(); }
  Real wall_distance() const { return c_.metric(RingMetric::wall_distance); }
  double flow_rate() const { return c_.flow_rate(); }
  double roughness() const { return c_.constants().roughness; }
  bool in_free_jet() const { return C::curved && c_.frame().mesh.in_jet(c_.column()); }
  auto bulk_reynolds() const { return c_.bulk_reynolds(); }
  auto turbulent_fraction() const { return c_.turbulent_fraction(); }
  static Real zero() { return real(0.0); }

  auto strain_squared() const { return kernels::strain_squared(stencil()); }
  auto dissipation_function() const { return kernels::dissipation_function(c_); }
  auto dilatation() const { return kernels::dilatation(stencil()); }
  auto grad_k_dot_grad_psi() const { return gradient_product(k_of, psi_of); }

  /// (∇√k)². As a sink in a cell with k near zero, this term would remove all the k that diffuses in, and hold k at
  /// zero between turbulent neighbours. It therefore fades out where k is below 1 % of the neighbours' mean, which does
  /// not happen in a resolved profile.
  auto grad_root_k_squared() const {
    const auto root_k = [](auto cell) { return select(cell.area().value > 0, sqrt(cell.k()), zero()); };
    const auto across = [&](auto c) { return steepened(square(radial_gradient(c, root_k)), c, c.slope()); };
    const auto along = [&](auto c) { return c.station().fluid_open * square(axial_gradient(c, root_k)); };
    const auto oblique = [&](auto c) { return radial_gradient(c, root_k) * oblique_north(c, root_k); };
    const auto squared = mean(across(stencil()), across(stencil().south())) +
                         mean(along(c_.frozen_in_preconditioner()), along(c_.frozen_in_preconditioner().west()));
    const auto fill = min(200 * k() / (stencil().north().k() + stencil().south().k()), 1.0);
    return fill * (2 - fill) *
           with_slope(c_.frozen_in_preconditioner(), squared, [&](auto c) { return oblique(c) + oblique(c.south()); });
  }

  auto d2u_dr2() const {
    const auto at_face = [](auto c) { return c.east_metric(RingMetric::per_width) * (du_dr(c) - du_dr(c.south())); };
    // The term uses the velocity along the ring, differentiated normal to it.
    const Real slope = c_.metric(RingMetric::centre_slope);
    const auto curvature = slanted(steepened(along_column(stencil(), at_face), c_, slope), c_, slope);
    if constexpr (C::mode == Mode::tangent) {
      return chain(curvature.value, Pack{} + (c_.frame().freezes_curvature ? 0.0 : 1.0), curvature);
    } else {
      return curvature;
    }
  }

 private:
  /// The stored derivatives of a property are by its own cell's unknowns only, so local mode treats gradients as
  /// constants.
  auto stencil() const {
    if constexpr (C::mode == Mode::local) {
      return c_.frozen_in_preconditioner();
    } else {
      return c_;
    }
  }

  auto gradient_product(auto a, auto b) const {
    const auto radial = [c = stencil()](auto q) { return mean(radial_gradient(c, q), radial_gradient(c.south(), q)); };
    const auto axial = [&](auto q) {
      return with_slope(c_, axial_gradient_at_centre(c_.frozen_in_preconditioner(), q),
                        [&](auto c) { return -c.metric(RingMetric::centre_slope) * radial(q); });
    };
    return radial(a) * radial(b) + axial(a) * axial(b);
  }

  C c_;
};

template <class Side>
auto wall_shear_rate(auto surface) {
  if constexpr (StepSide<Side>) {
    return axial_gradient(Side::face(surface), [](auto cell) { return mean(cell.w(), cell.south().w()); });
  } else {
    return along_column(Side::face(surface),
                        [](auto corner) { return steepened(du_dr(corner), corner, corner.corner_slope()); });
  }
}

template <class Side>
auto friction_velocity(auto surface, const auto& viscosity) {
  const auto shear = wall_shear_rate<Side>(surface);
  const double least = 1e-9 * surface.constants().flow_rate;  // For a fluid at rest.
  return sqrt(viscosity * (max(shear, -shear) + least) / surface.rho());
}

/// The view of a wall that a closure receives, called `wall` in turbulence/closure.hpp.
template <class Side, class C>
class ClosureWall {
 public:
  explicit ClosureWall(C surface) : c_(surface) {}

  auto nu() const { return c_.mu() / c_.rho(); }
  double roughness() const { return StepSide<Side> ? 0 : c_.constants().roughness; }
  auto first_cell() const { return ClosurePoint(Side::fluid(c_)); }
  static Real zero() { return real(0.0); }

  auto friction_velocity() const { return kernels::friction_velocity<Side>(c_, c_.mu_total()); }

 private:
  C c_;
};

}  // namespace microtube::kernels
