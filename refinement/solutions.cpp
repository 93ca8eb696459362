#include "refinement/solutions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "post/summary/case_kind.hpp"
#include "post/summary/varying_bore.hpp"
#include "refinement/measures.hpp"
#include "solver/grid/grid_sequence.hpp"

namespace microtube {
namespace {

/// Undefined errors do not count.
double largest_of(const GridErrors& errors) {
  return std::accumulate(errors.begin(), errors.end(), 0.0, [](double a, double b) { return std::fmax(a, b); });
}

}  // namespace

void Solutions::add(Solution solution) {
  axial_.push_back(axial_results(solution));
  solutions_.push_back(std::move(solution));
}

Misses Solutions::misses(double margin) const {
  GridErrors widened = errors(best_orders());
  for (double& error : widened) error *= margin;
  return misses_that_matter(finest(), axial_.back(), widened);
}

Extrapolated Solutions::extrapolated() && {
  const auto is_past_default = [](const Solution& solution) { return solution.size.nr > GridSize{}.nr; };
  const std::size_t output =
      std::ranges::find_if(solutions_.begin() + 1, solutions_.end(), is_past_default) - solutions_.begin() - 1;

  solutions_[output].objection = finest().objection;
  const Orders orders = best_orders();
  Extrapolation extrapolation{.errors = errors(orders)};
  const std::vector<double> weights = richardson_weights(levels_of(0), orders);
  std::vector<std::size_t> numbers(solutions_.size());
  const std::size_t first = solutions_.size() - levels_to_extrapolate(orders);
  for (std::size_t n = first; n < solutions_.size(); ++n) {
    if (n == output) continue;
    extrapolation.others.push_back(std::move(solutions_[n]));
    numbers[n] = extrapolation.others.size();
  }
  if (numbers.back() != 0) extrapolation.differences.push_back({numbers.back(), 0, 1});
  double coarser_weights = 0;
  for (std::size_t n = first; n + 1 < solutions_.size(); ++n)
    extrapolation.differences.push_back({numbers[n + 1], numbers[n], -(coarser_weights += weights[n])});
  return {std::move(solutions_[output]), std::move(extrapolation)};
}

Extrapolated Solutions::unextrapolated(const GridSize& failed) && {
  GridErrors errors{};
  for (std::size_t n = 0; n < errors.size(); ++n)
    errors[n] = std::max(two_grid_error(levels_of(n), finest().closure().first_order_at_walls ? 1 : 2), least_error());
  solutions_.back().checkpoint.failed_grid = fmt::format("{} x {}", failed.nx, failed.nr);
  return {std::move(solutions_.back()), {.errors = errors}};
}

// Removing the logarithm magnifies any irregular error, such as that of a corner on a coarse grid.
Orders Solutions::orders_of_closure() const {
  if (!finest().closure().first_order_at_walls) return Orders::second;
  return is_slender(finest().problem()) ? Orders::with_logarithm : Orders::first_and_second;
}

// A rough wall, a choked exit or a step of the wall's temperature adds an error of first order with any closure. Four
// grids of a slender tube show whether it matters: the values that are free of it then agree better. That error is
// small. Grids that are too coarse for the closure mimic a large one, whose removal would spoil the result.
Orders Solutions::best_orders() const {
  constexpr double largest_credible = 2e-3;
  const Orders usual = orders_of_closure();
  constexpr Orders other = Orders::first_and_second;
  if (usual != Orders::second || !is_slender(finest().problem()) || solutions_.size() < levels_to_estimate(other))
    return usual;
  return largest_of(errors(other)) < std::min(largest_of(errors(usual)), largest_credible) ? other : usual;
}

// The heat flux is singular where a held or conducting wall meets the inflow, and the heat rate includes that corner.
Regularity Solutions::regularity(std::size_t result) const {
  if (!is_slender(finest().problem())) return Regularity::corners;
  const bool is_rough = finest().has_turbulence_model() && finest().problem().geometry.roughness > 0;
  const bool hides_error =
      result == place_of("heat_rate") || finest().exit.choked || is_rough || finest().closure().carries_stresses;
  return hides_error ? Regularity::hidden_error : Regularity::smooth;
}

std::vector<Level> Solutions::levels_of(std::size_t result) const {
  const ErrorScales scales(finest(), axial_.back());
  std::vector<Level> levels;
  for (std::size_t n = 0; n < solutions_.size(); ++n)
    levels.push_back(
        {solutions_[n].size.nr, scales.change(Measures::of(axial_.back()), Measures::of(axial_[n]))[result]});
  return levels;
}

// The sequence stops at the first error estimate that is small enough, which favours estimates that are small by
// chance. The estimates therefore have a lower bound. It is higher in a bore that is not slender, whose results vary
// less smoothly with the grid. Its value there is the typical true error of random rigs with several steps.
double Solutions::least_error() const {
  constexpr double typical_error_with_steps = 2e-3;
  const double allowed = allowed_error(finest(), axial_.back());
  if (is_slender(finest().problem())) return 0.5 * std::min(allowed, default_accuracy);
  return std::max(std::min(0.8 * allowed, typical_error_with_steps), error_of_separated_throat());
}

// The layers that separate at the edges of a short throat are thinner than the cells of any affordable grid. Their
// error shows only on far finer grids, so no comparison of the solved grids reveals it. It changes the loss by a share
// of the throat's dynamic pressure, and falls at first order. The share was chosen on random orifices and venturis.
double Solutions::error_of_separated_throat() const {
  constexpr double share_times_rings = 0.15;
  const AxialResults& axial = axial_.back();
  if (!separates(axial) || !has_throat(kind_of_case(finest(), axial))) return 0;
  const auto dynamic_pressure = [](const Section& s) { return s.density * s.velocity * s.velocity / 2; };
  const double largest = dynamic_pressure(std::ranges::max(axial.cells, {}, dynamic_pressure));
  double driving_pressure = axial.stagnation_pressure - finest().problem().back_pressure;
  for (const Section& s : axial.cells) driving_pressure += s.mean_density * finest().problem().geometry.gravity * s.dx;
  return share_times_rings / finest().size.nr * largest / std::abs(driving_pressure);
}

// The corners at the inlet and at a choked exit leave an error in the velocity that falls slowly with the length of the
// columns, and is too small for the grids to reveal. It matters only where viscous heating magnifies it in Nu.
double Solutions::error_of_viscous_heating() const {
  constexpr double error_times_columns = 0.1;
  return error_times_columns / finest().size.nx * ErrorScales(finest(), axial_.back()).nusselt_per_velocity();
}

GridErrors Solutions::errors(Orders orders) const {
  const double least = least_error();
  GridErrors errors{};
  for (std::size_t n = 0; n < errors.size(); ++n) {
    const std::vector<Level> levels = levels_of(n);
    // Coarse grids can mimic an error of first order, so half of what its removal changes stays in doubt.
    const double departure = extrapolated_value(levels, orders) - extrapolated_value(levels, orders_of_closure());
    errors[n] = std::max({extrapolation_error(levels, orders, regularity(n)), std::abs(departure) / 2, least});
  }
  double& of_nusselt = errors[place_of("Nu_mid")];
  of_nusselt = std::max(of_nusselt, error_of_viscous_heating());
  return errors;
}

}  // namespace microtube
