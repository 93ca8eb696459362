#include "post/field_values.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

/// One field on some rings of one grid.
struct Samples {
  const Grid& grid;
  std::vector<double> across;  ///< The rings' places, on a scale over which the field is smooth.
  std::vector<double> values;

  const double* column(int i) const { return &values[(i - 1) * across.size()]; }
};

/// r² is smooth about the axis. The logarithm straightens the powers of the distance from a wall.
double smooth_place(const Mesh& mesh, int j, bool logarithmic) {
  const double r = mesh.ring(RingMetric::radius, 0)[j];
  const double inner = mesh.grid().r.front();
  const double outer = mesh.grid().r.back();
  if (j > mesh.nr()) return std::log(r);
  if (!logarithmic) return r * r;
  return mesh.has_rod() ? std::log((r - inner) / (outer - r)) : -std::log1p(-r * r / (outer * outer));
}

Samples sample(const Solution& solution, const CellField& field, Region::Kind kind) {
  const Mesh& mesh = solution.mesh;
  const Region region(mesh, kind);
  const std::vector<int>& columns = region.columns();
  const int rings = region.rings();
  Samples samples{mesh.grid(), {}, std::vector<double>(columns.size() * rings, undefined)};
  for (int j = 0; !mesh.is_stepped() && j < rings; ++j)
    samples.across.push_back(smooth_place(mesh, region.first_ring(0) + j, field.spans_decades));
  for_columns(solution.checkpoint.state, [&](int n, int /*thread*/) {
    if (n >= std::ssize(columns)) return;
    const int i = columns[n];
    const int first = region.first_ring(i);
    for (int j = 0, count = region.rings(i); j < count; ++j)
      samples.values[n * rings + j] = field.value(solution, i, first + j);
  });
  return samples;
}

/// Lagrange's polynomial through the nearest few places.
class Interpolant {
 public:
  Interpolant(const std::vector<double>& places, double at, int points)
      : points_(std::min<int>(points, std::ssize(places))) {
    const auto above = std::ranges::lower_bound(places, at) - places.begin();
    first_ = std::clamp<std::ptrdiff_t>(above - points_ / 2, 0, std::ssize(places) - points_);
    for (int n = 0; n < points_; ++n) {
      weights_.at(n) = 1;
      for (int m = 0; m < points_; ++m)
        if (m != n) weights_.at(n) *= (at - places[first_ + m]) / (places[first_ + n] - places[first_ + m]);
    }
  }

  /// In differences, so that a uniform field stays exactly that.
  double of(const double* values) const {
    double sum = 0;
    for (int n = 1; n < points_; ++n) sum += weights_[n] * (values[first_ + n] - values[first_]);
    return values[first_] + sum;
  }

 private:
  int points_;
  std::ptrdiff_t first_ = 0;
  std::array<double, 4> weights_{};
};

/// Calls `use(index, value)` with the field of `from` at each cell of `to`.
void resample(const Samples& from, const Samples& to, int points, auto use) {
  std::vector<Interpolant> rings;
  rings.reserve(to.across.size());
  for (const double place : to.across) rings.emplace_back(from.across, place, from.across == to.across ? 1 : points);
  std::size_t index = 0;
  for (const std::vector<Overlap>& columns : overlaps(to.grid.x, from.grid.x)) {
    for (const Interpolant& ring : rings) {
      // In differences too: the shares' round-off, times an absolute pressure, can exceed a slow flow's drop.
      const double first = ring.of(from.column(columns.front().column));
      double excess = 0;
      for (const Overlap& part : std::span(columns).subspan(1))
        excess += part.share * (ring.of(from.column(part.column)) - first);
      use(index++, first + excess);
    }
  }
}

/// Of two grids, relative to their mean. Where they differ by more than half, neither resolves the field.
double relative_difference(double fine, double coarse) {
  return fine * coarse > 0 ? std::clamp(2 * (fine - coarse) / (fine + coarse), -0.5, 0.5) : 0;
}

}  // namespace

// The fine field is brought to the coarse cells by cubics, whose error is of higher order than the difference. That is
// small, so straight lines can carry it to our cells.
std::vector<double> field_values(const Results& results, const CellField& field, Region::Kind kind) {
  const Extrapolation& extrapolation = results.extrapolation;
  std::vector<Samples> on_grid;
  on_grid.push_back(sample(results.solution, field, kind));
  if (extrapolation.differences.empty() || field.is_exact || results.solution.mesh.is_stepped())
    return std::move(on_grid.front().values);
  for (const Solution& other : extrapolation.others) on_grid.push_back(sample(other, field, kind));

  std::vector<double> values = on_grid.front().values;
  for (const GridDifference& pair : extrapolation.differences) {
    Samples difference = on_grid[pair.coarse];
    resample(on_grid[pair.fine], difference, 4, [&](std::size_t n, double fine) {
      double& coarse = difference.values[n];
      coarse = field.spans_decades ? relative_difference(fine, coarse) : fine - coarse;
    });
    resample(difference, on_grid.front(), 2, [&](std::size_t n, double change) {
      values[n] += field.spans_decades ? values[n] * std::max(pair.weight * change, -0.5) : pair.weight * change;
    });
  }
  return values;
}

}  // namespace microtube
