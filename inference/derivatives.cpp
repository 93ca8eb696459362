#include "inference/derivatives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

namespace microtube {
namespace {

// Of a key's typical change. The error of the difference is of this order, and round-off is far smaller.
constexpr double relative_step = 1e-5;
constexpr double grid_reach = 1000;

/// A farther case that is refused gives no trend of the grid.
std::optional<Results> respond_with_trend(RecipeResponse& response, const Case& nearby, const OpenCase& farther) {
  try {
    return response.at(nearby, farther.load().problem, grid_reach);
  } catch (const InputError&) {
    return response.at(nearby, std::nullopt, grid_reach);
  }
}

/// The step goes backwards if the key is at its upper limit, or if the grid's topology changes just ahead.
std::vector<double> derivatives_by(const Key& key, const OpenCase& source, const LoadedCase& loaded,
                                   RecipeResponse& response, const std::vector<double>& values) {
  const double value = value_of(key, loaded);
  const double size = relative_step * typical_change(key, loaded);
  std::string obstacle;
  for (const double step : {size, -size}) {
    try {
      const auto results = respond_with_trend(response, source.with(key, value + step).load().problem,
                                              source.with(key, value + grid_reach * step));
      if (!results) throw InputError("even a tiny change of it adds a part to the tube or to its heating");
      std::vector<double> slopes = smooth_values(results->summary);
      std::ranges::transform(slopes, values, slopes.begin(),
                             [&](double to, double from) { return (to - from) / step; });
      return slopes;
    } catch (const InputError& error) {
      if (obstacle.empty()) obstacle = error.what();
    }
  }
  throw InputError(fmt::format("there is no derivative by {}: {}", key.name, obstacle));
}

}  // namespace

std::optional<Quantity> quantity_of_result(std::string_view name) {
  namespace q = quantity;
  constexpr auto by_beginning =
      std::to_array<std::pair<std::string_view, Quantity>>({{"mass_flow", q::mass_flow},
                                                            {"Re", q::number},
                                                            {"Ma_", q::number},
                                                            {"f_", q::number},
                                                            {"Nu_", q::number},
                                                            {"zeta_", q::number},
                                                            {"discharge_", q::number},
                                                            {"thrust_coefficient", q::number},
                                                            {"thrust", q::force},
                                                            {"specific_impulse", q::time},
                                                            {"pressure_drop", q::pressure.difference()},
                                                            {"volume", q::volume},
                                                            {"residence_time", q::time},
                                                            {"p_", q::pressure},
                                                            {"T_dynamic", q::temperature_difference},
                                                            {"T_", q::temperature},
                                                            {"heat_", q::power},
                                                            {"Q_", q::power},
                                                            {"h_total", q::specific_energy}});
  for (const auto& [beginning, quantity] : by_beginning) {
    if (name.starts_with(beginning)) return quantity;
  }
  return std::nullopt;
}

const Names& smooth_results() {
  static const Names names = [] {
    Names all = summary_names();
    std::erase_if(all, [](std::string_view name) { return !quantity_of_result(name); });
    return all;
  }();
  return names;
}

std::size_t place_of_result(std::string_view name) {
  return std::ranges::find(smooth_results(), name) - smooth_results().begin();
}

std::vector<double> smooth_values(const Summary& summary) {
  std::vector<double> values;
  for (const std::string_view name : smooth_results()) values.push_back(summary.number(name));
  return values;
}

std::vector<std::vector<double>> find_derivatives(const OpenCase& source, const std::vector<const Key*>& keys,
                                                  const Recipe& converged, const std::vector<double>& values) {
  const LoadedCase loaded = source.load();
  RecipeResponse response(converged);
  std::vector<std::vector<double>> derivatives;
  derivatives.reserve(keys.size());
  for (const Key* key : keys) derivatives.push_back(derivatives_by(*key, source, loaded, response, values));
  return derivatives;
}

void require_steady(const Case& problem) {
  if (problem.solver.end_time)
    throw InputError("only a steady flow can be differentiated, fitted or designed; remove solver.end_time");
}

}  // namespace microtube
