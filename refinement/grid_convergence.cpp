#include "refinement/grid_convergence.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {

namespace {

constexpr double formal_order = 2;
// Roache's factors of safety, where three grids confirm the order and where they do not.
constexpr double safety_if_confirmed = 1.25;
constexpr double safety_if_assumed = 3;

/// The error band of a value that has moved by `change` on a grid `ratio` times as fine.
double grid_convergence_index(double change, double ratio, double order, double safety) {
  return safety * std::abs(change) / (std::pow(ratio, order) - 1);
}

// Lagrange's polynomial in h² or in h, at h = 0.
std::vector<double> polynomial_weights(std::span<const Level> levels, Orders orders) {
  const auto h = [&](std::size_t n) { return std::pow(levels[n].rings, orders == Orders::second ? -2 : -1); };
  const std::size_t first = levels.size() - levels_to_extrapolate(orders);
  std::vector<double> weights(levels.size());
  for (std::size_t n = first; n < levels.size(); ++n) {
    weights[n] = 1;
    for (std::size_t m = first; m < levels.size(); ++m) weights[n] *= m == n ? 1 : h(m) / (h(m) - h(n));
  }
  return weights;
}

/// What these weights leave of an error h² ln h.
double logarithmic_remainder(std::span<const Level> levels, const std::vector<double>& weights) {
  double sum = 0;
  for (std::size_t n = 0; n < weights.size(); ++n)
    sum -= weights[n] * std::log(levels[n].rings) / std::pow(levels[n].rings, 2);
  return sum;
}

/// The fraction of the extrapolation's correction that stays in doubt. It is larger where a singularity adds an error
/// that the grids do not separate from the rest: a corner, the square root of the pressure at a choked exit, a rough
/// wall, or a closure that is singular at the wall.
double uncertain_share(Orders orders, Regularity flow) {
  if (flow == Regularity::corners) return 0.4;
  if (flow == Regularity::hidden_error || orders == Orders::first_and_second) return 0.12;
  return orders == Orders::with_logarithm ? 0.08 : 0.04;
}

}  // namespace

// The last two polynomial values are both free of h and h², so the logarithm is removed by combining them.
std::vector<double> richardson_weights(std::span<const Level> levels, Orders orders) {
  if (orders != Orders::with_logarithm) return polynomial_weights(levels, orders);
  std::vector<double> weights = polynomial_weights(levels, Orders::first_and_second);
  std::vector<double> earlier = polynomial_weights(levels.first(levels.size() - 1), Orders::first_and_second);
  earlier.push_back(0);
  const double remainder = logarithmic_remainder(levels, weights);
  const double share = remainder / (logarithmic_remainder(levels, earlier) - remainder);
  for (std::size_t n = 0; n < weights.size(); ++n) weights[n] += share * (weights[n] - earlier[n]);
  return weights;
}

double extrapolated_value(std::span<const Level> levels, Orders orders) {
  double sum = 0;
  for (std::size_t n = 0; const double weight : richardson_weights(levels, orders)) sum += weight * levels[n++].value;
  return sum;
}

// The GCI is applied to the last two extrapolated values, which normally converge at one order above the scheme's. The
// order counts as confirmed if the two are free of the same terms, and their change is a small fraction of the
// extrapolation's correction. Only second order is assumed at corners, and if an unconfirmed change has the same sign
// as the correction. The observed order is then below the scheme's, as on a rough wall or at a choked exit. Two values
// may agree by chance, so the error is at least a fraction of the correction.
double extrapolation_error(std::span<const Level> levels, Orders orders, Regularity flow) {
  constexpr double confirming_share = 0.25;
  const Orders earlier = levels.size() > levels_to_extrapolate(orders) ? orders : Orders::first_and_second;
  const double latest = extrapolated_value(levels, orders);
  const double change = latest - extrapolated_value(levels.first(levels.size() - 1), earlier);
  const double mean_ratio = std::sqrt(1.0 * levels.back().rings / levels[levels.size() - 3].rings);
  const double correction = std::abs(latest - levels.back().value);
  const bool confirmed =
      flow == Regularity::smooth && earlier == orders && std::abs(change) < confirming_share * correction;
  const bool is_slow = flow == Regularity::corners || (!confirmed && change * (latest - levels.back().value) > 0);
  const double order = is_slow ? formal_order : formal_order + 1;
  return std::max(
      grid_convergence_index(change, mean_ratio, order, confirmed ? safety_if_confirmed : safety_if_assumed),
      uncertain_share(orders, flow) * correction);
}

double two_grid_error(std::span<const Level> levels, double order) {
  const Level& fine = levels.back();
  const Level& coarse = levels[levels.size() - 2];
  return grid_convergence_index(fine.value - coarse.value, 1.0 * fine.rings / coarse.rings, order, safety_if_assumed);
}

GridConvergence GridConvergence::of(const std::array<double, 3>& values, double noise) {
  const auto [coarse, medium, fine] = values;
  const double first = medium - coarse;
  const double second = fine - medium;
  const double largest = std::max(std::abs(first), std::abs(second)) / std::abs(fine);
  if (!std::isfinite(first + second)) return {values};
  if (!(largest > noise)) return {values, Verdict::unchanged, undefined, fine, noise};
  if (first * second <= 0) return {values, Verdict::oscillating, undefined, undefined, safety_if_assumed * largest};
  const double order = std::log2(first / second);
  if (order <= 0) return {values, Verdict::diverging, order, undefined, safety_if_assumed * largest};

  const bool asymptotic = std::abs(order - formal_order) <= 0.5;
  return {values, asymptotic ? Verdict::asymptotic : Verdict::wrong_order, order,
          fine + second / (std::exp2(order) - 1),
          grid_convergence_index(second / fine, 2, std::min(order, formal_order),
                                 asymptotic ? safety_if_confirmed : safety_if_assumed)};
}

std::string_view GridConvergence::remark() const {
  constexpr std::array remarks{"in the asymptotic range",
                               "the same on all three grids",
                               "not in the asymptotic range: the order is not near 2",
                               "not in the asymptotic range: the values oscillate",
                               "not in the asymptotic range: the changes grow",
                               "undefined in this case"};
  return remarks[static_cast<int>(verdict)];
}

}  // namespace microtube
