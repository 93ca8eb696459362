#include "post/fields/cell_fields.hpp"

#include <array>
#include <cmath>
#include <numeric>

namespace microtube {
namespace {

/// From the corners. Near a wall it grows as the cube of the distance, so the mean is taken of its cube root.
double centred_shear_stress(const Solution& solution, int i, int j) {
  const auto on_face = [&](int ring) {
    const Field& q = solution.checkpoint.state;
    return std::lerp(q(i, shear_stress, ring), q(i - 1, shear_stress, ring), solution.mesh.station(i).west_share);
  };
  const double* y = solution.mesh.ring(RingMetric::wall_distance, i);
  const bool near_wall = y[j] * solution.mesh.ring(RingMetric::per_width, i)[j] < 4 && y[j] < solution.mesh.gap(i) / 10;
  return near_wall ? std::pow(std::midpoint(std::cbrt(on_face(j - 1)), std::cbrt(on_face(j))), 3)
                   : std::midpoint(on_face(j - 1), on_face(j));
}

}  // namespace

std::vector<CellField> cell_fields(const Solution& solution) {
  using S = const Solution&;
  // clang-format off
  static constexpr std::array fields{
      CellField{"rho", "kg m-3", "density", [](S s, int i, int j) { return s.property(Property::density, i, j); }},
      CellField{"u", "m s-1", "axial velocity", [](S s, int i, int j) { return s.u(i, j); }},
      CellField{"v", "m s-1", "radial velocity", [](S s, int i, int j) { return s.v(i, j); }},
      CellField{"p", "Pa", "pressure", [](S s, int i, int j) { return s.p(i, j); }},
      CellField{"T", "K", "temperature", [](S s, int i, int j) { return s.T(i, j); }},
      CellField{"k", "m2 s-2", "turbulent kinetic energy", [](S s, int i, int j) { return s.k(i, j); }, false, true},
      CellField{"epsilon", "m2 s-3", "its rate of dissipation", [](S s, int i, int j) { return s.dissipation(i, j); }, false, true},
      CellField{"mu_t", "Pa s", "eddy viscosity", [](S s, int i, int j) { return s.mu_t(i, j); }, false, true},
      CellField{"Ma", "1", "Mach number", [](S s, int i, int j) { return std::sqrt(s.u(i, j) * s.u(i, j) + s.v(i, j) * s.v(i, j)) / s.model->fluid().at(s.p(i, j), s.T(i, j)).sound_speed; }},
      CellField{"uu", "m2 s-2", "axial Reynolds stress", [](S s, int i, int j) { return 2 * s.k(i, j) - s.checkpoint.state(i, radial_stress, j) - s.checkpoint.state(i, azimuthal_stress, j); }, false, true},
      CellField{"vv", "m2 s-2", "radial Reynolds stress", [](S s, int i, int j) { return s.checkpoint.state(i, radial_stress, j); }, false, true},
      CellField{"ww", "m2 s-2", "azimuthal Reynolds stress", [](S s, int i, int j) { return s.checkpoint.state(i, azimuthal_stress, j); }, false, true},
      CellField{"uv", "m2 s-2", "Reynolds shear stress", centred_shear_stress, false, true},
  };
  // clang-format on
  constexpr std::size_t stresses = 4;
  std::vector<CellField> own(fields.begin(), fields.end() - (solution.closure().carries_stresses ? 0 : stresses));
  if (solution.problem().geometry.varies()) own.push_back(cell_radius());
  return own;
}

const CellField& cell_radius() {
  static constexpr CellField field{
      "radius", "m", "radius of the cell's centre",
      [](const Solution& s, int i, int j) { return s.mesh.ring(RingMetric::radius, i)[j]; }, true};
  return field;
}

const CellField& solid_temperature() {
  static constexpr CellField field{"T", "K", "temperature", [](const Solution& s, int i, int j) { return s.T(i, j); }};
  return field;
}

}  // namespace microtube
