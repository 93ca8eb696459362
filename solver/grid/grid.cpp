#include "solver/grid/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "microtube/error.hpp"
#include "solver/grid/bore_shape.hpp"
#include "solver/grid/jet_shape.hpp"
#include "solver/grid/mouth.hpp"
#include "solver/grid/stepped_rings.hpp"
#include "solver/grid/stretching.hpp"
#include "solver/numerics/root.hpp"

namespace microtube {
namespace {

/// Whether `x` lies in the corner at the foot of a step. An edge there would leave a sliver of three columns beside far
/// longer ones, on which the iteration stalls. The fluid in the corner is still, so the edge can move to the step.
bool is_in_corner(const Geometry& geometry, double x) {
  constexpr double reach_in_diameters = 0.01;
  const double diameter = geometry.at(x).diameter;
  return std::ranges::any_of(geometry.steps(), [&](const BoreStep& step) {
    const double across = x > step.x ? geometry.bore->before(step.x) : geometry.bore->at(step.x);
    return std::abs(x - step.x) < reach_in_diameters * diameter && across < diameter;
  });
}

/// The ends of the tube, the corners and steps of its bore, and the places where a thermal condition starts, stops or
/// steps.
std::vector<double> axial_edges(const Case& problem, const BoreShape& shape) {
  const double length = problem.geometry.length;
  std::vector<double> inner = heating_edges(problem);
  std::erase_if(inner, [&](double x) { return is_in_corner(problem.geometry, x); });
  inner.insert(inner.end(), shape.corners.begin(), shape.corners.end());
  const double apart = 1e-9 * length;
  for (const BoreStep& step : problem.geometry.steps()) {
    std::erase_if(inner, [&](double x) { return std::abs(x - step.x) <= apart; });
    inner.push_back(step.x);
  }
  std::ranges::sort(inner);
  std::vector<double> edges{0};
  for (const double x : inner) {
    if (x > edges.back() + apart && x < length - apart) edges.push_back(x);
  }
  edges.push_back(length);
  return edges;
}

bool has_step_at(const Geometry& geometry, double x) {
  return geometry.bore && geometry.bore->before(x) != geometry.bore->at(x);
}

/// The cumulative number of cells along the tube, up to a factor. The cell density is uniform, plus a part that falls
/// as 1/distance from each edge. The cells therefore grow geometrically away from an edge, from about a tenth of a
/// diameter on a grid of 200 columns.
class CellCounter {
 public:
  CellCounter(const Case& problem, const BoreShape& shape, const std::vector<double>& edges, const GridSize& size)
      : length_(problem.geometry.length), clustering_(size.uniform ? 0 : 0.08) {
    for (const double x : edges) {
      if (!has_step_at(problem.geometry, x)) edges_.push_back({x, problem.geometry.at(x).hydraulic_diameter()});
    }
    if (!size.uniform) shape_ = shape;
    if (size.fine_entrance) entrance_ = entrance_share * total() / nearer_the_inlet(length_);
  }

  double total() const { return (*this)(length_) - (*this)(0); }

  double operator()(double x) const {
    double count = x / length_ + (entrance_ > 0 ? entrance_ * nearer_the_inlet(x) : 0);
    for (const auto& [edge, core] : edges_)
      count += clustering_ * std::copysign(std::log1p(std::abs(x - edge) / core), x - edge);
    for (const auto& [place, reach, strength] : shape_.attractors) count += strength * std::asinh((x - place) / reach);
    for (const auto& [place, until, reach, strength] : shape_.wakes) {
      const double offset = std::clamp(x, std::min(place, until), std::max(place, until)) - place;
      count += strength * std::copysign(std::log1p(std::abs(offset) / reach), offset);
    }
    return count;
  }

 private:
  /// Extra clustering that makes the first cells about a fifth as long, and adds almost no cells beyond a few
  /// diameters.
  double nearer_the_inlet(double x) const {
    return std::log1p(5 * x / edges_.front().core) - std::log1p(x / edges_.front().core);
  }

  struct Edge {
    double x, core;
  };
  std::vector<Edge> edges_;
  BoreShape shape_;
  double length_, clustering_;
  double entrance_ = 0;
};

/// Adds mid-length to the edges, unless the count to the nearest one is below `reach`. The error of interpolating the
/// results at mid-length depends on its place within a cell, which must therefore be the same on all grids.
void add_middle(const CellCounter& count, double reach, std::vector<double>& edges) {
  const double middle = edges.back() / 2;
  const auto next = std::ranges::lower_bound(edges, middle);
  if (count(*next) - count(middle) > reach && count(middle) - count(next[-1]) > reach) edges.insert(next, middle);
}

/// The number of equal groups in which the columns are shared out among the sections. If some section is too short for
/// a whole group, or the size asks for no groups, each column is a group of its own.
int count_groups(const CellCounter& count, const std::vector<double>& edges, const GridSize& size) {
  const auto is_short = [&](double from, double to) {
    return (count(to) - count(from)) * size.column_groups < count.total();
  };
  return std::ranges::adjacent_find(edges, is_short) == edges.end() ? size.column_groups : size.nx;
}

std::vector<double> axial_faces(const Case& problem, const BoreShape& shape, std::vector<double> edges,
                                const GridSize& size) {
  const CellCounter count(problem, shape, edges, size);
  // With steps, each section needs three columns, so that no stencil reaches across it.
  const int fewest = problem.has_step_or_mouth() ? 3 : 1;
  if (size.column_groups > 0 && fewest * std::ssize(edges) <= size.nx)
    add_middle(count, count.total() / size.column_groups, edges);
  const int segments = static_cast<int>(edges.size()) - 1;
  if (fewest * segments > size.nx) {
    throw InputError(fmt::format("the heating {} {} sections, but grid.nx is {}; give each section at least {}",
                                 shape.corners.empty() && fewest == 1 ? "has" : "and the bore's corners make", segments,
                                 size.nx, fewest == 1 ? "one cell" : "three cells"));
  }
  const int groups = count_groups(count, edges, size);
  const double per_group = count.total() / groups;

  std::vector<double> faces{0};
  for (int segment = 1, done = 0; segment <= segments; ++segment) {
    const int wanted =
        static_cast<int>(std::lround(std::round((count(edges[segment]) - count(0)) / per_group) * size.nx / groups));
    const int cells = std::clamp(wanted, done + fewest, size.nx - fewest * (segments - segment)) - done;
    const double first = count(edges[segment - 1]);
    const double last = count(edges[segment]);
    for (int n = 1; n < cells; ++n) {
      const double target = std::lerp(first, last, static_cast<double>(n) / cells);
      faces.push_back(find_root([&](double x) { return count(x) - target; }, faces.back(), edges[segment]));
    }
    faces.insert(faces.end(), has_step_at(problem.geometry, edges[segment]) ? 2 : 1, edges[segment]);
    done += cells;
  }
  return faces;
}

std::vector<double> wall_faces(const Geometry& geometry, int rings) {
  if (!geometry.has_solid_wall()) return {};
  std::vector<double> faces(rings + 1, geometry.outer_diameter / 2);
  for (int j = 0; j < rings; ++j) {
    faces[j] =
        geometry.diameter / 2 * std::pow(geometry.outer_diameter / geometry.diameter, static_cast<double>(j) / rings);
  }
  return faces;
}

}  // namespace

std::vector<double> Grid::fluid_faces(int face) const {
  if (is_stepped()) {
    const auto first = radii.begin() + face * std::ssize(radii) / std::ssize(x);
    return {first, first + fluid_rings[face] + 1};
  }
  std::vector<double> faces = r;
  if (!is_curved()) return faces;
  for (double& radius : faces) radius = std::lerp(r.front(), bore[face], (radius - r.front()) / (r.back() - r.front()));
  return faces;
}

std::vector<double> Grid::solid_faces(int face) const {
  if (is_stepped() && !r_solid.empty()) {
    const std::ptrdiff_t each = std::ssize(radii) / std::ssize(x);
    return {radii.begin() + face * each + fluid_rings[face], radii.begin() + (face + 1) * each};
  }
  std::vector<double> faces = r_solid;
  for (int n = 0; is_curved() && n < n_solid(); ++n)
    faces[n] = bore[face] * std::pow(r_solid.back() / bore[face], static_cast<double>(n) / n_solid());
  return faces;
}

std::vector<double> Grid::tube_faces() const {
  std::vector<double> faces;
  std::unique_copy(std::ranges::lower_bound(x, 0.0), x.begin() + exit_face() + 1, std::back_inserter(faces));
  return faces;
}

std::vector<double> heating_edges(const Case& problem) {
  std::vector<double> edges;
  for (const auto& span : {problem.wall.heating.span, problem.wall.exposed, problem.rod.span}) {
    if (span) edges.insert(edges.end(), {span->from, span->to});
  }
  const auto add_steps = [&](const AxialProfile& profile) {
    for (std::size_t n = 1; n < profile.points.size(); ++n) {
      if (profile.points[n].x == profile.points[n - 1].x) edges.push_back(profile.points[n].x);
    }
  };
  add_steps(problem.wall.heating.value);
  add_steps(problem.rod.value);
  if (const auto& outside = problem.wall.outside) {
    add_steps(outside->ambient_temperature);
    add_steps(outside->heat_transfer_coefficient);
  }
  return edges;
}

int count_axial_sections(const Case& problem) {
  return static_cast<int>(axial_edges(problem, BoreShape::of(problem)).size()) - 1;
}

// A smooth contour gets more than the default number of columns once its clustering would use over two fifths of them.
// Each step adds columns, up to a limit. A tube only a few diameters long needs fewer.
int default_columns(const Case& problem) {
  const GridSize usual;
  if (!problem.geometry.varies() && !problem.inlet.mouth) return usual.nx;
  const BoreShape shape = BoreShape::of(problem);
  const auto count = [&](const BoreShape& of) {
    return CellCounter(problem, of, axial_edges(problem, of), usual).total();
  };
  const double growth = count(shape) / count({});
  if (problem.has_step_or_mouth()) {
    const double diameters = problem.geometry.length / problem.geometry.narrowest().hydraulic_diameter();
    const double most = 2 * diameters + 3.0 * static_cast<double>(problem.geometry.steps().size());
    const long fewest = std::min(std::lround(1 + 4 * diameters), 5L);
    return 20 * static_cast<int>(std::clamp(std::lround(std::min(9 * growth, most)), fewest, 120L));
  }
  return usual.nx * static_cast<int>(std::clamp(std::lround(2 * 0.6 * growth), 2L, 16L)) / 2;
}

Grid make_grid(const Case& problem, const GridSize& size, double viscous_length) {
  const BoreShape shape = BoreShape::of(problem);
  const std::vector<double> edges = axial_edges(problem, shape);
  Grid grid{.x = axial_faces(problem, shape, edges, size),
            .r = radial_faces(problem.geometry, size.nr, viscous_length),
            .r_solid = wall_faces(problem.geometry, size.n_solid)};
  if (problem.geometry.bore) grid.bore = bore_at_faces(*problem.geometry.bore, grid.x, edges);
  if (!problem.has_step_or_mouth()) return grid;
  grid.bore.resize(grid.x.size(), problem.geometry.diameter / 2);
  if (problem.inlet.mouth) add_mouth(problem, size.nr, grid);
  if (problem.jet) JetShape(problem).add_faces(size.nr, grid);
  lay_out_stepped_rings(problem, size.nr, viscous_length, grid);
  return grid;
}

}  // namespace microtube
