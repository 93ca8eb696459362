#include "solver/linear/radial_diffusion.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {
namespace {

const double* property_row(const Frame& frame, int i, Property property) {
  return frame.properties.row(i, static_cast<int>(property));
}

/// Couples each pair of rings up to the bore by diffusion, and by the flow across their face carrying `per_mass`.
void couple_fluid_rings(const Frame& frame, int i, const double* diffusivity, double length, double per_mass,
                        Tridiagonal& matrix) {
  const Mesh& mesh = frame.mesh;
  const double* weight = mesh.ring(RingMetric::north_weight, i);
  const double* radius = mesh.ring(RingMetric::face_radius, i);
  const double* per_gap = mesh.ring(RingMetric::per_gap, i);
  const double* slope = mesh.ring(RingMetric::slope, i);
  const double* rho = property_row(frame, i, Property::density);
  const double* v = frame.state.row(i, radial_velocity);
  for (int j = 0; j < mesh.bore(); ++j) {
    const double at_face = diffusivity[j] + weight[j] * (diffusivity[j + 1] - diffusivity[j]);
    matrix.couple(j, length * radius[j] *
                         (at_face * per_gap[j] * (1 + slope[j] * slope[j]) + per_mass * std::abs(rho[j] * v[j])));
  }
}

/// Rings that are not fluid only mirror the first ring, or take a given value.
void close_at_walls(const Mesh& mesh, Tridiagonal& matrix) {
  matrix.prescribe(0, 1);
  if (!mesh.has_rod()) matrix.above[0] = 1;
  for (int j = mesh.bore(); j < mesh.rings(); ++j) matrix.prescribe(j, 1);
}

void write_axial_momentum(const Frame& frame, int i, Tridiagonal& matrix) {
  const Mesh& mesh = frame.mesh;
  const int east = std::min(i + 1, mesh.nx());
  for (const int column : {i, east}) {
    const double length = (mesh.station(i).dx + mesh.station(i + 1).dx) / 4;
    couple_fluid_rings(frame, column, property_row(frame, column, Property::total_viscosity), length, 1, matrix);
  }
  close_at_walls(mesh, matrix);
  if (frame.constants.slip.coefficient == 0) return;

  const auto slipping_share = [&](int surface, int face) {
    const double p = frame.constants.datum_pressure + frame.state(i, pressure, surface);
    const double path = mean_free_path(frame.property(i, Property::viscosity, surface),
                                       frame.property(i, Property::density, surface), p);
    const double over_gap = frame.constants.slip.length(path, mesh.hydraulic_diameter(i)) *
                            mesh.ring(RingMetric::per_gap, i)[face] * mesh.slant(i, face);
    return over_gap / (1 + over_gap);
  };
  matrix.below[mesh.bore()] = slipping_share(mesh.bore(), mesh.nr());
  if (mesh.has_rod()) matrix.above[0] = slipping_share(0, 0);
}

/// 2μ bounds the normal and the hoop stress together.
void write_radial_momentum(const Frame& frame, int i, Tridiagonal& matrix) {
  const Mesh& mesh = frame.mesh;
  const double* mu = property_row(frame, i, Property::total_viscosity);
  for (int j = 1; j <= mesh.nr(); ++j) {
    matrix.couple(j - 1, 2 * mu[j] * mesh.station(i).dx * mesh.ring(RingMetric::face_radius, i)[j] *
                             mesh.ring(RingMetric::per_width, i)[j] * std::pow(mesh.slant(i, j), 2));
  }
  matrix.prescribe(0, 1);
  for (int j = mesh.nr(); j < mesh.rings(); ++j) matrix.prescribe(j, 1);
}

void write_energy(const Frame& frame, int i, Tridiagonal& matrix) {
  const Mesh& mesh = frame.mesh;
  const double dx = mesh.station(i).dx;
  const double* radius = mesh.ring(RingMetric::face_radius, i);
  const double* per_gap = mesh.ring(RingMetric::per_gap, i);
  couple_fluid_rings(frame, i, property_row(frame, i, Property::total_conductivity), dx, frame.cp(i, mesh.core()),
                     matrix);
  for (int j = mesh.bore(); j < mesh.outer_surface(); ++j)
    matrix.couple(j, frame.constants.solid_conductivity * dx * radius[j] * per_gap[j] * std::pow(mesh.slant(i, j), 2));

  const auto apply_load = [&](const SurfaceLoad& load, int surface, int face) {
    const double conductivity =
        surface > mesh.bore() ? frame.constants.solid_conductivity : frame.property(i, Property::conductivity, surface);
    const double area = dx * radius[face] * mesh.slant(i, face);
    matrix.own[surface] -= area * load.heat_flux_per_temperature;
    if (load.held) matrix.prescribe(surface, area * conductivity * per_gap[face]);
  };
  apply_load(frame.wall_loads[i], mesh.outer_surface(), mesh.outer_surface() - 1);
  if (mesh.has_rod()) {
    apply_load(frame.rod_loads[i], 0, 0);
  } else {
    matrix.own[0] = matrix.above[0] = 1;
  }
}

void write_turbulence(const Equations& equations, int i, Variable variable, const double* imbalance,
                      Tridiagonal& matrix) {
  const Frame& frame = equations.frame();
  const Mesh& mesh = frame.mesh;
  const double dx = mesh.station(i).dx;
  const bool is_scale = variable == turbulent_scale;
  equations.operators().dissipation(frame, i, matrix.scratch.data());
  couple_fluid_rings(frame, i, property_row(frame, i, is_scale ? Property::scale_diffusivity : Property::k_diffusivity),
                     dx, 1, matrix);
  for (int j = 1; j <= mesh.nr(); ++j) {
    const double volume = dx * mesh.ring(RingMetric::area, i)[j];
    const double y = mesh.ring(RingMetric::wall_distance, i)[j];
    const double decay_rate = matrix.scratch[j] / frame.state(i, turbulent_energy, j);
    // k is also under-relaxed by its production rate, about 0.3 u/y. If it changed faster than ψ, the two would
    // oscillate.
    const double rate = is_scale ? 2 * decay_rate : decay_rate + 0.3 * std::abs(frame.state(i, axial_velocity, j)) / y;
    matrix.own[j] +=
        frame.property(i, Property::density, j) * volume * rate + std::abs(imbalance[j]) / frame.state(i, variable, j);
    if (is_scale && equations.closure().fixes_first_cell && mesh.ring(RingMetric::touches_wall, i)[j] > 0) {
      matrix.prescribe(j, frame.property(i, Property::viscosity, j) * volume / (y * y));
    }
  }
  close_at_walls(mesh, matrix);
}

}  // namespace

void write_radial_diffusion(const Equations& equations, int i, Variable variable, const double* capacity,
                            const double* imbalance, Tridiagonal& matrix) {
  matrix.reset(capacity);
  switch (variable) {
    case axial_velocity:
      return write_axial_momentum(equations.frame(), i, matrix);
    case radial_velocity:
      return write_radial_momentum(equations.frame(), i, matrix);
    case temperature:
      return write_energy(equations.frame(), i, matrix);
    default:
      return write_turbulence(equations, i, variable, imbalance, matrix);
  }
}

}  // namespace microtube
