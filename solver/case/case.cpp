#include "solver/case/case.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {
namespace {

/// Adds up `measure(length, first diameter, second diameter)` of the cones that make this part of a bore.
double sum_over_cones(const AxialProfile& bore, const Span& span, auto measure) {
  double sum = 0;
  AxialProfile::Point last{span.from, bore.at(span.from)};
  const auto add_cone = [&](const AxialProfile::Point& next) {
    sum += measure(next.x - last.x, last.value, next.value);
    last = next;
  };
  for (auto next = std::ranges::upper_bound(bore.points, span.from, {}, &AxialProfile::Point::x);
       next != bore.points.end() && next->x < span.to; ++next)
    add_cone(*next);
  add_cone({span.to, bore.before(span.to)});
  return sum;
}

}  // namespace

double AxialProfile::at(double x) const {
  const auto next = std::ranges::upper_bound(points, x, {}, &Point::x);
  if (next == points.begin()) return points.front().value;
  if (next == points.end()) return points.back().value;
  const Point& last = *std::prev(next);
  return std::lerp(last.value, next->value, (x - last.x) / (next->x - last.x));
}

double AxialProfile::before(double x) const {
  const auto next = std::ranges::lower_bound(points, x, {}, &Point::x);
  return next != points.end() && next->x == x ? next->value : at(x);
}

double AxialProfile::mean(double from, double to) const {
  if (points.size() == 1 || to <= from) return at(from);
  // The midpoint rule is exact on each linear piece.
  double integral = 0;
  double x = from;
  for (auto next = std::ranges::upper_bound(points, from, {}, &Point::x); next != points.end() && next->x < to;
       ++next) {
    integral += (next->x - x) * at((x + next->x) / 2);
    x = next->x;
  }
  return (integral + (to - x) * at((x + to) / 2)) / (to - from);
}

double Geometry::heated_area(const Span& span) const {
  if (!bore || has_solid_wall()) return std::numbers::pi * heated_diameter() * (span.to - span.from);
  return sum_over_cones(*bore, span, [](double run, double a, double b) {
    return std::numbers::pi * (a + b) / 2 * std::hypot(run, (b - a) / 2);
  });
}

double Geometry::volume(const Span& span) const {
  if (!bore) return flow_area() * (span.to - span.from);
  return sum_over_cones(*bore, span, [&](double run, double a, double b) {
    return std::numbers::pi / 4 * run * ((a * a + a * b + b * b) / 3 - rod_diameter * rod_diameter);
  });
}

std::vector<BoreStep> Geometry::steps() const {
  std::vector<BoreStep> found;
  for (std::size_t n = 1; bore && n < bore->points.size(); ++n) {
    const auto [x, after] = bore->points[n];
    if (x == bore->points[n - 1].x) found.push_back({x, bore->points[n - 1].value, after});
  }
  return found;
}

Geometry Geometry::narrowest() const { return with_bore(bore ? bore->lowest() : diameter); }

double Geometry::throat() const { return bore ? std::ranges::min(bore->points, {}, &AxialProfile::Point::value).x : 0; }

bool is_adiabatic(const Case& problem) {
  const Wall& wall = problem.wall;
  const bool holds_temperature = wall.heating.kind == Heating::Kind::temperature ||
                                 problem.rod.kind == Heating::Kind::temperature || wall.outside ||
                                 wall.inlet_end_temperature || wall.outlet_end_temperature;
  return !holds_temperature && !is_heated_or_cooled(problem);
}

bool is_heated_or_cooled(const Case& problem) {
  const Wall& wall = problem.wall;
  const double T_stg = problem.inlet.stagnation_temperature;
  const auto departs = [](const AxialProfile& profile, double from) {
    return profile.lowest() != from || profile.highest() != from;
  };
  const auto acts = [&](const Heating& heating) {
    return departs(heating.value, heating.kind == Heating::Kind::temperature ? T_stg : 0);
  };
  return acts(wall.heating) || acts(problem.rod) ||
         (wall.outside && departs(wall.outside->ambient_temperature, T_stg)) ||
         wall.inlet_end_temperature.value_or(T_stg) != T_stg || wall.outlet_end_temperature.value_or(T_stg) != T_stg;
}

}  // namespace microtube
