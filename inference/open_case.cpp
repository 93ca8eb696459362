#include "inference/open_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/case/case_keys.hpp"
#include "io/case/case_sections.hpp"
#include "io/text/numbers.hpp"
#include "turbulence/catalogue.hpp"

namespace microtube {
namespace {

/// Of the keys that a resolved case holds only if they were given.
std::optional<double> unwritten_default(std::string_view key, const Case& problem) {
  if (key == "inlet.loss_coefficient" && !problem.inlet.mouth) return 0;
  if (key == "wall.thermal_creep" && problem.wall.thermal_creep > 0) return problem.wall.thermal_creep;
  // A given length would change the meaning of a contour that begins above x = 0.
  if (key == "geometry.length" && problem.geometry.inlet_x <= 0) return problem.geometry.length;
  if (key == "geometry.diameter_scale") return 1;
  if (key == "turbulence.transition_reynolds") return problem.transition().onset();
  if (key == "turbulence.prandtl" && problem.turbulence_model != "auto") {
    const double prandtl =
        problem.turbulent_prandtl.value_or(closure_named(problem.turbulence_model).turbulent_prandtl);
    if (prandtl != varying_prandtl) return prandtl;
  }
  return std::nullopt;
}

/// Where weight or creep drives the flow, the pressures may be equal.
double driving_pressure(const Case& problem) {
  const double difference = problem.inlet.demand - problem.back_pressure;
  const double density = problem.fluid->at(problem.inlet.demand, problem.inlet.stagnation_temperature).density;
  const double net = difference + density * problem.geometry.gravity * problem.geometry.length;
  return net > 0 ? net : std::max(-net, 1e-4 * problem.back_pressure);
}

/// A bound that is left out, or infinite, is none.
bool is_open_bound(std::string_view text, std::string_view sign) {
  const std::string word = lowercase(text.substr(text.starts_with('+') ? 1 : 0));
  return text.empty() || word == std::string(sign) + "inf" || word == std::string(sign) + "infinity";
}

/// Narrows the key's own bounds to "LOW:HIGH", of which either may be left out.
Bounds read_bounds(const Key& key, std::string_view text, const UnitContext& context) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos)
    throw InputError(fmt::format(
        "write the bounds of {0} as {0}=LOW:HIGH; a starting value goes in the case, or in --set", key.name));
  Bounds bounds = key.bounds;
  try {
    if (const std::string_view low = trim(text.substr(0, colon)); !is_open_bound(low, "-"))
      bounds.lowest = std::max(bounds.lowest, parse_quantity(low, key.quantity, context));
    if (const std::string_view high = trim(text.substr(colon + 1)); !is_open_bound(high, ""))
      bounds.highest = std::min(bounds.highest, parse_quantity(high, key.quantity, context));
    if (!(bounds.lowest < bounds.highest)) throw InputError("they leave no value that the key can have");
  } catch (const InputError& error) {
    throw InputError(fmt::format("the bounds of {}: {}", key.name, error.what()));
  }
  return bounds;
}

}  // namespace

OpenCase OpenCase::read(const std::filesystem::path& path, std::vector<Override> overrides) {
  return {Settings(case_keys(), read_text(path, toml_byte_limit), path.string(), path.parent_path()),
          std::move(overrides)};
}

OpenCase OpenCase::with(const Override& change) const {
  OpenCase changed = *this;
  const Key* key = find_key(case_keys(), change.key);
  const Names rivals = key != nullptr ? rivals_of(key->name) : Names{};
  std::erase_if(changed.overrides, [&](const Override& earlier) {
    return std::ranges::any_of(rivals, [&](std::string_view rival) { return lies_within(earlier.key, rival); });
  });
  changed.overrides.push_back(change);
  return changed;
}

OpenCase OpenCase::with(const Key& key, double value) const {
  return with({std::string(key.name), fmt::format("{}", value), "a trial value"});
}

const Key& continuous_key(std::string_view name) {
  const Key* key = find_key(case_keys(), trim(name));
  if (key == nullptr) throw InputError(unknown_key_message(case_keys(), trim(name)));
  if (lies_within(key->name, "grid") || lies_within(key->name, "solver") || lies_within(key->name, "units"))
    throw InputError(fmt::format(
        "{} is a setting of the method, not a property of the flow; `refine` gives the grid's effect", key->name));
  return *key;
}

FreeKey read_free_key(std::string_view text, const LoadedCase& loaded) {
  const std::size_t equals = text.find('=');
  const Key& key = continuous_key(text.substr(0, equals));
  return {&key, equals == std::string_view::npos ? key.bounds
                                                 : read_bounds(key, text.substr(equals + 1), unit_context(loaded))};
}

// At zero, the edge of a mouth or a rod is gone from the grid and has no derivative. A step that overshoots to there
// could never return, so the search stays at twice the size below which an edge counts as sharp.
double least_size(const Key& key, const LoadedCase& loaded) {
  const bool vanishes = key.name == "inlet.mouth" || key.name == "geometry.rod_diameter";
  if (!vanishes) return key.bounds.lowest;
  const double least = 2e-3 * loaded.problem.geometry.diameter;
  const double start = value_of(key, loaded);
  return start > 0 ? std::min(least, start) : least;
}

double value_of(const Key& key, const LoadedCase& loaded) {
  if (key.name == "inlet.mouth" && loaded.problem.inlet.mouth == 0.0)
    throw InputError("a sharp inlet.mouth cannot be varied; give it an edge of over a thousandth of the diameter");
  const auto written = loaded.values.find(key.name);
  if (written == loaded.values.end()) {
    if (const auto value = unwritten_default(key.name, loaded.problem)) return *value;
    throw InputError(
        fmt::format("the case has no value of {0}; give it one, in the file or by --set {0}=VALUE", key.name));
  }
  const auto number = split_number(written->second);
  if (!number && (key.name == "geometry.diameter" || key.name == "geometry.radius"))
    throw InputError(fmt::format(
        "{} is a profile in this case, and only a single number can be varied; geometry.diameter_scale scales it",
        key.name));
  if (!number || !number->unit.empty())
    throw InputError(fmt::format("{} is {} in this case, and only a single number can be varied", key.name,
                                 in_quotes(replace_all(written->second, "\"", ""))));
  return number->number;
}

double typical_change(const Key& key, const LoadedCase& loaded) {
  const Case& problem = loaded.problem;
  const double value = std::abs(value_of(key, loaded));
  if (problem.inlet.drive == Drive::stagnation_pressure && (key.name == "inlet.p_stg" || key.name == "outlet.pressure"))
    return driving_pressure(problem);
  if (key.name == "geometry.roughness") return std::max(value, 0.01 * problem.geometry.hydraulic_diameter());
  if (key.name == "inlet.loss_coefficient") return std::max(value, 1.0);
  if (lies_within(key.name, "fluid.mixture")) return std::max(value, 0.01);
  if (key.quantity.has_offset) return 0.1 * value;
  if (value > 0) return value;
  // A heat flux that conduction across the tube would carry over a few kelvins.
  const Geometry& tube = problem.geometry;
  const double h = 0.1 / tube.hydraulic_diameter();
  if (key.quantity.dimension == quantity::heat_flux.dimension) return h;
  if (key.quantity.dimension == quantity::heat_transfer_coefficient.dimension) return h;
  if (key.quantity.dimension == quantity::power.dimension) return h * tube.diameter * tube.length;
  return key.quantity.dimension == quantity::length.dimension ? tube.diameter : 1;
}

std::optional<std::string> key_that_prescribes(std::string_view result, const LoadedCase& loaded) {
  const std::string key = "inlet." + std::string(result == "Re" ? "reynolds" : result);
  return loaded.values.contains(key) ? std::optional(key) : std::nullopt;
}

double parse_uncertainty(std::string_view text, const Quantity& quantity, double value, const UnitContext& context) {
  const double uncertainty = trim(text).ends_with('%') ? parse_quantity(text, quantity::number) * std::abs(value)
                                                       : parse_quantity(text, quantity.difference(), context);
  return not_negative.check(uncertainty);
}

UnitContext unit_context(const LoadedCase& loaded) {
  const Case& problem = loaded.problem;
  return unit_context(*problem.fluid, {problem.back_pressure, problem.inlet.stagnation_temperature}, loaded.references);
}

}  // namespace microtube
