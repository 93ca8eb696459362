#pragma once

#include "solver/equations/kinematics.hpp"

/// The Lagrangian part of the operators: what acts on a parcel that moves with the flow. Equation numbers are those of
/// Hong et al. (2012). Forces and heat flows are per radian.
namespace microtube::kernels {

/// p + ⅔ρk, as in equations 3 and 4. With the Reynolds-stress closure, the radial normal stress replaces ⅔ρk.
auto normal_pressure(auto c) {
  if constexpr (decltype(c)::carries_stresses) {
    return c.p() + c.rho() * c.vv();
  } else if constexpr (decltype(c)::turbulent) {
    return c.p() + 2.0 / 3 * c.turbulent_fraction() * c.rho() * c.k();
  } else {
    return c.p();
  }
}

/// Adds the transported Reynolds stress, if the closure has one. The effective viscosity is then the molecular
/// viscosity.
auto with_carried(auto c, const auto& viscous, auto carried) {
  if constexpr (decltype(c)::carries_stresses) {
    return viscous - carried(c);
  } else {
    return viscous;
  }
}

// Equation 6, which adds the Reynolds stress of equation 1 to the viscous one.
auto normal_viscosity(auto c) { return c.constants().continuum_share * c.mu_total(); }
constexpr auto stretching_xx = [](auto c) { return normal_viscosity(c) * (2 * du_dx(c) - 2.0 / 3 * dilatation(c)); };
constexpr auto stretching_rr = [](auto c) { return normal_viscosity(c) * (2 * dv_dr(c) - 2.0 / 3 * dilatation(c)); };
/// The stress from the `lean` term of a sloping ring, at the corner. It is subtracted from τ_xx and added to τ_rr.
constexpr auto leaning_stress = [](auto c) {
  return 2 * c.constants().continuum_share * at_corner(c, mu_total_of) * lean(c);
};
auto tau_xx(auto c) {
  return with_slope(c, stretching_xx(c),
                    [](auto cell) { return -at_centre(cell.frozen_in_preconditioner(), leaning_stress); });
}
auto corner_tau_xx(auto c) {
  return at_oblique_corner(c.frozen_in_preconditioner(), stretching_xx) - leaning_stress(c);
}
auto tau_xr(auto c) {
  return with_carried(c, at_corner(c, mu_total_of) * shear_rate(c),
                      [](auto corner) { return at_corner(corner.frozen_in_preconditioner(), rho_of) * corner.uv(); });
}

constexpr auto tau_xr_of = [](auto corner) { return tau_xr(corner); };

/// The dissipation function φ. Its shear rate is the mean of the corners' shear stresses divided by the column's own
/// viscosity, so that it falls where μ_t rises. With the mean of the corners' shear rates, k could develop an odd-even
/// oscillation along a long tube.
///
/// An eddy-viscosity model produces spurious turbulence from the irrotational strain in a contraction. Near sloping
/// walls, the vorticity therefore replaces the strain rate, as in Menter (1992). In a shear layer the two are equal.
auto dissipation_function(auto c) {
  const auto shear = [](auto ring) {
    return along_column(ring, tau_xr_of) / (at_north_face(ring, mu_total_of) + 1e-100);
  };
  const auto strain = strain_squared(c, shear);
  return with_slope(c, strain, [&](auto cell) {
    const auto spin = [](auto ring) {
      return along_column(
                 ring, [](auto corner) { return at_corner(corner, mu_total_of) * (du_dr(corner) - dv_dx(corner)); }) /
             (at_north_face(ring, mu_total_of) + 1e-100);
    };
    const auto vorticity = mean(spin(cell), spin(cell.south()));
    return cell.station().vorticity_share * (square(vorticity) - strain);
  });
}

/// The right side of equation 3, on the volume between this centre and the next.
auto axial_force(auto c) {
  const auto push = [](auto cell) {
    return normal_pressure(cell) - with_carried(cell, tau_xx(cell), [](auto at) {
             return at.frozen_in_preconditioner().rho() * (at.uu() - at.vv());
           });
  };
  const auto drag = [](auto corner) { return corner.east_metric(RingMetric::face_radius) * tau_xr(corner); };
  const double length = (c.station().dx + c.east().station().dx) / 2;
  const auto oblique_push = [length](auto face) {
    const auto at = [](auto corner) {
      return at_oblique_corner(corner, [](auto cell) { return normal_pressure(cell); }) - corner_tau_xx(corner);
    };
    return length * face.east_metric(RingMetric::centre_slope) * face.east_area() *
           face.east_metric(RingMetric::per_width) * (at(face) - at(face.south()));
  };
  return with_slope(c, c.east_area() * (push(c) - push(c.east())) + length * (drag(c) - drag(c.south())), oblique_push);
}

/// The difference of a stress that is stored at the corners, between the next cell centre outward and this one.
auto outward_rise(auto c, auto stress) {
  return or_compact(
      c, [&](auto face) { return at_centre(face.north(), stress) - at_centre(face, stress); },
      [&](auto face) { return stress(face) - stress(face.south()); });
}

/// The right side of equation 4. The hoop stress enters as τ_rr - τ_θθ = 2μ r ∂(v/r)/∂r, which is regular at the axis.
auto radial_force(auto c) {
  const auto push = [](auto cell) { return normal_pressure(cell) - stretching_rr(cell); };
  const auto hoop =
      with_carried(c, 2 * at_north_face(c, mu_total_of) * (v_over_r(c.north()) - v_over_r(c)), [](auto face) {
        return at_north_face(
                   face, [](auto cell) { return cell.frozen_in_preconditioner().rho() * (cell.vv() - cell.ww()); }) /
               (face.face_radius() * face.per_radial_gap());
      });
  const double share = c.constants().continuum_share;
  const auto outward = with_slope(c, push(c) - push(c.north()) + share * hoop, [share](auto face) {
    return outward_rise(face, leaning_stress) - share * face.slope() * outward_rise(face, tau_xr_of);
  });
  return c.station().dx * c.face_radius() * outward +
         share * mean(c.area(), c.north().area()) * (tau_xr(c) - tau_xr(c.west()));
}

/// The normal stresses of the turbulence itself do no work here: see docs/method.md.
auto axial_stress_work(auto c) {
  const auto shear_work = [](auto corner) { return at_east_face(corner, v_of) * tau_xr(corner); };
  return c.u() * at_east_face(c, [](auto cell) { return tau_xx(cell); }) + mean(shear_work(c), shear_work(c.south()));
}

/// Conduction and viscous work through the east face, downstream.
auto axial_energy_flow(auto c) {
  const auto conduction = at_east_face(c, lambda_total_of) * east_temperature_gradient(c);
  return -c.station().fluid_open * c.east_area() * (conduction + axial_stress_work(c.frozen_in_preconditioner()));
}

/// The additional viscous work on a sloping north face. The preconditioner uses its thin-shear-layer approximation.
auto oblique_work(auto c) {
  const auto exact = [](auto corner) {
    return at_east_face(corner, v_of) * (leaning_stress(corner) - corner.corner_slope() * tau_xr(corner)) -
           corner.corner_slope() * at_north_face(corner, u_of) * corner_tau_xx(corner);
  };
  const auto compact = [](auto corner) {
    return corner.corner_slope() * (3 + square(corner.corner_slope())) / 2 * at_north_face(corner, u_of) *
           leaning_stress(corner);
  };
  return along_column(c, [&](auto corner) { return or_compact(corner, exact, compact); });
}

/// Conduction and viscous work through the north face, outward. At a wall with slip the work is the shear work.
auto radial_energy_flow(auto c) {
  const auto conduction = at_north_face(c, lambda_total_of) * north_temperature_gradient(c);
  const auto shear_work = along_column(c, [](auto corner) { return at_north_face(corner, u_of) * tau_xr(corner); });
  const auto normal_work =
      c.frozen_in_preconditioner().v() * at_north_face(c.frozen_in_preconditioner(), stretching_rr);
  return -c.station().dx * c.face_radius() *
         with_slope(c, conduction + shear_work + normal_work, [](auto face) { return oblique_work(face); });
}

/// Equation 5 plus the mean flow's kinetic energy: the gain of total enthalpy, written as fluxes so that it is
/// conserved.
auto energy_gain(auto c) {
  return axial_energy_flow(c.west()) - axial_energy_flow(c) + radial_energy_flow(c.south()) - radial_energy_flow(c);
}

/// The viscous heating, the last term of equation 5. In developed flow, its shear part equals the net discrete work on
/// the cell's faces exactly. Subtracting it to switch dissipation off thus leaves no error, even where it far exceeds
/// the wall's heat flux.
auto viscous_heating(auto c) {
  const auto shear_heating = [](auto ring) {
    return along_column(ring, [](auto corner) { return tau_xr(corner) * shear_rate(corner); });
  };
  return c.volume() * (normal_viscosity(c) * stretching_squared(c) + mean(shear_heating(c), shear_heating(c.south())));
}

/// The shear stress tangential to a north face. At a wall, it is the wall shear stress.
auto face_shear(auto c) {
  return along_column(c, [](auto corner) {
    if constexpr (decltype(corner)::curved) {
      return steepened(at_corner(corner, mu_total_of) * du_dr(corner), corner, corner.corner_slope());
    } else {
      return tau_xr(corner);
    }
  });
}

auto solid_axial_heat_flow(auto c) {
  return -c.constants().solid_conductivity * c.station().solid_open * c.east_area() * east_temperature_gradient(c);
}

auto solid_radial_heat_flow(auto c) {
  return -c.constants().solid_conductivity * c.station().dx * c.face_radius() * north_temperature_gradient(c);
}

}  // namespace microtube::kernels
