#pragma once

#include "turbulence/k_epsilon.hpp"

namespace microtube {

/// The four components that an axisymmetric tensor has without swirl: axial, radial, azimuthal and shear.
template <class XX, class RR, class TT, class XR>
struct Tensor {
  XX xx;
  RR rr;
  TT tt;
  XR xr;
};
template <class XX, class RR, class TT, class XR>
Tensor(XX, RR, TT, XR) -> Tensor<XX, RR, TT, XR>;

/// The elliptic-blending Reynolds-stress closure of Manceau, Int. J. Heat Fluid Flow 51, 195 (2015). ψ is ε.
///
/// It departs from the published form in these ways:
/// - The wall's normal is radial, not ∇α/|∇α|. Within a tenth of the radius it passes into the mean of radial and
///   azimuthal, since on the axis it has no direction and vv must equal ww.
/// - Only the diagonal of Daly and Harlow's diffusion tensor is kept. The rest vanishes in developed flow, and can
///   make a stress negative.
/// - The traceless part of the strain rate is used, because the flow is compressible.
/// - Where turbulence dies, ε decays at up to ε/k, not at 1/T, which would drive k through zero.
/// - The heat flux uses the eddy viscosity |uv|/|∂u/∂r|, which becomes 0.22 vv T where the strain vanishes.
///
/// It carries k in place of uu = 2k - vv - ww. `at` also offers uu, vv, ww, uv, alpha, axis_share, and the velocity
/// gradient as u_x, u_r, v_x, v_r and v_over_r. Sources are per unit mass.
struct EllipticBlending : KEpsilon {
  using Kind = ClosureVariable::Kind;
  static constexpr std::string_view name = "reynolds-stress";
  static constexpr std::array<ClosureVariable, 6> variables{{two_equations[0],
                                                             two_equations[1],
                                                             {"vv", "vv (radial stress)", Kind::energy, 2.0 / 3},
                                                             {"ww", "ww (azimuthal stress)", Kind::energy, 2.0 / 3},
                                                             {"uv", "uv (shear stress)", Kind::shear},
                                                             {"alpha", "alpha (blending)", Kind::blending}}};
  static constexpr ClosureTraits traits{.variables = variables,
                                        .carries_stresses = true,
                                        .fixes_first_cell = true,
                                        .turbulent_prandtl = varying_prandtl,
                                        .highest_prandtl = 100};
  static constexpr double C_s = 0.21, sigma_epsilon = 1.15;

  static auto time_scale(const auto& at) { return max(at.k() / at.psi(), 6 * sqrt(at.mu() / (at.rho() * at.psi()))); }
  static auto length_scale(const auto& at) {
    return 0.133 * max(at.k() * sqrt(at.k()) / at.psi(), 80 * sqrt(sqrt(cube(at.mu() / at.rho()) / at.psi())));
  }

  /// Daly and Harlow's diffusion model: this factor times a normal stress is the turbulent diffusivity in that
  /// direction.
  static auto mobility(const auto& at) { return C_s * at.rho() * time_scale(at); }

  static auto production(const auto& at) {
    return Tensor{-2 * (at.uu() * at.u_x() + at.uv() * at.u_r()), -2 * (at.uv() * at.v_x() + at.vv() * at.v_r()),
                  -2 * at.ww() * at.v_over_r(),
                  -(at.uu() * at.v_x() + at.vv() * at.u_r() + at.uv() * (at.u_x() + at.v_r()))};
  }
  static auto k_production(const auto& at) {
    const auto P = production(at);
    return (P.xx + P.rr + P.tt) / 2;
  }

  /// Speziale, Sarkar and Gatski's pressure-strain term, less its quadratic part.
  static auto far_redistribution(const auto& at) {
    const auto per_trace = 0.5 / at.k();
    const Tensor b{at.uu() * per_trace - 1.0 / 3, at.vv() * per_trace - 1.0 / 3, at.ww() * per_trace - 1.0 / 3,
                   at.uv() * per_trace};
    const auto swelling = (at.u_x() + at.v_r() + at.v_over_r()) / 3;
    const Tensor S{at.u_x() - swelling, at.v_r() - swelling, at.v_over_r() - swelling, (at.u_r() + at.v_x()) / 2};
    const auto W = (at.u_r() - at.v_x()) / 2;
    const auto slow = 3.4 * at.psi() + 1.8 * k_production(at);
    const auto linear = 0.8 - 1.3 * sqrt(square(b.xx) + square(b.rr) + square(b.tt) + 2 * square(b.xr) + 1e-12);
    const auto trace = 2.0 / 3 * (b.xx * S.xx + b.rr * S.rr + b.tt * S.tt + 2 * b.xr * S.xr);
    const auto rr =
        at.k() * (linear * S.rr + 1.25 * (2 * (b.rr * S.rr + b.xr * S.xr) - trace) - 0.8 * b.xr * W) - slow * b.rr;
    const auto tt = at.k() * (linear * S.tt + 1.25 * (2 * b.tt * S.tt - trace)) - slow * b.tt;
    const auto xr =
        at.k() * (linear * S.xr + 1.25 * (b.xr * (S.xx + S.rr) + (b.xx + b.rr) * S.xr) + 0.4 * (b.rr - b.xx) * W) -
        slow * b.xr;
    return Tensor{-(rr + tt), rr, tt, xr};
  }

  /// The wall's normal is radial. On the axis it has no direction, so there the radial and the azimuthal count alike.
  static auto wall_redistribution(const auto& at) {
    const auto rate = 5 * at.psi() / at.k();
    const auto radial = rate * (1 - at.axis_share() / 2);
    const auto azimuthal = rate * at.axis_share() / 2;
    const auto rr = azimuthal * at.ww() / 2 - radial * at.vv();
    const auto tt = radial * at.vv() / 2 - azimuthal * at.ww();
    return Tensor{-(rr + tt), rr, tt, -radial * at.uv()};
  }

  static auto stress_sources(const auto& at) {
    const auto P = production(at);
    const auto far = far_redistribution(at);
    const auto wall = wall_redistribution(at);
    const auto rate = at.psi() / at.k();
    const auto isotropic = 2.0 / 3 * at.psi();
    const auto blend = [&](const auto& at_wall, const auto& far_away) {
      return at_wall + cube(at.alpha()) * (far_away - at_wall);
    };
    return Tensor{P.xx + blend(wall.xx - rate * at.uu(), far.xx - isotropic),
                  P.rr + blend(wall.rr - rate * at.vv(), far.rr - isotropic),
                  P.tt + blend(wall.tt - rate * at.ww(), far.tt - isotropic),
                  P.xr + blend(wall.xr - rate * at.uv(), far.xr)};
  }

  static auto sources(const auto& at) {
    const auto P = k_production(at);
    const auto C_1 = 1.44 * (1 + 0.065 * (1 - cube(at.alpha())) * P / at.psi());
    const auto rate = at.psi() / at.k();
    const auto decay_rate = rate + realisable(at) * (1 / time_scale(at) - rate);
    return PerVariable{P - at.psi(), C_1 * P / time_scale(at) - 1.83 * at.psi() * decay_rate};
  }

  /// The eddy viscosity, used only for the heat flux. It is the shear stress divided by the shear rate, and tends to
  /// Durbin's 0.22 vv T where the shear vanishes.
  static auto eddy_viscosity(const auto& at) {
    const auto T = time_scale(at);
    return at.rho() * sqrt((square(at.uv()) + square(0.22 * at.vv())) / (square(at.u_r() + at.v_x()) + square(1 / T)));
  }

  static auto first_cell_scale(const auto& at) {
    return 2 * at.mu() * at.k() / (at.rho() * square(at.wall_distance()));
  }
  static auto dissipation(const auto& at) { return at.psi(); }
};

}  // namespace microtube
