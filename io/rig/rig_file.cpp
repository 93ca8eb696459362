#include "io/rig/rig_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/case_keys.hpp"
#include "io/case/case_sections.hpp"
#include "io/rig/reading_names.hpp"

namespace microtube {
namespace {

const std::vector<std::string>& column_keys() {
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> all{"columns.volume_flow", "columns.head_loss", "columns.samples"};
    for (const ReadingNames& names : reading_names()) {
      for (const char* prefix : {"", "u_", "sd_"})
        all.push_back(fmt::format("columns.{}{}", prefix, names.columns.front()));
    }
    return all;
  }();
  return keys;
}

/// Each is "HEADING", "HEADING [UNIT]" or ["HEADING", "UNIT"].
std::vector<ColumnChoice> read_columns(Settings& settings) {
  std::vector<ColumnChoice> columns;
  for (const std::string& key : column_keys()) {
    if (!settings.has(key)) continue;
    const Value& value = settings.take(key);
    if (value.is_list && value.items.size() != 2) settings.refuse(key, R"(give a heading, or ["HEADING", "UNIT"])");
    columns.push_back({last_part_of(key), value.is_list ? value.items[0].text : value.text,
                       value.is_list ? value.items[1].text : ""});
  }
  return columns;
}

Keys make_rig_keys() {
  namespace q = quantity;
  Keys keys = case_keys_of({"geometry", "fluid", "units"});
  for (const std::string& name : column_keys()) keys.push_back({name});
  std::erase_if(keys, [](const Key& key) { return key.name == "fluid.viscous_dissipation"; });
  const auto share = [&](std::string_view name) { keys.push_back(*find_key(case_keys(), name)); };
  for (const ReadingNames& names : reading_names()) std::ranges::for_each(names.constant_keys, share);
  std::ranges::for_each(Names{"wall.conductivity", "wall.heated", "wall.outside.h"}, share);

  keys.insert(keys.end(), {{"sensors.distance", q::length, positive},
                           {"friction.loss_coefficient", q::number, not_negative},
                           {"wilson.reynolds_exponent", q::number, {0, 2, true}},
                           {"wilson.prandtl_exponent", q::number, {0, 1}},
                           {"uncertainty.diameter", q::length, not_negative},
                           {"uncertainty.length", q::length, not_negative},
                           {"uncertainty.rod_diameter", q::length, not_negative},
                           {"uncertainty.outer_diameter", q::length, not_negative},
                           {"uncertainty.wall_conductivity", q::conductivity, not_negative},
                           {"uncertainty.sensor_distance", q::length, not_negative}});
  for (const ReadingNames& names : reading_names()) {
    for (const std::string_view name : names.uncertainty_keys) {
      if (find_key(keys, name) == nullptr) keys.push_back({name, names.error_quantity(), not_negative});
    }
  }
  return keys;
}

struct StatedUncertainty {
  double absolute = 0;
  double relative = 0;
};

/// "0.1 K" or "0.5 %".
StatedUncertainty read_uncertainty(Settings& settings, std::string_view key, const UnitContext& context = {}) {
  if (!settings.has(key)) return {};
  const Value& value = settings.take(key);
  if (!trim(value.text).ends_with('%')) return {.absolute = settings.to_number(key, value, context)};
  return {.relative =
              settings.at_key(key, [&] { return not_negative.check(parse_quantity(value.text, quantity::number)); })};
}

RigUncertainty read_rig_uncertainty(Settings& settings, const Rig& rig) {
  const auto of = [&](std::string_view key, double value) {
    const StatedUncertainty stated = read_uncertainty(settings, key);
    return stated.absolute + stated.relative * value;
  };
  return {of("uncertainty.diameter", rig.geometry.diameter),
          of("uncertainty.length", rig.geometry.length),
          of("uncertainty.rod_diameter", rig.geometry.rod_diameter),
          of("uncertainty.outer_diameter", rig.geometry.outer_diameter),
          of("uncertainty.wall_conductivity", rig.wall_conductivity),
          of("uncertainty.sensor_distance", rig.sensor_distance)};
}

void read_instruments(Settings& settings, RigFile& file) {
  const UnitContext context = unit_context(*file.rig.fluid, {standard_pressure, 298.15}, file.references);
  for (const ReadingNames& names : reading_names()) {
    if (const std::string_view key = settings.at_most_one(names.constant_keys); !key.empty()) {
      file.constants.*names.reading = settings.number(key);
    }
    // The general key is read first, and the reading's own then replaces it.
    for (auto key = names.uncertainty_keys.rbegin(); key != names.uncertainty_keys.rend(); ++key) {
      if (!settings.has(*key)) continue;
      const StatedUncertainty stated = read_uncertainty(settings, *key, context);
      if (names.quantity.has_offset && stated.relative > 0) {
        settings.refuse(*key,
                        "a percentage of a temperature depends on its scale; give a difference, such as \"0.1 K\"");
      }
      file.absolute_uncertainty.*names.reading = stated.absolute;
      file.relative_uncertainty.*names.reading = stated.relative;
    }
  }
  Readings& relative = file.relative_uncertainty;
  if (!relative.reynolds) relative.reynolds = relative.mass_flow;
}

void check_for_method(const Settings& settings, const Rig& rig, ReductionMethod method) {
  const auto require = [&](std::string_view key, std::string_view what) {
    if (!settings.has(key)) settings.refuse(key, fmt::format("missing; {} needs {}", info_of(method).name, what));
  };
  if (method == ReductionMethod::friction || method == ReductionMethod::enthalpy) return;
  if (rig.geometry.has_solid_wall()) require("wall.conductivity", "it for a wall with an outer_diameter");
  if (method != ReductionMethod::inverse_nu) return;
  require("geometry.outer_diameter", "the wall's thickness");
  require("wall.heated", "the heater's place, as [from, to]");
  require("sensors.distance", "the distance from the heater's end to the second thermometer");
  if (rig.heater.to + rig.sensor_distance > rig.geometry.length * (1 + 1e-12)) {
    settings.refuse("sensors.distance", "the second thermometer would lie beyond the tube; check this and wall.heated");
  }
}

}  // namespace

RigFile load_rig(const std::filesystem::path& path, ReductionMethod method) {
  static const Keys keys = make_rig_keys();
  Settings settings(keys, read_text(path, toml_byte_limit), path.string(), path.parent_path());
  settings.read_references();
  RigFile file{.states_uncertainty = settings.has("uncertainty"),
               .references = settings.references(),
               .columns = read_columns(settings)};
  Rig& rig = file.rig;
  rig.geometry = read_geometry(settings);
  if (rig.geometry.varies())
    settings.refuse("geometry",
                    "the reductions are for a straight tube; for one whose bore varies, use `microtube fit`");
  if (rig.geometry.gravity != 0)
    settings.refuse("geometry.direction",
                    "the reductions leave out the fluid's weight; take it off the pressures and omit this key, or use "
                    "`microtube fit`");
  rig.fluid = read_fluid(settings);
  if (rig.geometry.has_solid_wall()) rig.wall_conductivity = settings.optional_number("wall.conductivity").value_or(0);
  rig.outside_h = settings.optional_number("wall.outside.h");
  rig.heater = read_span(settings, "wall.heated", rig.geometry.length).value_or(Span{0, rig.geometry.length});
  rig.sensor_distance = settings.optional_number("sensors.distance").value_or(0);
  rig.loss_coefficient = settings.number("friction.loss_coefficient", 0);
  rig.wilson_reynolds_exponent = settings.number("wilson.reynolds_exponent", rig.wilson_reynolds_exponent);
  rig.wilson_prandtl_exponent = settings.number("wilson.prandtl_exponent", rig.wilson_prandtl_exponent);
  rig.uncertainty = read_rig_uncertainty(settings, rig);
  read_instruments(settings, file);
  settings.refuse_unread();
  check_for_method(settings, rig, method);
  return file;
}

}  // namespace microtube
