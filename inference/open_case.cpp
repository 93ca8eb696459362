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
