#pragma once

#include "solver/equations/flow.hpp"

/// The boundary conditions of a supersonic outlet and of the outlet reservoir. The fluid at rest in the reservoir is at
/// T_stg.
namespace microtube::kernels {

double jet_speed(auto c) {
  const Mesh& mesh = c.frame().mesh;
  return c.constants().flow_rate * mesh.hydraulic_diameter(mesh.inlet()) * c.speed_ratio();
}

/// A sponge layer outside the jet. A real jet entrains fluid radially and without turbulence, but the nearly inviscid
/// fluid there could also circulate at any rate. The sponge damps u, k and T - T_stg, about ten times as fast as the
/// entrainment replaces the fluid.
constexpr auto sponge_terms = [](auto c, auto rows) {
  constexpr double start = 0.55;  // Of the reservoir's width.
  const Mesh& mesh = c.frame().mesh;
  const double width = mesh.gap(c.column());
  const Real across = (c.metric(RingMetric::radius) - mesh.grid().r.front()) / width;
  const double fastest = jet_speed(c) * mesh.gap(mesh.exit()) / (width * width);
  const auto rate =
      fastest * square(max(across - start, 0.0) / (1 - start)) * c.volume() * c.frozen_in_preconditioner().rho();
  rows.add(axial_velocity, rate * c.u());
  rows.add(temperature, rate * c.frozen_in_preconditioner().cp() * c.T());
  if constexpr (decltype(c)::turbulent) rows.add(turbulent_energy, rate * c.k());
};

/// The boundary around a jet has no flow along it, and the fluid that it lets in has the reservoir's temperature.
constexpr auto open_boundary_equations = [](auto c, auto rows) {
  rows.set_from(axial_velocity, c.u(), c.w(), c.p() - c.south().p(), c.T());
};

/// The velocity through the open boundary follows from the pressure in the last ring. In addition to the dynamic
/// pressure there is a small linear resistance, which keeps the equation regular where the fluid is at rest.
constexpr auto entrainment_condition = [](auto c) {
  constexpr double share_of_jet_speed = 0.01;
  const Mesh& mesh = c.frame().mesh;
  const auto at = c.frozen_in_preconditioner();
  const auto resistance =
      at.rho() * (share_of_jet_speed * jet_speed(c) + 0.5 * max(c.w(), -c.w())) + 0.1 * at.mu() / mesh.gap(c.column());
  return c.station().dx * c.face_radius() * (c.constants().reservoir_pressure - c.p() + resistance * c.w());
};

/// The far end of the reservoir. Fluid that comes back through it starts from rest.
constexpr auto open_outflow_equations = [](auto c, auto rows) {
  const auto last = c.west();
  rows.set_from(
      axial_velocity, c.u() - last.u(), c.w() - last.w(),
      normal_pressure(c) - outlet_pressure(c) + 0.5 * c.frozen_in_preconditioner().rho() * square(min(last.u(), 0.0)),
      c.T() - last.T());
};

/// A supersonic ring keeps the pressure of the last column. The subsonic part of the boundary layer chokes, as at a
/// real lip: its pressure falls towards the outlet plane until the flow is about sonic, and by at most the critical
/// pressure ratio.
constexpr auto supersonic_outflow_condition = [](auto plane) {
  // These only shape the switch, so they serve for any gas. The exit's state is then within 1 % of that with a
  // reservoir.
  constexpr double gamma = 1.4;
  constexpr double critical_ratio = 0.5;
  constexpr double sharpness = 20;
  const auto last = plane.west();
  const auto absolute = [](auto cell) { return normal_pressure(cell) + cell.constants().datum_pressure; };
  const auto mach_squared = last.rho() * square(last.u()) / (gamma * absolute(last));
  const auto kept = critical_ratio + (1 - critical_ratio) / (1 + sharpness * square(max(1 - mach_squared, 0.0)));
  return absolute(plane) - kept * absolute(last) - outlet_pressure(plane);
};

}  // namespace microtube::kernels
