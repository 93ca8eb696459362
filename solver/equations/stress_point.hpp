#pragma once

#include "solver/equations/kinematics.hpp"

/// The view of a cell's centre or corner that the Reynolds-stress closure receives. uv is stored at the corners, like
/// the shear rate that produces it, which prevents odd-even decoupling. The preconditioner treats the density and the
/// viscosity as constants here.
namespace microtube::kernels {

struct AtCentre {
  static auto of_cells(auto c, auto quantity) { return quantity(c); }
  static auto of_corners(auto c, auto quantity) { return at_centre(c, quantity); }
};

struct AtCorner {
  static auto of_cells(auto c, auto quantity) { return at_corner(c, quantity); }
  static auto of_corners(auto c, auto quantity) { return quantity(c); }
};

template <class Place, class C>
class StressPoint {
 public:
  StressPoint(Place /*place*/, C cell) : c_(cell) {}

  auto rho() const { return Place::of_cells(c_.frozen_in_preconditioner(), rho_of); }
  auto mu() const {
    return Place::of_cells(c_.frozen_in_preconditioner(), [](auto c) { return c.mu(); });
  }
  auto k() const { return Place::of_cells(c_, k_of); }
  auto psi() const { return Place::of_cells(c_, psi_of); }
  auto vv() const {
    return Place::of_cells(c_, [](auto c) { return c.vv(); });
  }
  auto ww() const {
    return Place::of_cells(c_, [](auto c) { return c.ww(); });
  }
  auto uu() const { return 2 * k() - vv() - ww(); }
  auto alpha() const {
    return Place::of_cells(c_, [](auto c) { return c.alpha(); });
  }
  auto uv() const {
    return Place::of_corners(c_, [](auto c) { return c.uv(); });
  }

  auto u_r() const {
    return Place::of_corners(c_, [](auto c) { return du_dr(c); });
  }
  auto v_x() const {
    return Place::of_corners(c_.frozen_in_preconditioner(), [](auto c) { return axial_gradient(c, v_of); });
  }
  auto u_x() const {
    return Place::of_cells(stretched(), [](auto c) { return du_dx(c); });
  }
  auto v_r() const {
    return Place::of_cells(stretched(), [](auto c) { return dv_dr(c); });
  }
  auto v_over_r() const {
    return Place::of_cells(stretched(), [](auto c) { return kernels::v_over_r(c); });
  }
  auto strain_squared() const { return square(u_r()); }

  Real wall_distance() const {
    return Place::of_cells(c_, [](auto c) { return c.metric(RingMetric::wall_distance); });
  }
  /// 1 on the axis, and a half at a tenth of the radius.
  Real axis_share() const {
    return Place::of_cells(c_, [](auto c) {
      const Real y = c.metric(RingMetric::wall_distance);
      return square(y) / (square(y) + square(9 * c.metric(RingMetric::radius)));
    });
  }
  double flow_rate() const { return c_.constants().flow_rate; }

 private:
  auto stretched() const {
    if constexpr (std::is_same_v<Place, AtCentre>) {
      return c_;
    } else {
      return c_.frozen_in_preconditioner();
    }
  }

  C c_;
};

}  // namespace microtube::kernels
