#include "inference/design_variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "inference/derivatives.hpp"
#include "io/text/numbers.hpp"

namespace microtube {
namespace {

/// The search stays within this factor of the start, or this many typical changes from it.
constexpr double search_range = 1e6;

/// A pressure acts by its difference from the other end's, unless that one is sought too.
double origin_of(const Key& key, const std::vector<FreeKey>& all, const Case& problem) {
  const auto is_free = [&](std::string_view name) {
    return std::ranges::any_of(all, [&](const FreeKey& other) { return other.key->name == name; });
  };
  const bool is_pumped = problem.geometry.gravity != 0 || problem.inlet.demand <= problem.back_pressure;
  if (problem.inlet.drive != Drive::stagnation_pressure || is_pumped) return 0;
  if (key.name == "inlet.p_stg" && !is_free("outlet.pressure")) return problem.ambient_pressure();
  return key.name == "outlet.pressure" && !is_free("inlet.p_stg") ? problem.inlet.demand : 0;
}

DesignUnknown unknown_of(const FreeKey& free, const std::vector<FreeKey>& all, const LoadedCase& loaded) {
  const Key& key = *free.key;
  Bounds bounds = free.bounds;
  bounds.lowest = std::max(bounds.lowest, std::min(least_size(key, loaded), bounds.highest));
  const double typical = typical_change(key, loaded);
  const double origin = origin_of(key, all, loaded.problem);
  double start = value_of(key, loaded);
  // At zero a key such as the roughness has no effect yet, and so no slope to follow.
  if (start == 0 && bounds.lowest == 0 && origin == 0) start = typical / 4;
  start = std::clamp(start, bounds.lowest, bounds.highest);

  const bool is_power_law =
      (key.bounds.excludes_lowest || key.bounds.lowest > 0 || origin != 0 || key.name == "inlet.mass_flow") &&
      !key.quantity.has_offset && start != origin;
  const Coordinate coordinate =
      is_power_law ? Coordinate::logarithmic(start, origin) : Coordinate::linear(start, typical);
  const double reach = is_power_law ? std::log(search_range) : search_range;
  const double low = std::clamp(coordinate.of(bounds.lowest), -reach, reach);
  const double high = std::clamp(coordinate.of(bounds.highest), -reach, reach);
  return {&key, bounds, coordinate, std::min(low, high), std::max(low, high)};
}

bool is_always_positive(std::string_view result) {
  return std::ranges::any_of(std::array{"mass_flow", "Re", "Ma_", "p_", "T_", "volume", "residence_time", "discharge_"},
                             [&](const char* beginning) { return result.starts_with(beginning); });
}

DesignTarget target_of(std::string_view text, const LoadedCase& loaded) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw InputError(fmt::format("the target {} is not RESULT=VALUE; write, say, mass_flow=10sccm", in_quotes(text)));
  const std::string_view typed = trim(text.substr(0, equals));
  const auto name = std::ranges::find(smooth_results(), folded(typed), folded);
  if (name == smooth_results().end())
    throw InputError(fmt::format("{} is not a result that can be a target; {}", in_quotes(typed),
                                 suggestion(typed, smooth_results())));
  if (const auto key = key_that_prescribes(*name, loaded)) {
    throw InputError(fmt::format(
        "the case prescribes {}, so it cannot be a target; set {}, and aim at what follows from it, such as {}", *name,
        *key, *key == "inlet.p_stg" ? "mass_flow" : "pressure_drop"));
  }
  try {
    const Quantity quantity = quantity_of_result(*name).value_or(quantity::number);
    const std::string_view value = trim(text.substr(equals + 1));
    const auto read = [&](const UnitContext& context) { return parse_quantity(value, quantity, context); };
    const double number = read(unit_context(loaded));
    if (number <= 0 && is_always_positive(*name)) throw InputError("it must be above 0, as the result always is");
    const std::string unit_name(trim(unit_after_number(value)));
    const Unit unit = parse_unit(unit_name, quantity, unit_context(loaded));
    return {*name, number, {unit_name, unit.factor, unit.offset}, FlowByVolume(unit_context(loaded), read)};
  } catch (const InputError& error) {
    throw InputError(fmt::format("the target {}: {}", *name, error.what()));
  }
}

}  // namespace

double Coordinate::of(double value) const {
  const double distance = (value - reference_) / scale_;
  return !is_logarithmic_ ? distance : distance > -1 ? std::log1p(distance) : -HUGE_VAL;
}

double Coordinate::value_at(double coordinate) const {
  return reference_ + scale_ * (is_logarithmic_ ? std::expm1(coordinate) : coordinate);
}

double DesignUnknown::value_at(double x) const {
  return std::clamp(without_rounding_noise(coordinate.value_at(x)), bounds.lowest, bounds.highest);
}

Coordinate DesignTarget::coordinate(double start, const Case& problem) const {
  constexpr double least_temperature_scale = 1;  // K.
  if (name.starts_with("T_")) {
    const double T_stg = name.starts_with("T_dynamic") ? 0 : problem.inlet.stagnation_temperature;
    return Coordinate::linear(value, std::max(std::abs(value - T_stg), least_temperature_scale));
  }
  const bool is_inlet_pressure = (name == "p_stg" || name == "p_in") && problem.geometry.gravity == 0;
  const double origin = is_inlet_pressure && value > problem.back_pressure ? problem.ambient_pressure() : 0;
  const bool may_change_sign = name.starts_with("heat_") || name.starts_with("Q_") || name.starts_with("h_");
  if (!may_change_sign && (start - origin) * (value - origin) > 0) return Coordinate::logarithmic(value, origin);
  return Coordinate::linear(value, value != 0 ? std::abs(value) : start != 0 ? std::abs(start) : 1);
}

std::string DesignTarget::text(double result) const {
  return fmt::format("{:.5g}{}{}", (result - unit.offset) / unit.factor, unit.name.empty() ? "" : " ", unit.name);
}

std::vector<DesignUnknown> read_unknowns(const std::vector<std::string>& free, const LoadedCase& loaded) {
  std::vector<FreeKey> keys;
  for (const std::string& text : free) {
    const FreeKey key = read_free_key(text, loaded);
    if (std::ranges::find(keys, key.key, &FreeKey::key) != keys.end())
      throw InputError(fmt::format("{} is named twice", key.key->name));
    keys.push_back(key);
  }
  std::vector<DesignUnknown> unknowns;
  unknowns.reserve(keys.size());
  for (const FreeKey& key : keys) unknowns.push_back(unknown_of(key, keys, loaded));
  return unknowns;
}

std::vector<DesignTarget> read_targets(const std::vector<std::string>& targets, const LoadedCase& loaded) {
  std::vector<DesignTarget> all;
  for (const std::string& text : targets) {
    const DesignTarget target = target_of(text, loaded);
    if (std::ranges::find(all, target.name, &DesignTarget::name) != all.end())
      throw InputError(fmt::format("{} is a target twice", target.name));
    all.push_back(target);
  }
  return all;
}

}  // namespace microtube
