#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "fluid/catalogue.hpp"
#include "fluid/state/constant_property.hpp"
#include "fluid/supersaturation.hpp"
#include "io/case/case_sections.hpp"
#include "io/fluid/coolprop.hpp"
#include "io/fluid/fluid_names.hpp"
#include "io/fluid/leak_rate.hpp"
#include "io/fluid/property_table.hpp"

namespace microtube {
namespace {

std::shared_ptr<const Fluid> read_ideal_gas(Settings& settings) {
  // Another gas with some of nitrogen's constants would be no gas at all.
  const bool another_gas = settings.has_in_file("fluid.gas_constant") || settings.has_in_file("fluid.gamma");
  const auto constant = [&](std::string_view key, double of_nitrogen) {
    if (another_gas && !settings.has(key)) {
      settings.refuse(
          key, "missing; with gas_constant or gamma, give all of gas_constant, gamma, viscosity and conductivity");
    }
    return settings.number(key, of_nitrogen);
  };
  const IdealGasConstants nitrogen;
  return ideal_gas({constant("fluid.gas_constant", nitrogen.gas_constant), constant("fluid.gamma", nitrogen.gamma),
                    constant("fluid.viscosity", nitrogen.viscosity),
                    constant("fluid.conductivity", nitrogen.conductivity)});
}

std::optional<Phase> read_phase(Settings& settings) {
  if (!settings.has("fluid.phase")) return std::nullopt;
  return settings.choice("fluid.phase", {"gas", "liquid"}) == "gas" ? Phase::gas : Phase::liquid;
}

std::vector<PropertyValues> inline_property_rows(const Settings& settings, const Value& table) {
  std::vector<PropertyValues> rows;
  for (const Value& item : table.items) {
    PropertyValues& row = rows.emplace_back();
    if (item.items.size() != row.size()) {
      settings.refuse("fluid.table",
                      "give the path of a CSV file, or rows of [T, p, rho, h, cp, cv, sound speed, "
                      "expansivity, viscosity, conductivity]");
    }
    std::ranges::transform(item.items, row.begin(),
                           [&](const Value& v) { return settings.to_number("fluid.table", v); });
  }
  return rows;
}

std::shared_ptr<const Fluid> read_tabulated_fluid(Settings& settings) {
  const std::string name = settings.has("fluid.name") ? settings.take("fluid.name").text : "table";
  if (folded(name) == "ideal" || folded(name) == "liquid" || name.empty()) {
    settings.refuse("fluid.table", fmt::format("conflicts with {}; remove one", settings.cite("fluid.name")));
  }
  settings.record("fluid.name", toml_string(name));

  const Value& table = settings.take("fluid.table");
  const auto from_file = [&] { return read_property_rows(settings.to_path("fluid.table", table)); };
  const auto rows = table.is_list ? inline_property_rows(settings, table) : settings.at_key("fluid.table", from_file);
  std::string toml = "[\n";
  for (const PropertyValues& row : rows) toml += fmt::format("  [{}],\n", fmt::join(row, ", "));
  settings.record("fluid.table", toml + "]");
  const auto fluid = settings.at_key("fluid.table", [&] { return fluid_of_rows(name, rows); });
  const std::optional<Phase> phase = read_phase(settings);
  return phase ? in_phase(fluid, *phase) : fluid;
}

std::shared_ptr<const Fluid> in_given_phase(Settings& settings, const std::shared_ptr<const Fluid>& fluid) {
  const std::optional<Phase> phase = read_phase(settings);
  if (!phase) return fluid;
  auto chosen = in_phase(fluid, *phase);
  if (chosen->is_gas() == (*phase == Phase::gas)) return chosen;
  settings.refuse("fluid.phase", fmt::format("{} is given only as a {}", fluid->name(),
                                             fluid->is_gas() ? "gas; for its liquid, use fluid.coolprop" : "liquid"));
}

CoolPropFluid read_samples(Settings& settings, const std::string& name) {
  constexpr std::string_view key = "fluid.samples";
  CoolPropSamples samples;
  for (const Value& table : settings.take(key).items) {
    auto& rows = samples.emplace_back();
    for (const Value& row : table.items) {
      auto& numbers = rows.emplace_back();
      for (const Value& cell : row.items) numbers.push_back(settings.to_number(key, cell));
    }
  }
  return settings.at_key(key, [&] { return stored_coolprop_fluid(name, samples); });
}

std::shared_ptr<const Fluid> read_coolprop_fluid(Settings& settings) {
  const std::string name = settings.take_text("fluid.coolprop");
  CoolPropFluid sampled = settings.has("fluid.samples")
                              ? read_samples(settings, name)
                              : settings.at_key("fluid.coolprop", [&] { return coolprop_fluid(name); });
  settings.record("fluid.coolprop", toml_string(name));
  settings.record("fluid.samples", std::move(sampled.toml));
  return sampled.fluid;
}

std::shared_ptr<const Fluid> read_named_fluid(Settings& settings) {
  constexpr std::string_view key = "fluid.name";
  const std::string& typed = settings.take_text(key);
  if (const auto built_in = find_built_in(typed)) {
    settings.record(key, toml_string(built_in->name));
    return in_given_phase(settings, real_fluid(built_in->name));
  }
  const Names constant{"ideal", "liquid"};
  if (std::ranges::count(constant, folded(typed)) == 0)
    settings.refuse(key, fmt::format("{} is not known; {}", in_quotes(typed), fluid_suggestion(typed, constant)));
  if (settings.choice(key, constant) == "ideal") return read_ideal_gas(settings);
  return constant_liquid({settings.number("fluid.density"), settings.number("fluid.specific_heat"),
                          settings.number("fluid.viscosity"), settings.number("fluid.conductivity")});
}

/// A vapour that would condense at the standard state, as humid air does, counts as an ideal gas there.
std::optional<double> standard_density(const Fluid& gas, const ThermodynamicState& standard,
                                       const ThermodynamicState& flowing) {
  if (!gas.objection(standard.pressure, standard.temperature))
    return gas.at(standard.pressure, standard.temperature).density;
  if (!is_supersaturated(gas, standard)) return std::nullopt;
  const auto per_pressure = density_per_pressure(gas, flowing);
  if (!per_pressure) return std::nullopt;
  return *per_pressure * standard.pressure * flowing.temperature / standard.temperature;
}

}  // namespace

std::shared_ptr<const Fluid> read_fluid(Settings& settings) {
  const std::string_view source = settings.at_most_one(
      {settings.has("fluid.table") ? "fluid.table" : "fluid.name", "fluid.mixture", "fluid.coolprop"});
  if (source == "fluid.table") return read_tabulated_fluid(settings);
  if (source == "fluid.mixture") return in_given_phase(settings, read_mixture(settings));
  if (source == "fluid.coolprop") return in_given_phase(settings, read_coolprop_fluid(settings));
  return read_named_fluid(settings);
}

void reuse_coolprop_samples(Settings& stored) {
  const std::string name = stored.take_text("fluid.coolprop");
  remember_coolprop_fluid(name, read_samples(stored, name));
}

UnitContext unit_context(const Fluid& fluid, const ThermodynamicState& state, const UnitReferences& references) {
  if (!fluid.is_gas()) {
    const auto [p, T] = state;
    return {.actual = fluid.objection(p, T) ? std::nullopt : std::optional(fluid.at(p, T).density),
            .atmosphere = references.atmosphere};
  }
  const ThermodynamicState standard{references.standard_pressure.value_or(standard_pressure),
                                    references.standard_temperature.value_or(standard_temperature)};
  return {.standard = standard_density(fluid, standard, state),
          .normal = standard_density(fluid, {standard_pressure, standard_temperature}, state),
          .atmosphere = references.atmosphere,
          .per_pressure = state.temperature > 0 ? density_per_pressure(fluid, state) : std::nullopt};
}

}  // namespace microtube
