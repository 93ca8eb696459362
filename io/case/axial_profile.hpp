#pragma once

#include <string_view>

#include "io/case/profile_table.hpp"
#include "io/settings/settings.hpp"
#include "solver/case/case.hpp"

namespace microtube {

/// A key such as `wall.heat_flux`: one value, a list of [x, value] pairs, or the path of a table of them.
AxialProfile read_axial_profile(Settings& settings, std::string_view key, double length);

/// Whether the key's value is a list or a table, and not one number.
bool gives_profile(Settings& settings, std::string_view key);

/// Its points in SI, unchecked and unrecorded. `unit` is that of the lengths that state none.
ProfileTable read_profile_points(Settings& settings, std::string_view key, std::string_view unit = {});

/// Writes them into the resolved case.
void record_profile(Settings& settings, std::string_view key, const std::vector<AxialProfile::Point>& points);

}  // namespace microtube
