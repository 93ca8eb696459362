#pragma once

#include <string_view>

#include "io/case/profile_table.hpp"
#include "io/settings/settings.hpp"

/// A bore that is given point by point, and where it lies on the tube.
namespace microtube {

/// A stored result must keep the bore that it was solved with, and release 0.4 did not move a contour to the inlet.
enum class ContourPlacement { from_first_point, as_stored };

/// Reads `geometry.diameter` or `geometry.radius` with `geometry.unit`, as diameters over the distance from the inlet.
/// Sets the geometry's length, which may be the contour's span, its `inlet_x` and its warnings.
ProfileTable read_contour(Settings& settings, std::string_view key, ContourPlacement placement, Geometry& geometry);

}  // namespace microtube
