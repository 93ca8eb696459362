#include "validation/harness/shapes.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "validation/harness/report.hpp"

namespace microtube {

std::vector<Override> with_bore(const std::vector<AxialProfile::Point>& points) {
  std::string list;
  for (const auto& [x, diameter] : points)
    list += fmt::format("{}[{:.7g},{:.7g}]", list.empty() ? "" : ",", x, diameter);
  return {{"geometry.diameter", "[" + list + "]"}, {"geometry.length", fmt::format("{:.7g}", points.back().x)}};
}

std::vector<AxialProfile::Point> sampled_bore(double length, int intervals,
                                              const std::function<double(double)>& diameter) {
  std::vector<AxialProfile::Point> points;
  for (int n = 0; n <= intervals; ++n) points.push_back({length * n / intervals, diameter(length * n / intervals)});
  return points;
}

std::vector<AxialProfile::Point> in_series(const std::vector<Capillary>& chain) {
  std::vector<AxialProfile::Point> points;
  for (const auto& [diameter, length] : chain) {
    const double start = points.empty() ? 0 : points.back().x;
    points.insert(points.end(), {{start, diameter}, {start + length, diameter}});
  }
  return points;
}

std::vector<AxialProfile::Point> ConicalNozzle::points() const {
  constexpr double degree = std::numbers::pi / 180;
  constexpr double rounding = 1;
  double x = 0;
  double r = inlet;
  double heading = 0;
  std::vector<AxialProfile::Point> wall;
  const auto mark = [&] { wall.push_back({x * throat_radius, 2 * r * throat_radius}); };
  const auto go = [&](double dx) {
    x += dx;
    r += dx * std::tan(heading);
    if (dx > 1e-6) mark();
  };
  const auto turn = [&](double radius, double to) {
    const double from = heading;
    const int steps = static_cast<int>(std::ceil(std::abs(to - from) / degree));
    for (int n = 1; n <= steps; ++n) {
      const double next = std::lerp(from, to, static_cast<double>(n) / steps);
      x += radius * (std::sin(next) - std::sin(heading));
      r += radius * (std::cos(heading) - std::cos(next));
      heading = next;
      mark();
    }
  };
  mark();
  if (has_tube) {
    go(0.5);
    turn(-rounding, -converging * degree);
  }
  heading = -converging * degree;
  go((r - 1 - arc * (1 - std::cos(heading))) / -std::tan(heading));
  turn(arc, 0);
  turn(arc, diverging * degree);
  go((exit - r) / std::tan(heading));
  return wall;
}

}  // namespace microtube
