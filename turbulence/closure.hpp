#pragma once

#include <array>
#include <span>
#include <string_view>

/// What a closure provides. Its traits list its variables, of which the first two are k and a scale ψ (ε, ε̃ or ω).
///
/// A closure is a struct of static, pointwise functions. Their arguments are the solver's dual numbers, so the formulas
/// alone give the Jacobian too:
///
///     name, traits
///     scale_from(k, ε)        ψ for the inlet, in doubles
///     dissipation(at)         ε, for the output
///     transport(at)           Diffusivities inside the fluid
///     wall_transport(at)      Diffusivities on a wall's surface
///     sources(at)             PerVariable: sources per unit volume
///     wall_values(wall)       PerVariable: k and ψ on the surface
///     rough_wall_resistance   if takes_roughness: what heat meets beyond momentum, from k_s+, Pr and
///                             the eddy viscosity's share in the wall's stress
///     first_cell_scale(at)    if fixes_first_cell: ψ in the cell next to a wall, in place of its transport equation
///
/// `at` offers rho, mu, k, psi, wall_distance, roughness, in_free_jet, flow_rate, bulk_reynolds, turbulent_fraction,
/// strain_squared, dilatation, d2u_dr2, grad_k_dot_grad_psi, grad_root_k_squared and zero, and to `sources` also mu_t
/// and dissipation_function; `wall` offers nu, roughness, friction_velocity, first_cell and zero.
///
/// With those two alone, the eddy viscosity gives the stress and the heat flux. A closure that carries the stresses
/// themselves provides their sources instead, and an eddy viscosity for heat alone: see
/// turbulence/elliptic_blending.hpp.
namespace microtube {

constexpr double C_mu = 0.09;

/// In place of a turbulent Prandtl number: that of turbulence/turbulent_prandtl.hpp.
constexpr double varying_prandtl = 0;

/// The kind of a variable tells the solver how to start, scale and limit it.
struct ClosureVariable {
  enum class Kind {
    energy,    ///< Positive, and in the units of k.
    scale,     ///< Positive.
    shear,     ///< Of either sign, in the units of k, and on the cells' corners.
    blending,  ///< From 0 on a wall towards 1.
  };
  std::string_view name;  ///< Among the residuals in result.h5.
  std::string_view description;
  Kind kind;
  double isotropic_share = 0;  ///< Of k, for an energy.

  bool is_positive() const { return kind != Kind::shear; }
};

inline constexpr std::array<ClosureVariable, 2> two_equations{
    {{"k", "k (turbulent energy)", ClosureVariable::Kind::energy, 1},
     {"scale", "epsilon or omega (turbulent scale)", ClosureVariable::Kind::scale}}};

struct ClosureTraits {
  std::span<const ClosureVariable> variables = two_equations;
  bool carries_stresses = false;
  bool takes_roughness = false;
  bool fixes_first_cell = false;
  bool first_order_at_walls = false;  ///< Its variables are singular at a wall, which adds a first-order error.
  bool intermittent = false;          ///< Whether it follows turbulence/transition.hpp.
  double semi_local = 0;              ///< The weight of semi-local scaling in the diffusion of k and ψ, from 0 to 1.
  double turbulent_prandtl = 0.9;     ///< Unless the case gives one.
  double lowest_prandtl = 0.5;        ///< The range of Pr in which the heat transfer is validated (`validate nusselt`).
  double highest_prandtl = 10;
};

/// The diffusivities of k and ψ include the molecular viscosity.
template <class Eddy, class K, class Scale>
struct Diffusivities {
  Eddy eddy_viscosity;
  K k_diffusivity;
  Scale scale_diffusivity;
};
template <class Eddy, class K, class Scale>
Diffusivities(Eddy, K, Scale) -> Diffusivities<Eddy, K, Scale>;

template <class K, class Scale>
struct PerVariable {
  K k;
  Scale scale;
};
template <class K, class Scale>
PerVariable(K, Scale) -> PerVariable<K, Scale>;

// P_k, equation 11 of Hong et al. (2012), and its two parts.
auto shear_production(const auto& at) { return at.mu_t() * at.dissipation_function(); }
auto compression_production(const auto& at) { return -2.0 / 3 * at.rho() * at.k() * at.dilatation(); }
auto production(const auto& at) { return shear_production(at) + compression_production(at); }

/// The null closure.
struct Laminar {
  static constexpr std::string_view name = "laminar";
  static constexpr ClosureTraits traits{.variables = {}};
  static double scale_from(double /*k*/, double /*epsilon*/) { return 0; }
};

}  // namespace microtube
