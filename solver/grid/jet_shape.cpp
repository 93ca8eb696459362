#include "solver/grid/jet_shape.hpp"

#include <algorithm>
#include <cmath>

#include "solver/numerics/root.hpp"

namespace microtube {
namespace {

// The reservoir's size, in radii of the expanded jet. It is as wide as an inlet reservoir, and long enough for the jet
// to lose its potential core and three quarters of its speed.
constexpr double radius_on_face = 8;
constexpr double reservoir_length = 50;

/// The grid line from the lip follows the half-velocity radius of a turbulent jet. The open boundary stays outside the
/// jet's edge, which is 2.5 times as far out.
constexpr double lip_slope = 0.1;
constexpr double boundary_slope = 0.35;

/// The columns grow geometrically from this distance behind the lip, in widths of the exit, as they do behind a step.
constexpr double lip_reach = 0.12;
/// Further columns resolve the first shock cells of a supersonic jet, or the end of a subsonic one's potential core.
/// These are the distances, in widths of the jet, over which they thin out.
constexpr double shock_cells = 6;
constexpr double potential_core = 35;

}  // namespace

JetShape::JetShape(const Case& problem)
    : jet_(problem.jet.value_or(Jet{})),
      exit_x_(problem.geometry.length),
      rod_(problem.geometry.rod_diameter / 2),
      gap_(problem.geometry.at(exit_x_).hydraulic_diameter() / 2),
      width_(jet_.swelling * gap_) {}

double JetShape::count_columns(double distance) const {
  const double geometric = std::log1p(distance / (lip_reach * gap_));
  return geometric + 4.5 * std::tanh(distance / ((jet_.supersonic ? shock_cells : potential_core) * width_));
}

// An under-expanded jet overshoots the width at which it has the reservoir's pressure.
double JetShape::swollen_by(double distance) const {
  const double most = 1.3 * (width_ - gap_);
  return -most * std::expm1(-distance / (most + gap_));
}

void JetShape::add_faces(int nr, Grid& grid) const {
  const double end = reservoir_length * width_;
  grid.jet_columns = std::max((jet_.supersonic ? 7 : 6) * nr / 4, 4);
  for (int n = 0; n <= grid.jet_columns; ++n) {
    const double target = count_columns(end) * n / grid.jet_columns;
    const double distance = n == 0 ? 0
                            : n == grid.jet_columns
                                ? end
                                : find_root([&](double d) { return count_columns(d) - target; }, 0, end);
    grid.x.push_back(exit_x_ + distance);
    grid.bore.push_back(rod_ + radius_on_face * width_ + boundary_slope * distance + swollen_by(distance));
  }
}

std::vector<double> JetShape::rings_at(double x, std::vector<double> on_face, int inner_rings) const {
  const double distance = x - exit_x_;
  const int band = static_cast<int>(on_face.size()) - 1 - inner_rings;
  // The band's first ring widens as fast as those inside it.
  const double first_share = std::min(lip_slope / inner_rings * band / (boundary_slope - lip_slope), 1.0);
  for (int j = 0; double& r : on_face) {
    const double inner = std::min(1.0 * j / inner_rings, 1.0);
    const double outer = std::max(1.0 * (j++ - inner_rings) / band, 0.0);
    const double fanning = outer * std::lerp(first_share, 1.0, outer * outer);
    r += inner * (lip_slope * distance + swollen_by(distance)) + fanning * (boundary_slope - lip_slope) * distance;
  }
  return on_face;
}

}  // namespace microtube
