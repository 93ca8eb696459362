#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/settings/keys.hpp"
#include "io/table/table.hpp"
#include "solver/case/case.hpp"

namespace microtube {

/// Headings that a profile's values may have, and the factor that turns them into the key's: 2 for a radius.
struct ProfileHeadings {
  Names names;
  double factor = 1;
};

/// Those of a temperature, a bore or a heat flux, by the key's quantity.
std::vector<ProfileHeadings> profile_headings(const Key& key);

struct ProfileTable {
  std::vector<AxialProfile::Point> points;
  std::vector<int> lines;  ///< Of each point.
  std::string origin;
  bool x_has_unit = false, value_has_unit = false;  ///< Without one, the numbers were taken to be SI.

  /// "FILE:LINE", or "point N" of a list.
  std::string where(size_t point) const {
    return lines.empty() ? "point " + std::to_string(point + 1) : origin + ":" + std::to_string(lines[point]);
  }
};

/// Two positions that differ by less than this share of their size are the same.
constexpr double position_round_off = 1e-10;

/// Throws InputError if it lies before the last point by more than round-off, or if there are too many.
void append_point(std::vector<AxialProfile::Point>& points, AxialProfile::Point point);

/// The values of a key along the tube, from a table of x and the value, or from what COMSOL, Fluent, OpenFOAM or
/// ParaView export. The first of the `accepted` headings that it has gives them. `unit` is that of a bore's columns
/// that state none.
ProfileTable read_profile_table(const std::filesystem::path& path, const Key& key,
                                const std::vector<ProfileHeadings>& accepted, std::string_view unit = {});
ProfileTable profile_of_rows(std::vector<TableRow> rows, std::string_view origin, const Key& key,
                             const std::vector<ProfileHeadings>& accepted);

/// Fluent's XY and profile files and OpenFOAM's .xy files as tables. Any other text is returned as it is.
std::string export_as_table(std::string text, const std::filesystem::path& path);

}  // namespace microtube
