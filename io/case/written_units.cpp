#include "io/case/written_units.hpp"

#include <vector>

#include "io/case/case_sections.hpp"
#include "io/text/numbers.hpp"

namespace microtube {
namespace {

/// What a unit measures, and the keys that may state it, in order of preference.
struct UnitSource {
  std::string_view measure;
  Quantity quantity;
  Names keys;
};

const std::vector<UnitSource>& unit_sources() {
  namespace q = quantity;
  static const std::vector<UnitSource> sources{
      {"length", q::length, {"geometry.length", "geometry.unit", "geometry.diameter", "geometry.radius"}},
      {"diameter", q::length, {"geometry.diameter", "geometry.radius", "geometry.inlet_diameter", "geometry.unit"}},
      {"pressure", q::pressure, {"inlet.p_stg", "outlet.pressure"}},
      {"temperature", q::temperature, {"inlet.T_stg", "wall.temperature"}},
      {"mass flow", q::mass_flow, {"inlet.mass_flow"}},
      {"power", q::power, {"wall.power", "wall.outside.power", "rod.power"}},
      {"heat flux", q::heat_flux, {"wall.heat_flux", "wall.outside.heat_flux", "rod.heat_flux"}}};
  return sources;
}

/// Empty if the key states none. Of a list of points, the last one tells, since the first x is often a bare 0.
std::string unit_typed(const Value& value, std::string_view key, std::string_view measure) {
  const bool wants_x = measure == "length";
  if (key == "geometry.unit") return value.text;
  if (!value.is_list) {
    const auto typed = split_number(value.text);
    return typed && (!wants_x || key == "geometry.length") ? typed->unit : "";
  }
  if (value.items.empty() || value.items.back().items.size() < 2) return "";
  return unit_after_number(value.items.back().items[wants_x ? 0 : 1].text);
}

}  // namespace

void WrittenUnits::note(const Settings& settings) {
  for (const UnitSource& source : unit_sources()) {
    for (const std::string_view key : source.keys) {
      const Value* value = settings.peek(key);
      if (value == nullptr) continue;
      const std::string name = unit_typed(*value, key, source.measure);
      if (!name.empty()) names_[source.measure] = trim(name);
      if (names_.contains(source.measure)) break;
    }
  }
}

decltype(Case::written_units) WrittenUnits::resolve(const Case& problem, const UnitReferences& references) const {
  decltype(Case::written_units) units;
  for (const UnitSource& source : unit_sources()) {
    const auto name = names_.find(source.measure);
    if (name == names_.end()) continue;
    try {
      const ThermodynamicState state{problem.back_pressure, problem.inlet.stagnation_temperature};
      const UnitContext context = source.measure == "mass flow" ? unit_context(*problem.fluid, state, references)
                                                                : UnitContext{.atmosphere = references.atmosphere};
      const Unit unit = parse_unit(name->second, source.quantity, context);
      units.emplace(source.measure, WrittenUnit{name->second, unit.factor, unit.offset});
    } catch (const InputError&) {
      // An override has replaced the value, and its unit no longer fits the case, as sccm does not fit a liquid.
    }
  }
  return units;
}

}  // namespace microtube
