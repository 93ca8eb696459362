#include "io/case/contour.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/case/axial_profile.hpp"
#include "io/text/numbers.hpp"

namespace microtube {
namespace {

constexpr std::string_view contour_length_key = "geometry.length";
constexpr std::string_view contour_unit_advice = R"(state the table's unit, as in geometry.unit = "mm")";

std::string read_contour_unit(Settings& settings) {
  constexpr std::string_view key = "geometry.unit";
  if (!settings.has(key)) return "";
  const std::string& unit = settings.take(key).text;
  if (!is_unit_of(unit, quantity::length))
    settings.refuse(key, in_quotes(unit) + R"( is not a unit of length; give one such as "mm" or "in")");
  settings.at_key(key, [&] { return parse_unit(unit, quantity::length); });
  return unit;
}

/// Contours are published in millimetres and inches as often as in metres, so a file that states no unit is taken to be
/// in metres only if the tube's length bears that out.
void refuse_doubtful_unit(const Settings& settings, std::string_view key, const ProfileTable& contour, double length) {
  if (contour.origin.empty() || (contour.x_has_unit && contour.value_has_unit)) return;
  const double span = contour.points.back().x - contour.points.front().x;
  const bool is_borne_out = length > 0 && (contour.x_has_unit || key == "geometry.diameter" || span < 2 * length);
  if (is_borne_out) return;
  settings.refuse(
      key, fmt::format("{} states no unit, and its x spans {:g}; {}", contour.origin, span, contour_unit_advice));
}

/// A step's two points, or the last point and the length, may differ by the round-off of the sums that gave them.
void remove_round_off(std::vector<AxialProfile::Point>& points, double outlet_x) {
  const double scale = points.back().x - points.front().x;
  for (std::size_t n = 1; n < points.size(); ++n) {
    if (points[n].x - points[n - 1].x <= position_round_off * scale) {
      points[n].x = points[n - 1].x;
    } else if (std::abs(points[n].x - outlet_x) <= position_round_off * scale) {
      points[n].x = outlet_x;
    }
  }
}

void refuse_contour_off_the_tube(const Settings& settings, std::string_view key, const ProfileTable& contour,
                                 double length) {
  const double first = contour.points.front().x;
  const double last = contour.points.back().x;
  if (last <= 100 * length && first <= length) return;
  settings.refuse(key, fmt::format("x runs from {:g} m to {:g} m on a tube of {:g} m; {}", first, last, length,
                                   contour.x_has_unit ? "leave out geometry.length to take the bore's own span"
                                                      : contour_unit_advice));
}

void move_to_inlet(ProfileTable& contour, Geometry& geometry) {
  if (geometry.inlet_x == 0) return;
  for (AxialProfile::Point& point : contour.points) point.x = without_rounding_noise(point.x - geometry.inlet_x);
  geometry.warnings.push_back(
      fmt::format("the bore's first point, at x = {:g} m, is taken as the inlet: x in the results, in wall and rod "
                  "profiles and in heated spans is the distance from there",
                  geometry.inlet_x));
}

void compare_span_with_length(const ProfileTable& contour, Geometry& geometry) {
  if (contour.points.size() == 1) return;
  const AxialProfile::Point& last = contour.points.back();
  if (const double first = contour.points.front().x; first < 0)
    geometry.warnings.push_back(fmt::format("the bore's first {:g} m, ahead of x = 0, are left out", -first));
  // A length that was rounded when it was typed may miss the end by this much.
  const double tolerance = 1e-3 * last.value;
  const double excess = geometry.length - last.x;
  if (excess < -tolerance) {
    geometry.warnings.push_back(fmt::format(
        "geometry.length, {:g} m, cuts the bore short: its last {:.4g} m are left out; omit the length to solve all of "
        "it",
        geometry.length, -excess));
  } else if (excess > tolerance) {
    geometry.warnings.push_back(fmt::format(
        "geometry.length, {:g} m, runs past the bore's last point: the last {:.4g} m are a straight tube; omit the "
        "length to end at that point",
        geometry.length, excess));
  }
}

}  // namespace

ProfileTable read_contour(Settings& settings, std::string_view key, ContourPlacement placement, Geometry& geometry) {
  ProfileTable contour = read_profile_points(settings, key, read_contour_unit(settings));
  const bool has_length = settings.has(contour_length_key) || contour.points.back().x == contour.points.front().x;
  if (has_length) geometry.length = settings.number(contour_length_key);
  refuse_doubtful_unit(settings, key, contour, geometry.length);
  if (has_length) refuse_contour_off_the_tube(settings, key, contour, geometry.length);

  const double first = contour.points.front().x;
  const bool is_new = placement == ContourPlacement::from_first_point;
  if (is_new && (first < 0 || !has_length)) geometry.inlet_x = first;
  if (is_new) remove_round_off(contour.points, geometry.inlet_x + geometry.length);
  record_profile(settings, key, contour.points);

  move_to_inlet(contour, geometry);
  if (!has_length) geometry.length = contour.points.back().x;
  if (key == "geometry.radius") {
    for (AxialProfile::Point& point : contour.points) point.value *= 2;
  }
  compare_span_with_length(contour, geometry);
  return contour;
}

}  // namespace microtube
