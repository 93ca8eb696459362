#pragma once

#include "io/case/contour.hpp"
#include "io/settings/settings.hpp"
#include "solver/case/case.hpp"

namespace microtube {

/// Sets the length, the diameter, and the bore if it varies, from a number, a contour or the two ends of a taper. The
/// rod and the outer surface must have been read. Returns the key that gave the bore.
std::string_view read_bore(Settings& settings, ContourPlacement placement, Geometry& geometry);

}  // namespace microtube
