#pragma once

#include "solver/equations/closure_point.hpp"
#include "solver/equations/flow.hpp"

/// The equations for k and ψ: equations 9 and 10 of Hong et al. (2012), with any closure's sources.
namespace microtube::kernels {

/// 4ab/(a + b)², which is 1 to second order in a - b, and 0 if either value is 0. It multiplies the non-orthogonal
/// diffusion fluxes, so that they cannot make k or ψ negative.
auto likeness(const auto& a, const auto& b) { return 4 * a * b / (square(a + b) + 1e-200); }

/// The square of the artificial conductance that would turn central differences into upwinding. It is F²/4 between
/// equal rings. Unequal widths matter only in a varying bore, where the flow across the rings is strong.
auto upwind_conductance_squared(auto ring, const auto& flow) {
  if constexpr (decltype(ring)::curved) {
    return square(max(ring.north_weight() * flow, (ring.north_weight() - 1) * flow));
  } else {
    return 0.25 * square(flow);
  }
}

/// The net convection out of the cell minus the net diffusion into it. The radial conductance D is raised to √(D² +
/// F²/4), where F is the mass flow. This keeps the quantity positive under central differences, and is still of second
/// order.
auto turbulence_outflow(auto c, auto quantity, auto axial_diffusivity, auto radial_diffusivity) {
  const auto mass_flow = [](auto ring) { return radial_carrier(ring); };
  const auto through_east = [&](auto face) {
    const auto gradient = with_slope(face.frozen_in_preconditioner(), axial_gradient(face, quantity), [&](auto here) {
      return likeness(quantity(here), quantity(here.east())) * oblique_east(here, quantity);
    });
    return axial_carrier(face) * (carried_east_positive(face, quantity) - quantity(c)) -
           face.station().fluid_open * face.east_area() * at_east_face(face, axial_diffusivity) * gradient;
  };
  const auto radial_diffusion = [&](auto ring) {
    const auto conductance = steepened(
        ring.station().dx * ring.face_radius() * ring.per_radial_gap() * at_north_face(ring, radial_diffusivity), ring,
        ring.slope());
    const auto across = sqrt(square(conductance) + upwind_conductance_squared(ring, mass_flow(ring))) *
                        (quantity(ring.north()) - quantity(ring));
    return with_slope(ring.frozen_in_preconditioner(), across, [&](auto here) {
      return here.station().dx * here.face_radius() * at_north_face(here, radial_diffusivity) *
             likeness(quantity(here), quantity(here.north())) * oblique_north(here, quantity);
    });
  };
  return through_east(c) - through_east(c.west()) + radial_transport(c, quantity, mass_flow) - radial_diffusion(c) +
         radial_diffusion(c.south());
}

template <Property Diffusivity>
auto turbulence_outflow(auto c, auto quantity) {
  const auto diffusivity = [](auto cell) { return cell.template property<Diffusivity>(); };
  return turbulence_outflow(c, quantity, diffusivity, diffusivity);
}

/// Otero Rodriguez et al. (2018): it is ρⁿφ that diffuses, as ρ^(½-n) ∇·(ρ^-½ G ∇ρⁿφ). This adds the difference to the
/// `outflow`, across the rings and to second order. It vanishes where the density is uniform.
template <class Closure, Property Diffusivity>
auto in_semi_local_units(auto c, auto quantity, double power, const auto& outflow) {
  if constexpr (Closure::traits.semi_local > 0) {
    const auto extra_inward = [&](auto ring, const Real& from_centre) {
      const auto at = ring.frozen_in_preconditioner();
      const auto densening = Closure::traits.semi_local * (at.north().rho() - at.rho()) / at_north_face(at, rho_of);
      const auto diffusivity = at_north_face(ring, [](auto cell) { return cell.template property<Diffusivity>(); });
      const auto drift = power * densening * at_north_face(ring, quantity);
      const auto to_centre = (power - 0.5) * from_centre * densening;
      return steepened(ring.station().dx * ring.face_radius() * ring.per_radial_gap() * diffusivity, ring,
                       ring.slope()) *
             (drift + to_centre * (quantity(ring.north()) - quantity(ring) + drift));
    };
    return outflow - extra_inward(c, c.north_weight()) + extra_inward(c.south(), c.south().north_weight() - 1);
  } else {
    return outflow;
  }
}

/// Some closures prescribe ψ in the cell next to a wall. The conductance gives the row the units of the others.
template <class Closure>
auto with_first_cell_rule(auto c, const auto& transport_equation) {
  const ClosurePoint at(c);
  if constexpr (Closure::traits.fixes_first_cell) {
    const Real conductance = real(c.mu().value) * c.volume() / square(at.wall_distance());
    const auto rule = Closure::first_cell_scale(at);
    // The cells on the face of a step may reach beyond the viscous sublayer, so their ε is at least that of the
    // logarithmic layer.
    const auto shortfall = [&](auto cell) {
      const auto logarithmic = 0.4 * cell.k() * sqrt(cell.k()) / at.wall_distance();
      return select(cell.metric(RingMetric::touches_step).value > 0, max(logarithmic - rule, 0.0), real(0.0));
    };
    return select(c.metric(RingMetric::touches_wall).value > 0,
                  conductance * (c.psi() - with_slope(c, rule, shortfall)), transport_equation);
  } else {
    return transport_equation;
  }
}

template <class Closure>
constexpr auto turbulence_equations = [](auto c, auto rows) {
  const PhysicalConstants& constants = c.constants();
  const auto sources = Closure::sources(ClosurePoint(c));
  // The ambient sources scale with the local velocity and length scales, according to their dimensions.
  const double energy_ratio = c.speed_ratio() * c.speed_ratio();
  const double scale_ratio =
      Closure::scale_from(energy_ratio, energy_ratio * c.flow_rate() / constants.flow_rate) / Closure::scale_from(1, 1);
  const auto k_source = sources.k + c.flow_rate() * energy_ratio * constants.ambient_k * c.rho();
  const auto scale_source = sources.scale + c.flow_rate() * scale_ratio * constants.ambient_scale * c.rho();
  const auto k_outflow = turbulence_outflow<Property::k_diffusivity>(c, k_of);
  const auto scale_outflow = turbulence_outflow<Property::scale_diffusivity>(c, psi_of);
  rows.set_from(turbulent_energy,
                in_semi_local_units<Closure, Property::k_diffusivity>(c, k_of, 1, k_outflow) - c.volume() * k_source,
                with_first_cell_rule<Closure>(
                    c, in_semi_local_units<Closure, Property::scale_diffusivity>(c, psi_of, 1.5, scale_outflow) -
                           c.volume() * scale_source));
};

template <class Closure, class Side>
constexpr auto turbulence_wall_equations = [](auto c, auto rows) {
  const auto values = Closure::wall_values(ClosureWall<Side, decltype(c)>(c));
  rows.set_from(turbulent_energy, c.k() - values.k, c.psi() - values.scale);
};

/// The face of a step is a smooth wall. Its outer edge has no fluid cell beside it, and copies ψ from the face.
template <class Closure, class Side>
constexpr auto turbulence_on_step = [](auto c, auto rows) {
  const auto scale = Closure::wall_values(ClosureWall<Side, decltype(c)>(c)).scale;
  rows.set_from(turbulent_energy, c.k(), c.psi() - select(c.area().value > 0, scale, c.south().psi()));
};

/// Sets `equation(variable)` for each of the closure's variables, which arrives as a type.
template <class C>
void set_closure_rows(C /*cell*/, auto rows, auto equation) {
  [&]<int... n>(std::integer_sequence<int, n...>) {
    rows.set_from(turbulent_energy,
                  equation(std::integral_constant<Variable, static_cast<Variable>(laminar_variables + n)>{})...);
  }
  (std::make_integer_sequence<int, C::variables - laminar_variables>{});
}

constexpr auto turbulence_at_axis = [](auto c, auto rows) {
  set_closure_rows(c, rows, [c](auto V) {
    if constexpr (V == shear_stress) {
      return c.uv();
    } else {
      return c.template unknown<V>() - c.north().template unknown<V>();
    }
  });
};

/// The entrained fluid has the small k and ψ that the ambient sources sustain.
template <class Closure>
constexpr auto turbulence_at_open_boundary = [](auto c, auto rows) {
  const double k = 2 * c.speed_ratio() * c.speed_ratio() * c.constants().ambient_k;
  rows.set_from(turbulent_energy, c.k() - k, c.psi() - Closure::scale_from(k, k * c.flow_rate() / 2));
};

constexpr auto turbulence_in_solid = [](auto c, auto rows) {
  set_closure_rows(c, rows, [c](auto V) { return c.template unknown<V>(); });
};

constexpr auto turbulence_at_inlet = [](auto c, auto rows) {
  set_closure_rows(c, rows, [c](auto V) { return inlet_mismatch<V>(c); });
};

constexpr auto turbulence_at_outlet = [](auto c, auto rows) {
  set_closure_rows(c, rows, [c](auto V) { return c.template unknown<V>() - c.west().template unknown<V>(); });
};

}  // namespace microtube::kernels
