#include "io/case/profile_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <sstream>

#include "microtube/error.hpp"

namespace microtube {
namespace {

using ProfilePoints = std::vector<AxialProfile::Point>;

constexpr size_t most_profile_points = 100'000;
constexpr std::ptrdiff_t plain_coordinates = 4;

/// The first few are those of a table that a person wrote.
Names coordinate_names() {
  return {"x",
          "z",
          "position",
          "distance",
          "y",
          "x-coordinate",
          "y-coordinate",
          "z-coordinate",
          "axial-coordinate",
          "Points:0",
          "Points:1",
          "Points:2",
          "Points_0",
          "Points_1",
          "Points_2",
          "arc_length"};
}

Names expected_in_profile(const std::vector<ProfileHeadings>& accepted) {
  Names expected = coordinate_names();
  for (const ProfileHeadings& some : accepted) expected.insert(expected.end(), some.names.begin(), some.names.end());
  return expected;
}

struct Axis {
  Table::Column column;
  bool is_exported = false;
};

bool is_bore(const Key& key) { return key.quantity.dimension == quantity::length.dimension; }

/// Of several coordinates, the tube lies along the one that varies most.
Axis find_axis(const Table& table) {
  const Names names = coordinate_names();
  const Names plain(names.begin(), names.begin() + plain_coordinates);
  std::vector<Axis> found;
  for (const std::string_view name : names) {
    if (const auto column = table.find({name}, quantity::length))
      found.push_back({*column, table.header_is_comment() || std::ranges::find(plain, name) == plain.end()});
  }
  // Beside x alone, y is a person's own column.
  if (found.size() == 2 && !found[0].is_exported && folded(table.headings()[found[1].column.index].name) == "y")
    return found[0];
  if (found.size() < 2) return found.empty() ? Axis{table.require(plain, quantity::length)} : found[0];
  Axis best;
  for (double longest = -1; const Axis& axis : found) {
    std::vector<double> x;
    for (const Table::Row& row : table.rows()) x.push_back(table.number(row, axis.column));
    const auto [low, high] = std::ranges::minmax(x);
    if (high - low <= 1.01 * longest) continue;
    longest = high - low;
    best = {axis.column, true};
  }
  return best;
}

/// A mesh lists its nodes in any order, and may have several at each x. In a sorted list that begins with one, two at
/// one x are a step.
ProfileTable sorted_and_merged(const ProfileTable& mesh) {
  const ProfilePoints& nodes = mesh.points;
  const bool has_steps =
      nodes.size() > 1 && nodes[0].x < nodes[1].x && std::ranges::is_sorted(nodes, {}, &AxialProfile::Point::x);
  std::vector<size_t> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t n) { return nodes[n].x; });
  const double least_gap = 1e-7 * (nodes[order.back()].x - nodes[order.front()].x);
  ProfileTable merged{.origin = mesh.origin, .x_has_unit = mesh.x_has_unit, .value_has_unit = mesh.value_has_unit};
  ProfilePoints& points = merged.points;
  for (int count = 0; const size_t n : order) {
    if (has_steps || points.empty() || nodes[n].x - points.back().x > least_gap) {
      append_point(points, nodes[n]);
      merged.lines.push_back(mesh.lines[n]);
      count = 1;
    } else {
      points.back().value += (nodes[n].value - points.back().value) / ++count;
    }
  }
  return merged;
}

std::pair<Table::Column, double> values_and_factor(const Table& table, const Key& key,
                                                   const std::vector<ProfileHeadings>& accepted) {
  Names all;
  for (const auto& [names, factor] : accepted) {
    if (const auto column = table.find(names, key.quantity)) return {*column, factor};
    all.insert(all.end(), names.begin(), names.end());
  }
  if (is_bore(key) && table.locate({"y"}, key.quantity)) {
    throw InputError(fmt::format(
        "{}: {} may be a radius or a diameter; for a radius give the table as geometry.radius, or else head the column "
        "\"diameter\"",
        table.where_header(), table.has_header() ? "the column y" : "the table has no header, so its second column"));
  }
  return {table.require(all, key.quantity), 1};
}

/// Where y is the radius, the points are a drawn curve and not the nodes of a mesh, so their order counts.
Axis axis_of_curve(const Table& table) {
  for (const std::string_view name : {"x", "z"}) {
    if (const auto column = table.find({name}, quantity::length)) return {*column};
  }
  return {table.require({"x", "position", "distance"}, quantity::length)};
}

/// The third coordinate of a curve that was drawn in another plane holds a part of its radius.
std::optional<std::string> third_coordinate_warning(const Table& table, const Axis& axis) {
  const auto third = table.locate({"z"}, quantity::length);
  if (!third || third->index == axis.column.index) return std::nullopt;
  const auto value = [&](const Table::Row& row) {
    return split_number(row[third->index].text).value_or(NumberAndUnit{}).number;
  };
  const auto [low, high] = std::ranges::minmax(table.rows(), {}, value);
  if (value(high) - value(low) < 1e-9) return std::nullopt;
  return table.where_header() + ": the third coordinate varies, and is not used; the radius is the second alone";
}

/// Returns whether the column now has a unit.
bool fill_in_unit(const Table& table, std::string_view unit, Table::Column& column) {
  if (column.unit_text.empty() && !unit.empty()) {
    column.unit_text = unit;
    column.unit = parse_unit(unit, column.quantity);
  }
  return !table.first_unit(column).empty();
}

/// Beside an x in millimetres, a bare diameter is hardly in metres.
void refuse_bare_bore(const Table& table, const Table::Column& x, Table::Column& bore) {
  if (x.unit.value_or(Unit{}) == Unit{}) return;
  bore.needs_unit = true;
  const Table::Row& first = table.rows().front();
  if (!table.first_unit(bore).empty() || !first[bore.index].is_bare_number()) return;
  throw InputError(
      fmt::format("{}: {} has no unit, and beside an x in {} SI cannot be assumed; give its heading one, or for a file "
                  "set geometry.unit",
                  table.where(first), first[bore.index].text, x.unit_text));
}

ProfileTable profile_in(const Table& table, const Key& key, const std::vector<ProfileHeadings>& accepted,
                        std::string_view unit) {
  table.refuse_hidden_rows();
  auto [values, factor] = values_and_factor(table, key, accepted);
  const auto y = is_bore(key) ? table.locate({"y"}, key.quantity) : std::nullopt;
  const bool is_curve = y && y->index == values.index;
  Axis axis = is_curve ? axis_of_curve(table) : find_axis(table);
  ProfileTable profile{.origin = table.origin(),
                       .x_has_unit = fill_in_unit(table, unit, axis.column),
                       .value_has_unit = fill_in_unit(table, unit, values)};
  if (is_bore(key)) refuse_bare_bore(table, axis.column, values);
  if (const auto warning = is_curve ? third_coordinate_warning(table, axis) : std::nullopt)
    print_table_warning(*warning);
  std::vector<int> undefined_lines;
  for (const Table::Row& row : table.rows()) {
    if (axis.is_exported && folded(row[values.index].text) == "nan") {  // A probe outside the mesh.
      undefined_lines.push_back(row.line);
      continue;
    }
    const AxialProfile::Point point{table.number(row, axis.column), factor * table.number(row, values)};
    try {
      key.bounds.check(point.value);
      axis.is_exported ? profile.points.push_back(point) : append_point(profile.points, point);
    } catch (const InputError& error) {
      throw InputError(table.where(row) + ": " + error.what());
    }
    profile.lines.push_back(row.line);
  }
  if (profile.points.empty()) throw InputError(table.where_header() + ": no row has a value");
  table.print_warnings(undefined_lines);
  return axis.is_exported ? sorted_and_merged(profile) : profile;
}

/// (labels "Position" "Static Temperature") becomes the header, and the other lines in brackets become empty.
std::string fluent_xy_as_table(const std::string& text, const std::filesystem::path& path) {
  if (text.find("((xy/key") != text.rfind("((xy/key"))
    throw InputError(fmt::format("{}: it has several surfaces; export the wall alone", path.string()));
  std::istringstream lines(text);
  std::string table;
  for (std::string line; std::getline(lines, line); table += '\n') {
    line = trim(line);
    if (line.starts_with("(labels ")) {
      table += "#" + replace_all(replace_all(line.substr(7, line.size() - 8), "\" \"", "\t"), "\"", "");
    } else if (line.find_first_of("()") != 0) {
      table += replace_all(line, " ", "\t");
    }
  }
  return table;
}

/// OpenFOAM names the fields in the file's name alone, as in line_p_T.xy. Four columns begin with three coordinates.
std::string openfoam_header(const std::string& text, std::string stem) {
  std::istringstream first(text.substr(0, text.find('\n')));
  const auto columns = std::distance(std::istream_iterator<std::string>(first), {});
  std::string fields;
  for (auto left = columns == 4 ? 1 : columns - 1; left > 0 && !stem.empty(); --left) {
    const size_t cut = stem.rfind('_');
    fields.insert(0, " " + stem.substr(cut + 1));
    stem.resize(cut == std::string::npos ? 0 : cut);
  }
  return fmt::format("# {}{}\n", columns == 4 ? "x y z" : "x", fields);
}

/// ((wall point 3) (x 0 1 2) (temperature 300 310 320))
std::string fluent_profile_as_table(const std::string& text) {
  std::istringstream words(replace_all(replace_all(text.substr(text.find(')') + 1), "(", " ( "), ")", " "));
  std::vector<std::string> rows;
  size_t row = 0;
  for (std::string word; words >> word;) {
    if (word == "(") {
      row = 0;
      continue;
    }
    if (row == rows.size()) rows.emplace_back();
    rows[row++] += word + '\t';
  }
  return fmt::format("#{}", fmt::join(rows, "\n"));
}

}  // namespace

void append_point(ProfilePoints& points, AxialProfile::Point point) {
  if (points.size() == most_profile_points) {
    throw InputError(fmt::format("more than the limit of {} points; thin them out", most_profile_points));
  }
  if (!points.empty() && point.x < points.back().x) {
    const double last = points.back().x;
    if (last - point.x > position_round_off * std::max(std::abs(last), std::abs(points.front().x)))
      throw InputError(fmt::format("x falls from {:.12g} m to {:.12g} m; sort the points by x", last, point.x));
    point.x = last;
  }
  points.push_back(point);
}

std::string export_as_table(std::string text, const std::filesystem::path& path) {
  const std::string_view start = trim(text);
  if (start.starts_with("(title") || start.starts_with("(labels")) return fluent_xy_as_table(text, path);
  if (start.starts_with("((") && start.find(')') != std::string_view::npos) return fluent_profile_as_table(text);
  if (start.starts_with("% ")) return replace_all(std::move(text), "Arc length", "arc_length");
  if (path.extension() != ".xy" || !split_number(start.substr(0, start.find('\n')))) return text;
  return openfoam_header(text, path.stem().string()) + text;
}

std::vector<ProfileHeadings> profile_headings(const Key& key) {
  if (key.name == "wall.outside.temperature")
    return {{{"temperature", "T", "T_outside", "T_ambient", "T_oven", "ambient_temperature", key.name, "value"}}};
  if (key.name == "wall.outside.h")
    return {{{"h", "htc", "h_outside", "heat_transfer_coefficient", key.name, "value"}}};
  if (key.quantity.has_offset)
    return {{{"temperature", "T", "T_wall", "T_w", "Tw", "wall_temperature", "static_temperature", key.name, "value"}}};
  if (key.name == "geometry.radius")
    return {{{"radius", "r", "inner_radius", key.name, "value"}},
            {{"diameter", "D", "bore", "inner_diameter"}, 0.5},
            {{"y"}}};
  if (is_bore(key))
    return {{{"diameter", "D", "bore", "inner_diameter", key.name, "value"}}, {{"radius", "r", "inner_radius"}, 2}};
  return {{{"heat_flux", "q", "q_wall", "q_w", "qw", "flux", "wallHeatFlux", "wall_heat_flux",
            "total_surface_heat_flux", key.name, "value"}}};
}

ProfileTable read_profile_table(const std::filesystem::path& path, const Key& key,
                                const std::vector<ProfileHeadings>& accepted, std::string_view unit) {
  const Names coordinates = is_bore(key) ? Names{"x", "y", "z"} : Names{};
  // A contour's .xy file has no header, where OpenFOAM's has it in the file's name.
  const Table::Rewriting rewrite =
      key.name == "geometry.radius" && path.extension() == ".xy" ? nullptr : export_as_table;
  return profile_in(Table::read(path, expected_in_profile(accepted), rewrite, coordinates), key, accepted, unit);
}

ProfileTable profile_of_rows(std::vector<TableRow> rows, std::string_view origin, const Key& key,
                             const std::vector<ProfileHeadings>& accepted) {
  return profile_in(Table::of_rows(std::move(rows), origin, expected_in_profile(accepted)), key, accepted, {});
}

}  // namespace microtube
