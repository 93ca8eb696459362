#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "fluid/catalogue.hpp"
#include "io/case/axial_profile.hpp"
#include "io/case/case_keys.hpp"
#include "io/case/case_sections.hpp"
#include "io/fluid/fluid_names.hpp"

namespace microtube {
namespace {

/// `key` is a heat flux, a temperature or a power, which is spread evenly over the span of the tube's heated surface.
Heating read_heating(Settings& settings, std::string_view key, const std::optional<Span>& span, const Geometry& tube) {
  Heating heating{.span = span, .is_power = last_part_of(key) == "power"};
  if (heating.is_power) {
    const double area = tube.heated_area(span.value_or(Span{0, tube.length}));
    const double flux = settings.number(key) / area;
    if (!std::isfinite(flux)) settings.refuse(key, "the heat flux that it makes is too large; check its exponent");
    heating.value = AxialProfile::constant(flux);
  } else {
    if (last_part_of(key) == "temperature") heating.kind = Heating::Kind::temperature;
    heating.value = read_axial_profile(settings, key, tube.length);
  }
  return heating;
}

void read_natural_convection(Settings& settings, Surroundings& outside) {
  Names fluids = built_in_fluid_names();
  fluids.emplace_back("none");
  outside.still_fluid = real_fluid(settings.choice("wall.outside.natural_convection", fluids, "none"));
  if (!outside.still_fluid) return;
  outside.still_fluid_pressure = settings.number("wall.outside.pressure", outside.still_fluid_pressure);
  for (const double T : {outside.ambient_temperature.lowest(), outside.ambient_temperature.highest()}) {
    if (const auto reason = outside.still_fluid->objection(outside.still_fluid_pressure, T))
      settings.refuse("wall.outside.temperature", *reason);
  }
}

AxialProfile read_profile_or(Settings& settings, std::string_view key, double length, std::optional<double> fallback) {
  return settings.has(key) ? read_axial_profile(settings, key, length)
                           : AxialProfile::constant(settings.number(key, fallback));
}

Surroundings read_surroundings(Settings& settings, double length) {
  if (!settings.has("wall.outside.h") && !settings.has("wall.outside.emissivity") &&
      !settings.has("wall.outside.natural_convection") && !settings.has("wall.outside.boiling_coefficient")) {
    settings.refuse("wall.outside",
                    "no heat would leave; give h, natural_convection, emissivity or boiling_coefficient");
  }
  Surroundings outside;
  // A boiling pool is at its saturation temperature, so either temperature stands in for the other.
  const bool boils = settings.has("wall.outside.boiling_coefficient");
  const auto saturation = boils ? settings.optional_number("wall.outside.saturation_temperature") : std::nullopt;
  outside.ambient_temperature = read_profile_or(settings, "wall.outside.temperature", length, saturation);
  outside.heat_transfer_coefficient = read_profile_or(settings, "wall.outside.h", length, 0);
  outside.emissivity = settings.number("wall.outside.emissivity", 0);
  read_natural_convection(settings, outside);
  if (boils) {
    outside.boiling_coefficient = settings.number("wall.outside.boiling_coefficient");
    outside.boiling_exponent = settings.number("wall.outside.boiling_exponent", outside.boiling_exponent);
    if (!saturation && outside.ambient_temperature.points.size() > 1)
      settings.refuse("wall.outside.temperature",
                      "a boiling pool has one saturation temperature; add wall.outside.saturation_temperature");
    outside.saturation_temperature =
        settings.number("wall.outside.saturation_temperature", outside.ambient_temperature.at(0));
  }
  return outside;
}

void read_end_temperatures(Settings& settings, Wall& wall) {
  settings.at_most_one(alternatives().inlet_end);
  settings.at_most_one(alternatives().outlet_end);
  wall.inlet_end_temperature = settings.optional_number("wall.inlet_end_temperature");
  wall.outlet_end_temperature = settings.optional_number("wall.outlet_end_temperature");
  constexpr std::string_view both = "wall.end_temperature";
  if (!settings.has(both)) return;
  const Value& value = settings.take(both);
  if (!value.is_list) {
    wall.inlet_end_temperature = wall.outlet_end_temperature = settings.number(both);
    return;
  }
  if (value.items.size() != 2) settings.refuse(both, "give one temperature, or two as [inlet, outlet]");
  wall.inlet_end_temperature = settings.to_number(both, value.items[0]);
  wall.outlet_end_temperature = settings.to_number(both, value.items[1]);
  settings.record(both, fmt::format("[{}, {}]", *wall.inlet_end_temperature, *wall.outlet_end_temperature));
}

void read_solid(Settings& settings, bool transient, Wall& wall) {
  if (!settings.has("wall.conductivity")) {
    settings.refuse("geometry.outer_diameter", "a conducting wall needs its conductivity; add wall.conductivity");
  }
  wall.conductivity = settings.number("wall.conductivity");
  if (transient && !settings.has("wall.density") && !settings.has("wall.specific_heat")) {
    settings.refuse("solver.end_time", "a conducting wall stores heat; add wall.density and wall.specific_heat");
  }
  if (settings.has("wall.density") || settings.has("wall.specific_heat")) {
    wall.heat_capacity = settings.number("wall.density") * settings.number("wall.specific_heat");
  }
  read_end_temperatures(settings, wall);
}

void read_slip(Settings& settings, const Fluid& fluid, Wall& wall) {
  const std::string word = settings.has("wall.slip") ? folded(settings.take("wall.slip").text) : "false";
  wall.kinetic =
      word != "true" && word != "false" && settings.choice("wall.slip", {"true", "false", "kinetic"}) == "kinetic";
  wall.slip = wall.kinetic || settings.flag("wall.slip", false);
  if (!wall.slip) return;
  if (!fluid.is_gas()) settings.refuse("wall.slip", "only a gas slips, and this fluid is a liquid; remove the key");
  wall.momentum_accommodation = settings.number("wall.momentum_accommodation", wall.momentum_accommodation);
  wall.thermal_accommodation = settings.number("wall.thermal_accommodation", wall.thermal_accommodation);
  // The S-model's 1.175 on a diffuse wall, and a line from there to Maxwell's ¾ on a specular one, which is unchecked.
  wall.thermal_creep =
      settings.optional_number("wall.thermal_creep").value_or(0.75 + 0.425 * wall.momentum_accommodation);
}

}  // namespace

std::optional<Span> read_span(Settings& settings, std::string_view key, double length) {
  if (!settings.has(key)) return std::nullopt;
  const Value& ends = settings.take(key);
  if (ends.items.size() != 2) settings.refuse(key, R"(give two positions, as in ["10 mm", "70 mm"])");
  const Span span{settings.to_number(key, ends.items[0]), settings.to_number(key, ends.items[1])};
  if (span.to - span.from < 1e-9 * length || span.to > length) {
    settings.refuse(key, fmt::format("from {:g} m to {:g} m is no part of the tube; give 0 <= from < to <= {:g} m",
                                     span.from, span.to, length));
  }
  settings.record(key, fmt::format("[{}, {}]", span.from, span.to));
  return span;
}

Wall read_wall(Settings& settings, const Case& problem) {
  const Geometry& geometry = problem.geometry;
  Wall wall;
  for (const std::string_view heater : {"heat_flux", "power"}) {
    const std::string key = fmt::format("wall.{}", heater);
    if (!settings.has(key) || !settings.has("wall.outside")) continue;
    settings.refuse(
        "wall.outside",
        fmt::format("conflicts with {}; give only one, or wall.outside.{} for a heater that also loses heat",
                    settings.cite(key), heater));
  }
  std::string_view condition = settings.exactly_one(alternatives().wall_condition);
  if (condition == "wall.outside") {
    wall.outside = read_surroundings(settings, geometry.length);
    condition = settings.at_most_one(alternatives().outside_heater);
  }
  const std::optional<Span> span = read_span(settings, "wall.heated", geometry.length);
  if (condition.empty()) {
    wall.exposed = span;
  } else {
    wall.heating = read_heating(settings, condition, span, geometry);
  }
  if (geometry.has_solid_wall()) read_solid(settings, problem.solver.end_time.has_value(), wall);
  read_slip(settings, *problem.fluid, wall);
  return wall;
}

Heating read_rod(Settings& settings, const Geometry& geometry) {
  if (!geometry.is_annulus()) return {};
  const std::string_view condition = settings.at_most_one(alternatives().rod_condition);
  if (condition.empty()) {
    if (settings.has("rod.heated"))
      settings.refuse("rod.heated", "the rod is adiabatic; add heat_flux, temperature or power");
    settings.record("rod.heat_flux", "0");
    return {};
  }
  const std::optional<Span> span = read_span(settings, "rod.heated", geometry.length);
  return read_heating(settings, condition, span, {geometry.rod_diameter, geometry.length});
}

}  // namespace microtube
