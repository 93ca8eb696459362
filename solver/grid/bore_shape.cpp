#include "solver/grid/bore_shape.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace microtube {
namespace {

using BorePoint = AxialProfile::Point;
using BorePoints = std::vector<BorePoint>;

/// Relative to the diameter.
double departure(const BorePoint& point, const BorePoint& from, const BorePoint& to) {
  return std::abs(std::lerp(from.value, to.value, (point.x - from.x) / (to.x - from.x)) / point.value - 1);
}

/// By how many radians the wall turns outward at `here`.
double turning(const BorePoint& before, const BorePoint& here, const BorePoint& after) {
  return std::atan2((after.value - here.value) / 2, after.x - here.x) -
         std::atan2((here.value - before.value) / 2, here.x - before.x);
}

/// The measurement noise of a contour: the median distance of a point from the line through its neighbours. A contour
/// with few points is taken to be exact.
double scatter(const BorePoints& points) {
  if (points.size() < 50) return 0;
  std::vector<double> departures;
  for (std::size_t n = 1; n + 1 < points.size(); ++n)
    departures.push_back(departure(points[n], points[n - 1], points[n + 1]));
  std::ranges::nth_element(departures, departures.begin() + std::ssize(departures) / 2);
  return departures[departures.size() / 2];
}

/// The indices of the fewest points that follow the rest within their scatter: Douglas and Peucker's method, taking the
/// worst point first.
std::vector<std::size_t> outline(const BorePoints& points) {
  constexpr std::size_t most_points = 100;
  const double tolerance = std::max(1e-3, 8 * scatter(points));
  std::vector<std::size_t> kept{0, points.size() - 1};
  while (kept.size() < most_points) {
    std::size_t worst = 0;
    double largest = tolerance;
    for (std::size_t k = 1; k < kept.size(); ++k) {
      for (std::size_t n = kept[k - 1] + 1; n < kept[k]; ++n) {
        const double here = departure(points[n], points[kept[k - 1]], points[kept[k]]);
        if (here > largest) std::tie(worst, largest) = std::pair(n, here);
      }
    }
    if (worst == 0) break;
    kept.insert(std::ranges::upper_bound(kept, worst), worst);
  }
  return kept;
}

/// Adds one attractor for each 10 % change of the hydraulic diameter.
void attract_along(const BorePoint& from, const BorePoint& to, double rod, BoreShape& shape) {
  const double change = std::log((to.value - rod) / (from.value - rod));
  const int parts = static_cast<int>(std::ceil(std::abs(change) / 0.1));
  const auto place = [&](double part) {
    return std::lerp(from.x, to.x, std::expm1(change * part / parts) / std::expm1(change));
  };
  for (int n = 0; n < parts; ++n) {
    const double gap = (from.value - rod) * std::exp(change * (n + 0.5) / parts) / 2;
    shape.attractors.push_back(
        {place(n + 0.5), std::max(place(n + 1) - place(n), gap), 0.08 * std::abs(change) / parts});
  }
}

/// ∫ dx / D⁴ along a straight wall.
double resistance(const BorePoint& from, const BorePoint& to) {
  const double a = from.value;
  const double b = to.value;
  return (to.x - from.x) * (a * a + a * b + b * b) / (3 * std::pow(a * b, 3));
}

/// The diameter at x on the chord from x - reach to x + reach, scaled so that the chord has the contour's laminar
/// resistance.
double effective_diameter(const AxialProfile& bore, double x, double reach) {
  const BorePoint first{x - reach, bore.at(x - reach)};
  const BorePoint end{x + reach, bore.at(x + reach)};
  BorePoint last = first;
  double sum = 0;
  for (auto next = std::ranges::upper_bound(bore.points, first.x, {}, &BorePoint::x);
       next != bore.points.end() && next->x < end.x; ++next)
    sum += resistance(std::exchange(last, *next), *next);
  sum += resistance(last, end);
  return (first.value + end.value) / 2 * std::pow(resistance(first, end) / sum, 0.25);
}

constexpr double corner_strength = 0.05;
constexpr double corner_reach = 0.06;  ///< In diameters. It makes the first column about a hundredth of one.

/// Adds the attractors and corners of a part of the contour that has no step.
void follow_smooth_wall(const Geometry& geometry, const BorePoints& points, BoreShape& shape) {
  constexpr double shortest_lip = 0.05;  // In diameters.
  constexpr double least_corner = 0.17;  // In radians: ten degrees.
  const std::vector<std::size_t> kept = outline(points);
  const double least = geometry.narrowest().hydraulic_diameter();
  for (std::size_t k = 1; k < kept.size(); ++k) {
    const BorePoint& before = points[kept[k - 1]];
    const BorePoint& here = points[kept[k]];
    attract_along(before, here, geometry.rod_diameter, shape);
    if (k + 1 == kept.size()) break;
    const BorePoint& after = points[kept[k + 1]];
    const double angle = turning(before, here, after);
    const double diameter = here.value - geometry.rod_diameter;
    shape.attractors.push_back({here.x, diameter / 2, 0.06 * std::abs(angle) * least / diameter});
    const bool is_sharp =
        std::abs(turning(points[kept[k] - 1], here, points[kept[k] + 1]) - angle) < 0.2 * std::abs(angle);
    const bool is_throat = here.value < std::min(before.value, after.value);
    // A cell face at a corner very near the exit would make the last column a sliver.
    const bool is_lip = geometry.length - here.x < shortest_lip * diameter;
    if (is_sharp && !is_lip && (std::abs(angle) > least_corner || is_throat)) shape.corners.push_back(here.x);
    // The flow around a convex corner is singular, as at a step, and needs equally short columns.
    if (is_sharp && !is_lip && angle > least_corner)
      shape.attractors.push_back({here.x, corner_reach * diameter / 2, corner_strength * angle * least / diameter});
  }
}

void attract_to_steps(const Geometry& geometry, BoreShape& shape) {
  const std::vector<BoreStep> steps = geometry.steps();
  for (std::size_t n = 0; n < steps.size(); ++n) {
    const BoreStep& step = steps[n];
    const double narrow = std::min(step.before, step.after) - geometry.rod_diameter;
    const double rise = std::abs(step.after - step.before);
    const double reach = std::clamp(rise / 2, corner_reach * narrow / 3, corner_reach * narrow);
    const double next = n + 1 < steps.size() ? steps[n + 1].x : geometry.length;
    shape.wakes.push_back({step.x, n > 0 ? steps[n - 1].x : 0, reach, corner_strength});
    shape.wakes.push_back({step.x, next, reach, corner_strength});
    shape.wakes.push_back(step.widens() ? BoreShape::Wake{step.x, next, 2 * rise + reach, 0.07}
                                        : BoreShape::Wake{step.x, next, narrow, 0.02});
  }
}

}  // namespace

BoreShape BoreShape::of(const Case& problem) {
  BoreShape shape;
  const Geometry& geometry = problem.geometry;
  // The second term cancels the first beyond a diameter from the corner, where the usual clustering at the tube's end
  // takes over.
  const auto attract_to_corner = [&](double x, double other_end) {
    const double diameter = geometry.at(x).hydraulic_diameter();
    shape.wakes.push_back({x, other_end, corner_reach * diameter, corner_strength});
    shape.wakes.push_back({x, other_end, diameter, -corner_strength});
  };
  if (problem.inlet.mouth) attract_to_corner(0, geometry.length);
  if (problem.jet) attract_to_corner(geometry.length, 0);
  if (!geometry.bore) return shape;
  attract_to_steps(geometry, shape);
  const BorePoints& points = geometry.bore->points;
  for (auto first = points.begin(); first != points.end();) {
    const auto step = std::ranges::adjacent_find(first, points.end(), {}, &BorePoint::x);
    const auto end = step == points.end() ? step : std::next(step);
    follow_smooth_wall(geometry, {first, end}, shape);
    first = end;
  }
  return shape;
}

double steepest_slope(const Geometry& tube) {
  double steepest = 0;
  for (std::size_t n = 0; tube.bore && n + 1 < tube.bore->points.size(); ++n) {
    const auto [x, diameter] = tube.bore->points[n];
    const double reach = std::min((diameter - tube.rod_diameter) / 2, tube.length - x);
    steepest = std::max(steepest, std::abs(tube.bore->at(x + reach) - diameter) / (2 * reach));
  }
  return steepest;
}

std::vector<double> bore_at_faces(const AxialProfile& bore, const std::vector<double>& faces,
                                  const std::vector<double>& edges) {
  std::vector<double> radii(faces.size());
  for (std::size_t n = 0; n < faces.size(); ++n) {
    const double x = faces[n];
    radii[n] = (n + 1 < faces.size() && faces[n + 1] == x ? bore.before(x)
                : std::ranges::binary_search(edges, x)
                    ? bore.at(x)
                    : effective_diameter(bore, x, std::min(x - faces[n - 1], faces[n + 1] - x) / 2)) /
               2;
  }
  return radii;
}

}  // namespace microtube
