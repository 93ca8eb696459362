#pragma once

#include "solver/equations/stress_point.hpp"
#include "solver/equations/turbulence.hpp"

/// In place of equations 1, 9 and 10 of Hong et al. (2012): the transport of the Reynolds stresses themselves.
namespace microtube::kernels {

/// The diffusivity in the direction whose normal stress is given. Every stress leaves a wall with zero slope, so the
/// surface passes none.
template <class Closure>
auto diffusivity_along(auto normal_stress, double sigma = 1) {
  return [=](auto c) {
    const StressPoint at(AtCentre{}, c);
    return select(c.area().value > 0, at.mu() + Closure::mobility(at) / sigma * normal_stress(c), real(0.0));
  };
}

constexpr auto uu_of = [](auto c) { return max(c.uu(), 0.0); };
constexpr auto vv_of = [](auto c) { return c.vv(); };
constexpr auto ww_of = [](auto c) { return c.ww(); };
constexpr auto uv_of = [](auto c) { return c.uv(); };
constexpr auto alpha_of = [](auto c) { return c.alpha(); };

/// The preconditioner treats the axial diffusivity as a constant. The inlet and outlet planes take theirs from inside,
/// because the closure may be undefined for the values that they hold.
template <class Closure>
auto axial_diffusivity(double sigma = 1) {
  return [=](auto c) { return diffusivity_along<Closure>(uu_of, sigma)(c.frozen_in_preconditioner()); };
}

template <class Closure>
constexpr auto normal_stress_equations = [](auto c, auto rows) {
  const auto outflow = [c](auto quantity, double sigma) {
    return turbulence_outflow(c, quantity, axial_diffusivity<Closure>(sigma), diffusivity_along<Closure>(vv_of, sigma));
  };
  const StressPoint at(AtCentre{}, c);
  const auto sources = Closure::sources(at);
  const auto stress_sources = Closure::stress_sources(at);
  const auto mass = c.volume() * at.rho();
  const double k_supply = c.constants().flow_rate * c.constants().ambient_k;
  const double scale_supply = c.constants().flow_rate * c.constants().ambient_scale;
  // In cylindrical coordinates, azimuthal diffusion exchanges vv and ww.
  const auto turned =
      2 * c.volume() * diffusivity_along<Closure>(ww_of)(c) * (c.vv() - c.ww()) / square(c.metric(RingMetric::radius));
  rows.set_from(
      turbulent_energy, outflow(k_of, 1) - mass * (sources.k + k_supply),
      with_first_cell_rule<Closure>(c, outflow(psi_of, Closure::sigma_epsilon) - mass * (sources.scale + scale_supply)),
      outflow(vv_of, 1) - mass * (stress_sources.rr + 2.0 / 3 * k_supply) + turned,
      outflow(ww_of, 1) - mass * (stress_sources.tt + 2.0 / 3 * k_supply) - turned);
};

/// Per unit volume, (1/r) ∂/∂r (r D_r ∂uv/∂r) - D_θ uv/r², arranged in quantities that are even about the axis.
template <class Closure>
auto radial_shear_diffusion(auto c) {
  const auto along_face = [](auto diffusivity) {
    return [=](auto ring) { return at_east_face(ring.frozen_in_preconditioner(), diffusivity); };
  };
  const auto D_r = along_face(diffusivity_along<Closure>(vv_of));
  const auto D_theta = along_face(diffusivity_along<Closure>(ww_of));
  const auto flux = [&](auto ring) {
    return D_r(ring) * (ring.face_radius() * ring.uv() - ring.south().face_radius() * ring.south().uv()) / ring.area();
  };
  const Real r = c.face_radius();
  return radial_gradient(c, flux) +
         c.uv() / r * ((at_north_face(c, D_r) - at_north_face(c, D_theta)) / r - radial_gradient(c, D_r));
}

/// Per unit area, on the volume between this centre and the next.
template <class Closure>
auto axial_shear_outflow(auto c) {
  const auto through_next_centre = [&](auto corner) {
    const auto mass_flux = at_north_face(corner.east().frozen_in_preconditioner(),
                                         [](auto cell) { return cell.rho() * mean(cell.u(), cell.west().u()); });
    const auto D_x = at_north_face(corner.east(), axial_diffusivity<Closure>());
    const double open =
        std::max(corner.station().fluid_open, corner.east().station().fluid_open) * corner.east().station().per_dx;
    return mass_flux * (upwind(corner, uv_of, corner.station().to_centre, mass_flux) - c.uv()) -
           open * D_x * (corner.east().uv() - corner.uv());
  };
  return through_next_centre(c) - through_next_centre(c.west());
}

template <class Closure>
constexpr auto shear_stress_equation = [](auto c, auto rows) {
  const StressPoint at(AtCorner{}, c);
  const double length = (c.station().dx + c.east().station().dx) / 2;
  const auto slope = [](auto cell) { return cell.metric(RingMetric::per_width) * (cell.uv() - cell.south().uv()); };
  const auto carried_outward = at.rho() * at_east_face(c.frozen_in_preconditioner(), v_of) * at_north_face(c, slope);
  const auto gain = at.rho() * Closure::stress_sources(at).xr + radial_shear_diffusion<Closure>(c) - carried_outward;
  const auto loss = mean(c.area(), c.north().area()) * (axial_shear_outflow<Closure>(c) - length * gain);
  rows.set(shear_stress, select(c.metric(RingMetric::face_moves).value > 0, loss, c.uv()));
};

/// α - L² ∇²α = 1. The equation is multiplied by the viscosity, which gives it the units of the momentum equation
/// divided by a velocity.
template <class Closure>
constexpr auto blending_equation = [](auto c, auto rows) {
  const auto east = [](auto face) { return face.station().fluid_open * face.area() * axial_gradient(face, alpha_of); };
  const auto north = [](auto face) { return face.station().dx * face.face_radius() * radial_gradient(face, alpha_of); };
  const auto sink = c.volume() * (c.alpha() - 1) / square(Closure::length_scale(StressPoint(AtCentre{}, c)));
  rows.set(stress_blending, real(c.mu().value) * (sink - (east(c) - east(c.west()) + north(c) - north(c.south()))));
};

template <class Side>
constexpr auto stress_wall_equations = [](auto c, auto rows) {
  rows.set_from(turbulent_energy, c.k(), c.psi() - Side::fluid(c).psi(), c.vv(), c.ww(), c.uv(), c.alpha());
};

}  // namespace microtube::kernels
