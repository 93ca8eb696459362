#pragma once

#include "solver/equations/closure_point.hpp"
#include "solver/equations/stress_point.hpp"
#include "turbulence/closure.hpp"
#include "turbulence/turbulent_prandtl.hpp"

/// The properties that the closure adds to the fluid's.
namespace microtube::kernels {

/// The conductivity of the half cell at a wall, with a resistance of this length in series.
template <class Side>
auto in_series(auto surface, const auto& conductivity, const auto& length) {
  const auto face = Side::face(surface);
  return conductivity / (1 + slanted(length * face.per_radial_gap(), face, face.slope()));
}

/// A rough wall transfers momentum by form drag, which has no counterpart for heat. The closure gives the resulting
/// extra thermal resistance, and this function converts it to an equivalent length of fluid.
template <class Closure, class Side>
auto roughness_length(auto surface, const auto& mu_t, const auto& conductivity) {
  const auto u_tau = friction_velocity<Side>(surface.frozen_in_preconditioner(), surface.mu() + mu_t);
  const auto k_s = surface.constants().roughness * surface.rho() * u_tau / surface.mu();
  const auto resistance =
      Closure::rough_wall_resistance(k_s, surface.mu() * surface.cp() / surface.lambda(), mu_t / (surface.mu() + mu_t));
  return surface.turbulent_fraction() * resistance * conductivity / (surface.rho() * surface.cp() * u_tau);
}

/// Equation 16 of Hong et al. (2012).
auto total_conductivity(auto c, const auto& mu_t) {
  const auto peclet = c.cp() * mu_t / c.lambda();
  const double fixed = c.constants().turbulent_prandtl;
  if (fixed != varying_prandtl) return c.lambda() + c.cp() * mu_t / fixed;
  return c.lambda() + c.cp() * mu_t * per_kays_crawford_prandtl(peclet);
}

/// Returns the eddy viscosity times the intermittency, which is what acts on the mean flow.
auto write_turbulent_transport(auto c, const auto& transport, const auto& out) {
  const auto mu_t = c.turbulent_fraction() * transport.eddy_viscosity;
  out.set(Property::total_viscosity, c.mu() + mu_t);
  out.set(Property::total_conductivity, total_conductivity(c, mu_t));
  out.set(Property::eddy_viscosity, transport.eddy_viscosity);
  out.set(Property::k_diffusivity, transport.k_diffusivity);
  out.set(Property::scale_diffusivity, transport.scale_diffusivity);
  return mu_t;
}

template <class Closure, class Side>
void write_wall_resistances(auto c, const auto& mu_t, const auto& conductivity, const auto& out) {
  const PhysicalConstants& constants = c.constants();
  const auto jump_length = [&] { return constants.jump_coefficient * mean_free_path(c); };  // Smoluchowski.
  if constexpr (Closure::traits.takes_roughness) {
    if (constants.roughness > 0) {
      const auto length = jump_length() + roughness_length<Closure, Side>(c, mu_t, conductivity);
      return out.set(Property::total_conductivity, in_series<Side>(c, conductivity, length));
    }
  }
  if (constants.jump_coefficient > 0)
    out.set(Property::total_conductivity, in_series<Side>(c, conductivity, jump_length()));
}

/// The Reynolds-stress closure uses an eddy viscosity only for the heat flux.
template <class Closure, class Side>
void write_stress_transport(auto c, const auto& out) {
  out.set(Property::total_viscosity, c.mu());
  if constexpr (std::is_void_v<Side>) {
    const auto mu_t = Closure::eddy_viscosity(StressPoint(AtCentre{}, c.frozen_in_preconditioner()));
    out.set(Property::eddy_viscosity, mu_t);
    out.set(Property::total_conductivity, total_conductivity(c, mu_t));
  } else {
    out.set(Property::total_conductivity, c.lambda());
    write_wall_resistances<Closure, Side>(c, real(0.0), c.lambda(), out);
  }
}

/// For places without an eddy viscosity: the inlet reservoir, an open boundary and the face of a step. `gap` is the
/// distance from the face to the next cell centre, for the temperature jump.
void write_molecular_transport(auto c, const auto& out, double gap) {
  const double jump = c.constants().jump_coefficient / gap;
  out.set(Property::total_viscosity, c.mu());
  jump > 0 ? out.set(Property::total_conductivity, c.lambda() / (1 + jump * mean_free_path(c)))
           : out.set(Property::total_conductivity, c.lambda());
}

/// `Side` is void inside the fluid.
template <class Closure, class Side>
void write_transport(auto c, const auto& out) {
  constexpr bool inside = std::is_void_v<Side>;
  if constexpr (!decltype(c)::turbulent) {
    out.set(Property::total_viscosity, c.mu());
    out.set(Property::total_conductivity, c.lambda());
    if constexpr (!inside) write_wall_resistances<Closure, Side>(c, real(0.0), c.lambda(), out);
  } else if constexpr (decltype(c)::carries_stresses) {
    write_stress_transport<Closure, Side>(c, out);
  } else if constexpr (inside) {
    write_turbulent_transport(c, Closure::transport(ClosurePoint(c)), out);
  } else {
    const auto mu_t = write_turbulent_transport(c, Closure::wall_transport(ClosurePoint(c)), out);
    write_wall_resistances<Closure, Side>(c, mu_t, total_conductivity(c, mu_t), out);
  }
}

}  // namespace microtube::kernels
