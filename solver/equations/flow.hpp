#pragma once

#include "solver/equations/lagrangian.hpp"
#include "solver/equations/rezone.hpp"

/// The equations for u, v, p and T, with one function for each kind of patch. A residual is outflow minus sources.
namespace microtube::kernels {

constexpr auto fluid_equations = [](auto c, auto rows) {
  const PackMask face_moves = c.metric(RingMetric::face_moves).value > 0;
  rows.set_from(axial_velocity,  //
                axial_momentum_outflow(c) - axial_force(c),
                select(face_moves, radial_momentum_outflow(c) - radial_force(c), c.w()),  //
                mass_outflow(c),                                                          //
                total_enthalpy_outflow(c) - energy_gain(c));
};

/// Replaces the energy equation when viscous dissipation is switched off.
constexpr auto energy_without_dissipation = [](auto c, auto rows) {
  rows.set(temperature, total_enthalpy_outflow(c) - energy_gain(c) + viscous_heating(c));
};

/// Nothing crosses the axis, so its ring only mirrors the first.
constexpr auto axis_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, c.u() - c.north().u(), c.w(), c.p() - c.north().p(), c.T() - c.north().T());
};

/// The pressure on a wall is that of the nearest cell. On a sloping wall it is extrapolated, because the pressure
/// gradient along the wall then has a radial component.
template <class Side>
auto pressure_on_wall(auto surface) {
  return with_slope(surface, Side::fluid(surface).p(), [](auto wall) {
    const auto first = Side::fluid(wall.frozen_in_preconditioner());
    const auto second = Side::fluid(first);
    const auto r = [](auto cell) { return cell.metric(RingMetric::radius); };
    return (r(wall) - r(first)) / (r(first) - r(second)) * (first.p() - second.p());
  });
}

/// σ_T (μ/ρT) ∂T/∂s along a wall, as a velocity along the tube.
auto thermal_creep(auto surface, const auto& knudsen, const Real& slope) {
  const PhysicalConstants& constants = surface.constants();
  const auto mobility = [&](auto at) { return at.mu() / (at.rho() * (at.T() + constants.datum_temperature)); };
  return constants.slip.creep_at(knudsen) * at_east_face(surface, mobility) * axial_gradient(surface, T_of) /
         steepened(real(1.0), surface, slope);
}

/// Maxwell's slip condition. It is solved for the gas velocity at the wall, so that it stays nearly linear at any slip
/// length.
template <class Side>
constexpr auto slip_condition = [](auto surface) {
  const auto face = Side::face(surface);
  const auto path = mean(mean_free_path(surface), mean_free_path(surface.east()));
  const Mesh& mesh = surface.frame().mesh;
  const double diameter = mesh.gap(surface.column()) + mesh.gap(surface.column() + 1);
  const auto over_gap = slanted(surface.constants().slip.length(path, diameter) * face.east_metric(RingMetric::per_gap),
                                face, face.corner_slope());
  return surface.u() -
         (Side::fluid(surface).u() * over_gap + thermal_creep(surface, path / diameter, face.corner_slope())) /
             (1 + over_gap);
};

template <class Side>
void wall_mechanics(auto surface, auto rows) {
  rows.set_from(axial_velocity, surface.u(), surface.w(), surface.p() - pressure_on_wall<Side>(surface));
  if (surface.constants().slip.coefficient > 0) rows.set(axial_velocity, slip_condition<Side>(surface));
}

/// The residual of a prescribed temperature, or else of the surface's heat balance. `conductance` gives the first the
/// same units as the second.
auto thermal_condition(auto surface, const SurfaceLoad& load, const auto& heat_passed_on, const Real& conductance,
                       const Real& area) {
  const auto T = surface.T();
  const auto received = area * chain(load.heat_flux + load.heat_flux_per_temperature * surface.fine_T().value,
                                     broadcast(load.heat_flux_per_temperature), T);
  return select(broadcast(load.held ? 1 : 0) > 0, area * conductance * ((T - load.temperature) + surface.fine_T()),
                heat_passed_on - received);
}

/// The same for the bore, the rod or the outer surface, whose area follows from the ring.
auto thermal_condition(auto surface, const SurfaceLoad& load, const auto& heat_passed_on, const Real& conductance) {
  return thermal_condition(surface, load, heat_passed_on, conductance,
                           slanted(surface.station().dx * surface.face_radius(), surface, surface.slope()));
}

constexpr auto rod_equations = [](auto c, auto rows) {
  wall_mechanics<RodSide>(c, rows);
  const Real conductance = real(c.lambda().value) * c.per_radial_gap();
  rows.set(temperature, thermal_condition(c, c.frame().rod_loads[c.column()], radial_energy_flow(c), conductance));
};

constexpr auto bore_equations = [](auto c, auto rows) {
  wall_mechanics<BoreSide>(c, rows);
  const auto into_fluid = -radial_energy_flow(c.south());
  if (c.frame().mesh.is_walled(c.column())) {
    rows.set(temperature, into_fluid + solid_radial_heat_flow(c));
  } else {
    const Real conductance = real(c.lambda().value) * c.south().per_radial_gap();
    rows.set(temperature, thermal_condition(c, c.frame().wall_loads[c.column()], into_fluid, conductance));
  }
};

constexpr auto solid_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, c.u(), c.w(), c.p(),
                solid_axial_heat_flow(c) - solid_axial_heat_flow(c.west()) + solid_radial_heat_flow(c) -
                    solid_radial_heat_flow(c.south()));
};

constexpr auto outer_surface_equations = [](auto c, auto rows) {
  const Real conductance = c.constants().solid_conductivity * c.south().per_radial_gap();
  rows.set_from(
      axial_velocity, c.u(), c.w(), c.p(),
      thermal_condition(c, c.frame().wall_loads[c.column()], -solid_radial_heat_flow(c.south()), conductance));
};

template <Variable V>
auto inlet_mismatch(auto c) {
  const Frame& frame = c.frame();
  const Pack slope = load(frame.inlet_plane_slope.row(0, V) + c.first_ring());
  return c.template unknown<V>() -
         c.parameter(load(frame.inlet_plane.row(0, V) + c.first_ring()), slope * frame.direction.inlet());
}

constexpr auto inlet_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, inlet_mismatch<axial_velocity>(c), inlet_mismatch<radial_velocity>(c),
                inlet_mismatch<pressure>(c), inlet_mismatch<temperature>(c));
};

auto extrapolated_to_outlet(auto plane, auto quantity) {
  const auto last = plane.west();
  const double reach = last.station().dx / (last.station().dx + last.west().station().dx);
  return mix(quantity(last), quantity(last.west()), -reach);
}

/// The plane is in radial equilibrium, at the outlet's unknown pressure.
auto outlet_pressure(auto c) {
  const Frame& frame = c.frame();
  return c.parameter(broadcast(frame.state.outlet()), broadcast(frame.direction.outlet()));
}

/// Total enthalpy is extrapolated, being smooth where a choked T and u are not.
constexpr auto outlet_fluid_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, c.u() - c.west().u(), c.w() - c.west().w(), normal_pressure(c) - outlet_pressure(c),
                total_enthalpy(c) - extrapolated_to_outlet(c, [](auto cell) { return total_enthalpy(cell); }));
};

constexpr auto outlet_wall_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, c.u() - c.west().u(), c.w(), c.p() - c.west().p(),
                c.T() - extrapolated_to_outlet(c, T_of));
};

/// The end of a conducting wall, or a ring that is neither fluid nor solid.
inline auto held_at(double T) {
  return [T](auto c, auto rows) { rows.set_from(axial_velocity, c.u(), c.w(), c.p(), c.T() - T); };
}

/// The gravitational force, and its work.
constexpr auto gravity_terms = [](auto c, auto rows) {
  const double g = c.constants().gravity;
  const auto mass = [](auto cell) { return cell.station().dx * cell.rho(); };
  rows.add(axial_velocity, -g * c.east_area() * mean(mass(c), mass(c.east())));
  rows.add(temperature, -g * c.station().dx * mean(axial_carrier(c), axial_carrier(c.west())));
};

}  // namespace microtube::kernels
