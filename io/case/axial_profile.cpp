#include "io/case/axial_profile.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/case_keys.hpp"
#include "io/case/profile_table.hpp"
#include "io/text/numbers.hpp"

namespace microtube {
namespace {

/// A curve from a CAD program has a third coordinate, which is zero.
bool is_point(const Value& point, const Key& key) {
  const std::vector<Value>& items = point.items;
  if (std::ranges::any_of(items, &Value::is_list)) return false;
  if (items.size() != 3 || key.quantity.dimension != quantity::length.dimension) return items.size() == 2;
  const auto third = split_number(items[2].text);
  return third && third->number == 0;
}

ProfileTable points_of_list(const Value& list, const Key& key, std::string_view unit) {
  ProfileTable table;
  const auto parse = [&](const std::string& text, const Quantity& quantity, bool& has_unit) {
    const bool is_bare = TableCell::typed(text).is_bare_number();
    has_unit = !is_bare || !unit.empty();
    return parse_quantity(is_bare && has_unit ? fmt::format("{} {}", text, unit) : text, quantity);
  };
  for (const Value& pair : list.items) {
    if (!is_point(pair, key)) {
      throw InputError(fmt::format("a list must hold [x, value] pairs, as in {}; for several cases use `sweep`",
                                   key.quantity.dimension == quantity::length.dimension
                                       ? R"([["0 mm", "300 um"], ["50 mm", "120 um"]])"
                                       : "[[0, 300], [0.05, 350]]"));
    }
    try {
      append_point(table.points, {parse(pair.items[0].text, quantity::length, table.x_has_unit),
                                  key.bounds.check(parse(pair.items[1].text, key.quantity, table.value_has_unit))});
    } catch (const InputError& error) {
      throw InputError(fmt::format("point {}: {}", table.points.size() + 1, error.what()));
    }
  }
  return table;
}

bool names_a_file(std::string_view text, const std::filesystem::path& path) {
  const std::string extension = lowercase(path.extension().string());
  const Names known{".csv", ".tsv", ".txt", ".dat", ".xy", ".raw", ".prof"};
  if (std::ranges::find(known, extension) != known.end() || lowercase(text).find(".xls") != std::string::npos)
    return true;
  std::error_code unknown;
  return !split_number(text) && std::filesystem::exists(path, unknown);
}

}  // namespace

bool gives_profile(Settings& settings, std::string_view key) {
  const Value& value = settings.take(key);
  return value.is_list || names_a_file(value.text, settings.to_path(key, value));
}

ProfileTable read_profile_points(Settings& settings, std::string_view key, std::string_view unit) {
  const Value& value = settings.take(key);
  const Key& rule = *find_key(case_keys(), key);
  return settings.at_key(key, [&] {
    return value.is_list ? points_of_list(value, rule, unit)
                         : read_profile_table(settings.to_path(key, value), rule, profile_headings(rule), unit);
  });
}

void record_profile(Settings& settings, std::string_view key, const std::vector<AxialProfile::Point>& points) {
  std::string toml = "[\n";
  for (const AxialProfile::Point& point : points) toml += fmt::format("  [{}, {}],\n", point.x, point.value);
  settings.record(key, toml + "]");
}

AxialProfile read_axial_profile(Settings& settings, std::string_view key, double length) {
  if (!gives_profile(settings, key)) return AxialProfile::constant(settings.number(key));
  std::vector<AxialProfile::Point> points = read_profile_points(settings, key).points;
  // Millimetres taken for metres would leave only the first point on the tube.
  if (points.back().x > 100 * length || points.front().x > length || points.back().x < 0) {
    settings.refuse(key,
                    fmt::format("x runs from {:g} m to {:g} m on a tube of {:g} m; give x its unit, as in \"x [mm]\"",
                                points.front().x, points.back().x, length));
  }
  record_profile(settings, key, points);
  return {std::move(points)};
}

}  // namespace microtube
