#include "io/case/case_bore.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/case/axial_profile.hpp"
#include "io/case/case_keys.hpp"

namespace microtube {
namespace {

using BorePoint = AxialProfile::Point;
using Objection = std::optional<std::string>;

constexpr std::size_t most_steps = 50;
constexpr double steepest_wall = 60;  ///< In degrees from the axis.
constexpr double degree = std::numbers::pi / 180;

/// The straight wall between two points of a bore.
struct WallSegment {
  BorePoint from, to;

  double run() const { return to.x - from.x; }
  double rise() const { return std::abs(to.value - from.value) / 2; }
  double diameter() const { return std::min(from.value, to.value); }

  /// The margins allow for coordinates that were rounded to a few digits.
  bool is_too_steep() const { return rise() > std::tan((steepest_wall + 0.5) * degree) * run() + 1e-3 * diameter(); }
  /// Whether it is so low that it may be the scatter of a measured profile: within 2 % of the diameter of a 45° wall.
  bool may_be_scatter() const { return rise() <= 1.02 * run() + 0.02 * diameter(); }

  std::string describe() const {
    return fmt::format("the wall slopes at {:.0f}° from x = {:g} to {:g} m, and may slope at {:g}°",
                       std::atan2(rise(), run()) / degree, from.x, to.x, steepest_wall);
  }
};

Objection objection_to_diameter(double diameter, const Geometry& tube) {
  if (diameter <= tube.rod_diameter)
    return fmt::format("a bore of {:g} m meets the rod of {:g} m; narrow the rod, or check the unit", diameter,
                       tube.rod_diameter);
  if (tube.has_solid_wall() && diameter >= tube.outer_diameter)
    return fmt::format("a bore of {:g} m meets the outer surface of {:g} m; widen that, or check the unit", diameter,
                       tube.outer_diameter);
  return std::nullopt;
}

/// Point `n` has the x of the one before it.
Objection objection_to_step(const std::vector<BorePoint>& points, std::size_t n, double length) {
  const double x = points[n].x;
  const auto [narrow, wide] = std::minmax(points[n - 1].value, points[n].value);
  if (wide == narrow) return std::nullopt;
  for (std::size_t first = n - 1; first > 0 && points[first - 1].x == x; --first) {
    if (points[first - 1].value != points[n - 1].value)
      return fmt::format("three diameters are at x = {:g} m; give the middle one a length, as a plate has", x);
  }
  // The jet behind a larger expansion fills too little of the grid to be solved. A larger contraction is more likely a
  // slip between millimetres and micrometres than a part of a rig.
  const bool widens = points[n].value == wide;
  const double largest_ratio = widens ? 10 : 100;
  if (wide > 1.0001 * largest_ratio * narrow)
    return fmt::format(
        "the step at x = {:g} m is 1:{:.3g}, and may be 1:{}; check the units, or {}", x, wide / narrow, largest_ratio,
        widens ? "end the tube there and set outlet.reservoir = true" : "begin the tube there and set inlet.mouth");
  if (x < 0 || x > length)
    return fmt::format("the step at x = {:g} m is off the tube of {:g} m; leave it out, or change geometry.length", x,
                       length);
  if (x == 0 || x == length)
    return fmt::format(
        "the step at x = {:g} m is at an end of the tube; leave it out, or for the entry from a reservoir set "
        "inlet.mouth",
        x);
  return std::nullopt;
}

/// Points that are close together can hide a steep wall, a little in each gap, so longer stretches are checked too.
/// `length_start` is the point behind the last step.
Objection objection_to_slope(const std::vector<BorePoint>& points, std::size_t n, std::size_t length_start) {
  for (std::size_t back = 1; back <= n - length_start; back *= 2) {
    const WallSegment wall{points[n - back], points[n]};
    if (wall.is_too_steep() && !wall.may_be_scatter())
      return wall.describe() + "; check the units of x and of the bore, or give two points at one x for a square step";
  }
  return std::nullopt;
}

struct BoreFault {
  std::size_t point = 0;
  std::string cause;
};

std::optional<BoreFault> first_fault(const std::vector<BorePoint>& points, const Geometry& tube) {
  for (std::size_t n = 0, length_start = 0; n < points.size(); ++n) {
    const bool is_step = n > 0 && points[n - 1].x == points[n].x;
    if (is_step) length_start = n;
    const bool is_ahead = n + 1 < points.size() && points[n + 1].x <= 0 && points[n].x < 0;
    const bool is_behind = n > 0 && points[n - 1].x >= tube.length && points.back().x > tube.length;
    // A step that only the move to the inlet has taken off the tube is reported with the rest that is cut off.
    if ((is_ahead || is_behind) && (!is_step || tube.inlet_x != 0)) continue;
    Objection objection = objection_to_diameter(points[n].value, tube);
    if (!objection)
      objection = is_step ? objection_to_step(points, n, tube.length) : objection_to_slope(points, n, length_start);
    if (objection) return BoreFault{n, *objection};
  }
  return std::nullopt;
}

/// Of the segments that are too steep and were let through as scatter, it names the highest.
std::optional<std::string> steep_segment_warning(const std::vector<BorePoint>& points) {
  std::optional<WallSegment> highest;
  for (std::size_t n = 1; n < points.size(); ++n) {
    const WallSegment wall{points[n - 1], points[n]};
    if (wall.run() > 0 && wall.is_too_steep() && (!highest || wall.rise() > highest->rise())) highest = wall;
  }
  if (!highest) return std::nullopt;
  return fmt::format(
      "{}; as it is only {:.2g} % of the diameter high, it is taken as the scatter of a measured profile, which the "
      "grid need not resolve. For a square step give two points at one x",
      highest->describe(), 100 * highest->rise() / highest->diameter());
}

/// The part on the tube, from end to end, without repeated points.
AxialProfile on_the_tube(const AxialProfile& given, double length) {
  AxialProfile bore{{{0, given.at(0)}}};
  const double apart = 1e-9 * length;
  for (const BorePoint& point : given.points) {
    if (point.x <= apart || point.x >= length - apart) continue;
    const BorePoint last = bore.points.back();
    if (point.x > last.x + apart) bore.points.push_back(point);
    if (point.x == last.x && std::abs(point.value / last.value - 1) > 1e-9) bore.points.push_back(point);
  }
  bore.points.push_back({length, given.before(length)});
  return bore;
}

void set_taper(Settings& settings, double scale, Geometry& geometry) {
  const Names ends{"geometry.inlet_diameter", "geometry.outlet_diameter"};
  for (const std::size_t n : {0, 1}) {
    if (!settings.has(ends[1 - n]))
      settings.refuse(ends[n], fmt::format("a taper needs both of its ends; add {}", ends[1 - n]));
  }
  AxialProfile bore{{{0, scale * settings.number(ends[0])}, {geometry.length, scale * settings.number(ends[1])}}};
  if (const auto fault = first_fault(bore.points, geometry)) settings.refuse(ends[fault->point], fault->cause);
  geometry.diameter = bore.points.front().value;
  // A taper stays one where its ends are equal, so that a fit can start there.
  geometry.bore = std::move(bore);
}

void set_contour(const Settings& settings, std::string_view key, ProfileTable contour, double scale,
                 Geometry& geometry) {
  for (BorePoint& point : contour.points) point.value *= scale;
  if (const auto fault = first_fault(contour.points, geometry)) {
    const std::string origin = geometry.inlet_x == 0 ? "" : " (x is from the bore's first point)";
    settings.refuse(key, fmt::format("{}{}: {}", contour.where(fault->point), origin, fault->cause));
  }
  AxialProfile bore = on_the_tube({std::move(contour.points)}, geometry.length);
  if (auto warning = steep_segment_warning(bore.points)) geometry.warnings.push_back(std::move(*warning));
  geometry.diameter = bore.points.front().value;
  const auto differs = [&](const BorePoint& point) { return point.value != geometry.diameter; };
  if (std::ranges::any_of(bore.points, differs)) geometry.bore = std::move(bore);
  if (const std::size_t steps = geometry.steps().size(); steps > most_steps)
    settings.refuse(key, fmt::format("the bore has {} steps, and may have {}; for a smooth wall give each x once",
                                     steps, most_steps));
}

std::string_view key_of_bore(const Settings& settings) {
  const std::string_view inlet = settings.at_most_one(alternatives().inlet_bore);
  const std::string_view outlet = settings.at_most_one(alternatives().outlet_bore);
  if (!inlet.empty()) return inlet;
  return outlet.empty() ? "geometry.diameter" : outlet;
}

}  // namespace

std::string_view read_bore(Settings& settings, ContourPlacement placement, Geometry& geometry) {
  const std::string_view key = key_of_bore(settings);
  const double scale = settings.optional_number("geometry.diameter_scale").value_or(1);
  const bool is_taper = key.ends_with("let_diameter");
  if (!is_taper && gives_profile(settings, key)) {
    set_contour(settings, key, read_contour(settings, key, placement, geometry), scale, geometry);
    return key;
  }
  // The file's unit was that of the table which an override has replaced.
  if (!settings.has_in_file(key)) settings.drop_from_file("geometry.unit");
  geometry.length = settings.number("geometry.length");
  if (is_taper) {
    set_taper(settings, scale, geometry);
  } else {
    geometry.diameter = (key == "geometry.radius" ? 2 : 1) * scale * settings.number(key);
  }
  return key;
}

}  // namespace microtube
