#include "solver/grid/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/grid/stretching.hpp"

namespace microtube {

namespace {

/// The radial metrics of one cross-section.
class CrossSection {
 public:
  CrossSection(double* rows, int rings) : rows_(rows), rings_(rings) {}

  double& operator()(RingMetric metric, int j) const { return rows_[static_cast<int>(metric) * rings_ + j]; }

  void measure(const std::vector<double>& fluid, const std::vector<double>& solid) const {
    measure_fluid(fluid);
    if (!solid.empty()) measure_solid(solid, static_cast<int>(fluid.size()));
  }

 private:
  void measure_fluid(const std::vector<double>& r) const {
    using enum RingMetric;
    const CrossSection& metric = *this;
    const int nr = static_cast<int>(r.size()) - 1;
    const bool has_rod = r.front() > 0;
    metric(radius, 0) = r.front();
    metric(radius, nr + 1) = metric(face_radius, nr + 1) = r.back();
    for (int j = 1; j <= nr; ++j) {
      const double centre = std::sqrt((r[j - 1] * r[j - 1] + r[j] * r[j]) / 2);
      metric(radius, j) = centre;
      metric(area, j) = (r[j] - r[j - 1]) * (r[j] + r[j - 1]) / 2;
      metric(per_width, j) = 1 / (r[j] - r[j - 1]);
      metric(per_radius_sum, j) = 1 / (r[j] + r[j - 1]);
      metric(wall_distance, j) = has_rod ? std::min(r.back() - centre, centre - r.front()) : r.back() - centre;
      metric(touches_wall, j) = j == nr || (j == 1 && has_rod) ? 1 : 0;
      metric(face_moves, j) = j < nr ? 1 : 0;
    }
    for (int j = 0; j <= nr; ++j) {
      const double area_between_centres = (metric(area, j) + metric(area, j + 1)) / 2;
      metric(face_radius, j) = r[j];
      metric(per_gap, j) = r[j] / area_between_centres;
      metric(north_weight, j) = metric(area, j) / (2 * area_between_centres);
    }
  }

  // Differences are taken in ln r, which is exact for radial conduction.
  void measure_solid(const std::vector<double>& r, int bore) const {
    using enum RingMetric;
    const CrossSection& metric = *this;
    const int surface = rings_ - 1;
    for (int n = 1; bore + n < surface; ++n) {
      metric(radius, bore + n) = std::sqrt(r[n - 1] * r[n]);
      metric(area, bore + n) = (r[n] - r[n - 1]) * (r[n] + r[n - 1]) / 2;
      metric(face_radius, bore + n) = r[n];
      metric(north_weight, bore + n) = bore + n + 1 < surface ? 0.5 : 1;
    }
    metric(radius, surface) = metric(face_radius, surface) = r.back();
    for (int j = bore; j < surface; ++j)
      metric(per_gap, j) = 1 / (metric(face_radius, j) * std::log(metric(radius, j + 1) / metric(radius, j)));
  }

  double* rows_;
  int rings_;
};

}  // namespace

Mesh::Mesh(Grid grid, const Wall& wall)
    : grid_(std::move(grid)),
      most_rings_(grid_.nr()),
      fewest_rings_(is_stepped() ? std::ranges::min(grid_.fluid_rings) : most_rings_),
      inlet_(static_cast<int>(std::ranges::upper_bound(grid_.x, 0.0) - grid_.x.begin()) - 1),
      inlet_end_held_(wall.inlet_end_temperature.has_value()),
      outlet_end_held_(wall.outlet_end_temperature.has_value()),
      stations_(columns() + 2 * margin),
      ring_metrics_(is_curved() ? columns() : 1, (is_curved() ? 2 : 1) * ring_metric_count, count_rings(grid_)) {
  measure_columns();
  divide_into_segments();
  is_curved() ? measure_curved_rings() : CrossSection(ring_metrics_.column(0), rings()).measure(grid_.r, grid_.r_solid);
  set_thin_layer(false);
}

std::vector<int> Mesh::tube_columns() const {
  std::vector<int> found;
  for (int i = inlet() + 1; i < exit(); ++i) {
    if (!is_plane(i)) found.push_back(i);
  }
  return found;
}

GridSize Mesh::size() const {
  return {.nx = static_cast<int>(tube_columns().size()), .nr = fewest_rings_, .n_solid = grid_.n_solid()};
}

void Mesh::measure_columns() {
  writable_station(0).x = grid_.x.front();
  for (int i = 1; i <= nx(); ++i) {
    Station& here = writable_station(i);
    here.x = (grid_.x[i - 1] + grid_.x[i]) / 2;
    here.dx = grid_.x[i] - grid_.x[i - 1];
    here.per_dx = here.dx > 0 ? 1 / here.dx : 0;
    here.west_half = 0.5;
    here.west_share = i == 1 ? 0 : 0.5;
  }
  writable_station(outlet()).x = grid_.x.back();
  // With a sloping wall, the outlet plane needs the shear's contribution to τ_xx.
  writable_station(outlet()).west_share = is_curved() ? 1 : 0;

  for (int i = 0; i <= nx(); ++i) {
    Station& here = writable_station(i);
    const Station& east = station(i + 1);
    here.per_gap = 1 / (east.x - here.x);
    here.east_weight = here.dx / (here.dx + east.dx);
    if (i > 1) here.to_face.behind = here.dx / (here.dx + station(i - 1).dx);
    here.to_centre.behind = east.dx * here.per_dx / 2;
    if (is_plane(i)) here.to_centre.ahead = 0.5;
    if (i + 1 >= nx()) continue;
    here.to_face.beyond = east.dx / (east.dx + station(i + 2).dx);
    here.to_centre.beyond = east.dx * station(i + 2).per_dx / 2;
  }
  // The planes at the ends carry the flow in and out, but take their diffusivities from inside.
  writable_station(0).east_weight = 1;
  writable_station(nx()).east_weight = 0;
  writable_station(nx()).to_face = {.behind = 0, .ahead = 1};
  for (int i = 0; i <= nx(); ++i) {
    const bool at_step = i > 0 && i < nx() && (is_plane(i) || is_plane(i + 1));
    writable_station(i).oblique_weight = at_step ? 1 - station(i).east_weight : station(i).east_weight;
  }
}

void Mesh::set_thin_layer(bool thin) {
  for (int i = 0; is_curved() && i < columns(); ++i) {
    measure_slopes(i);
    for (const int first_row : {0, ring_metric_count}) {
      for (const RingMetric metric : {RingMetric::slope, RingMetric::centre_slope})
        std::fill_n(ring_metrics_.row(i, first_row + static_cast<int>(metric)), thin ? rings() : 0, 0.0);
    }
  }
  const bool on = !thin;
  for (int i = 1; i < nx(); ++i) {
    writable_station(i).fluid_open = on ? 1 : 0;
    writable_station(i).solid_open = on && i > inlet() && i < exit() ? 1 : 0;
  }
  writable_station(inlet()).solid_open = on && inlet_end_held_ ? 1 : 0;
  writable_station(exit() - 1).solid_open = on && outlet_end_held_ ? 1 : 0;
}

void Mesh::use_first_order_in_jets() {
  for (int i = 1; i < nx(); ++i) {
    Station& here = writable_station(i);
    if (here.jet_narrowing > 1) here.to_face = here.to_centre = {};
  }
}

void Mesh::measure_curved_rings() {
  const auto section = [&](int i, int first_row) { return CrossSection(ring_metrics_.row(i, first_row), rings()); };
  const auto midway = [](std::vector<double> west, const std::vector<double>& east) {
    std::ranges::transform(west, east, west.begin(), [](double a, double b) { return (a + b) / 2; });
    return west;
  };
  std::vector<double> fluid = grid_.fluid_faces(0);
  std::vector<double> solid = grid_.solid_faces(0);
  for (int i = 0; i < columns(); ++i) {
    const std::vector<double> west_fluid = std::exchange(fluid, grid_.fluid_faces(std::min(i, nx())));
    const std::vector<double> west_solid = std::exchange(solid, grid_.solid_faces(std::min(i, nx())));
    if (west_fluid.size() == fluid.size()) {
      section(i, 0).measure(midway(west_fluid, fluid), midway(west_solid, solid));
    } else {
      west_fluid.size() > fluid.size() ? section(i, 0).measure(west_fluid, west_solid)
                                       : section(i, 0).measure(fluid, solid);
    }
    section(i, ring_metric_count).measure(fluid, solid);
  }
  for (int i = exit() + 1; i < columns(); ++i) open_outer_boundary(i);
  for (int i = 0; i < columns(); ++i) measure_wall_distances(i);
  for (int i = 1; i <= nx(); ++i) {
    if (is_plane(i)) mark_step(i);
  }
  measure_jets();
  for (int i = 0; i < columns(); ++i) measure_vorticity_share(i);
}

// The outer boundary of the outlet reservoir is not a wall. The nearest wall is the face around the exit, or the rod.
void Mesh::open_outer_boundary(int i) {
  const CrossSection centre(ring_metrics_.row(i, 0), rings());
  centre(RingMetric::touches_wall, nr(i)) = 0;
  for (int j = 1; j <= nr(i); ++j) {
    const double r = centre(RingMetric::radius, j);
    const double to_face = std::hypot(station(i).x - tube_length(), std::max(grid_.bore[exit() - 1] - r, 0.0));
    centre(RingMetric::wall_distance, j) = has_rod() ? std::min(to_face, r - grid_.r.front()) : to_face;
  }
}

// The weight of the vorticity in the production follows the steepest chord from this column to the nearby wall. A step
// counts as a ramp one gap long, so the weight vanishes with its height. No feature has an effect beyond
// `reach_in_gaps`.
void Mesh::measure_vorticity_share(int i) {
  constexpr double reach_in_gaps = 12;
  constexpr double typical_slope = 0.02;  // About 1°. The share is 0.63 there, and 1 from a few degrees on.
  const double reach = reach_in_gaps * gap(i);
  const double x = station(i).x;
  double steepest = 0;
  for (auto face = std::ranges::lower_bound(grid_.x, x - reach) - grid_.x.begin();
       face <= nx() && grid_.x[face] < x + reach; ++face) {
    const double distance = std::abs(grid_.x[face] - x);
    const double rise = std::min(std::abs(grid_.bore[face] - bore_radius(i)), gap(i) + distance);
    steepest = std::max(steepest, rise / (distance + gap(i)) * std::pow(smoothstep(1 - distance / reach), 2));
  }
  writable_station(i).vorticity_share = in_jet(i) ? 1 : -std::expm1(-std::pow(steepest / typical_slope, 2));
}

void Mesh::mark_step(int i) {
  using enum RingMetric;
  const CrossSection plane(ring_metrics_.row(i, 0), rings());
  const CrossSection wide(ring_metrics_.row(east_nr(i) > nr(i) ? i + 1 : i - 1, 0), rings());
  plane(face_moves, nr(i)) = 0;
  for (int j = 1; j < rim(i); ++j) plane(touches_wall, j) = 0;
  for (int j = bore(i); j < rim(i); ++j) {
    plane(wall_distance, j) = 0;
    wide(touches_wall, j) = wide(touches_step, j) = 1;
  }
  for (int k = 0; k < columns(); ++k) {
    double& distance = writable_station(k).step_distance;
    distance = std::min(distance, std::abs(station(k).x - station(i).x));
  }
}

// The jet behind an expansion is taken to keep its width for 20 step heights, and to spread over the bore in the next
// 20.
void Mesh::measure_jets() {
  constexpr double jet_length = 20;
  const auto area = [&](double width) { return width * (width + 2 * grid_.r.front()); };
  for (int i = 0; i < columns(); ++i) {
    const int at = std::max(i, inlet());
    double width = gap(at);
    for (int k = at - 1; k >= inlet() && station(at).x - station(k).x < 2 * jet_length * gap(at); --k) {
      if (gap(k) >= width) continue;
      const double spread = smoothstep((station(at).x - station(k).x) / (jet_length * (gap(at) - gap(k))) - 1);
      width = std::min(width, std::lerp(gap(k), gap(at), spread));
    }
    Station& here = writable_station(i);
    here.jet_narrowing = gap(at) / width;
    here.jet_reynolds_ratio = area(gap(at)) / area(width) / here.jet_narrowing;
    here.speed_ratio = area(gap(inlet())) / area(width);
    here.rate_ratio = here.speed_ratio * gap(inlet()) / width;
  }
}

// The inlet and outlet planes take the slope of the adjacent column, and so does each side of a step.
void Mesh::measure_slopes(int i) {
  using enum RingMetric;
  const CrossSection centre(ring_metrics_.row(i, 0), rings());
  const CrossSection east(ring_metrics_.row(i, ring_metric_count), rings());
  const int column = std::clamp(i, 1, nx());
  const int face = std::min(i, nx());
  for (const auto& [of, by] : {std::pair{face_radius, slope}, {radius, centre_slope}}) {
    for (int j = 0; j < rings(); ++j) {
      const auto of_column = [&, r = of](int k) {
        return (east_ring(r, k)[j] - east_ring(r, k - 1)[j]) * station(k).per_dx;
      };
      centre(by, j) = of_column(column);
      east(by, j) = face > 0 && is_plane(face) ? of_column(face + 1)
                    : face < nx() && is_plane(face + 1)
                        ? of_column(face)
                        : (ring(of, face + 1)[j] - ring(of, face)[j]) * station(face).per_gap;
    }
  }
  for (int j = 1; j <= nr(i); ++j) {
    centre(widening, j) = (centre(slope, j) - centre(slope, j - 1)) * centre(per_width, j);
    centre(slope_over_radius, j) = (centre(slope, j) + centre(slope, j - 1)) * centre(per_radius_sum, j);
  }
}

// Finds the distance to the nearest piece of the wall. The search stops once the axial distance alone exceeds the best
// value so far.
void Mesh::measure_wall_distances(int i) {
  const CrossSection centre(ring_metrics_.row(i, 0), rings());
  const double x = station(i).x;
  for (int j = 1; j <= nr(i); ++j) {
    const double r = centre(RingMetric::radius, j);
    double squared = std::pow(centre(RingMetric::wall_distance, j), 2);
    const auto try_piece = [&](int k) {
      const double dx = station(k).dx;
      const double dr = grid_.bore[k] - grid_.bore[k - 1];
      if (dx == 0 && dr == 0) return;
      const double along = x - grid_.x[k - 1];
      const double across = r - grid_.bore[k - 1];
      const double share = std::clamp((along * dx + across * dr) / (dx * dx + dr * dr), 0.0, 1.0);
      squared = std::min(squared, std::pow(along - share * dx, 2) + std::pow(across - share * dr, 2));
    };
    const int last = exit() - 1;
    for (int k = std::clamp(i, 1, last); k <= last && std::pow(std::max(grid_.x[k - 1] - x, 0.0), 2) < squared; ++k)
      try_piece(k);
    for (int k = std::min(i, exit()) - 1; k >= 1 && std::pow(x - grid_.x[k], 2) < squared; --k) try_piece(k);
    centre(RingMetric::wall_distance, j) = std::sqrt(squared);
  }
}

}  // namespace microtube
