#include <fmt/format.h>

#include "io/case/case_bore.hpp"
#include "io/case/case_sections.hpp"

namespace microtube {

Geometry read_geometry(Settings& settings, ContourPlacement placement) {
  Geometry geometry{.rod_diameter = settings.number("geometry.rod_diameter", 0),
                    .outer_diameter = settings.number("geometry.outer_diameter", 0),
                    .roughness = settings.number("geometry.roughness", 0)};
  const std::string_view bore_key = read_bore(settings, placement, geometry);
  const std::string bore = fmt::format("the {:g} m {}of {}", geometry.diameter,
                                       bore_key == "geometry.radius" ? "diameter " : "", settings.cite(bore_key));
  const double narrowest = geometry.narrowest().hydraulic_diameter();
  if (geometry.rod_diameter >= geometry.diameter) {
    settings.refuse("geometry.rod_diameter", "the rod does not fit inside the bore; give less than " + bore);
  }
  if (geometry.has_solid_wall() && geometry.outer_diameter <= geometry.diameter) {
    settings.refuse("geometry.outer_diameter", "the wall would have no thickness; give more than " + bore);
  }
  if (geometry.roughness >= narrowest / 4) {
    settings.refuse("geometry.roughness",
                    fmt::format("{:g} m would block the tube; give a height, such as \"2 um\", below a quarter of the "
                                "hydraulic diameter",
                                geometry.roughness));
  }
  // Behind a mouth, the tube may be a hole in a foil.
  const bool is_hole = settings.has("inlet.mouth");
  if (geometry.length < narrowest / (is_hole ? 200 : 10)) {
    settings.refuse("geometry.length",
                    fmt::format("{:g} m is under {} of {}; check both units, as a bare number is in metres{}",
                                geometry.length, is_hole ? "a two-hundredth" : "a tenth", bore,
                                is_hole ? "" : "; a hole in a foil needs inlet.mouth"));
  }
  if (settings.has("geometry.direction")) {
    const std::string_view direction = settings.choice("geometry.direction", {"horizontal", "upward", "downward"});
    const double gravity = settings.number("geometry.gravity", standard_gravity);
    geometry.gravity = direction == "horizontal" ? 0 : direction == "upward" ? -gravity : gravity;
  }
  return geometry;
}

}  // namespace microtube
