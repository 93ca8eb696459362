#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "solver/solution/solution.hpp"

namespace microtube {

/// The results whose error is stated.
constexpr std::array<std::string_view, 4> controlled_results{"mass_flow", "f_f_mid", "Nu_mid", "heat_rate"};

consteval std::size_t place_of(std::string_view result) {
  return std::ranges::find(controlled_results, result) - controlled_results.begin();
}

/// Their estimated relative errors. NaN where undefined.
using GridErrors = std::array<double, controlled_results.size()>;
/// Whether each misses the accuracy.
using Misses = std::array<bool, controlled_results.size()>;

/// The difference between the solutions on two grids, and how much of it is added to a result.
/// Grid 0 is the one that the result is output on.
struct GridDifference {
  std::size_t fine = 0, coarse = 0;
  double weight = 0;
};

/// Richardson's extrapolation of a solution: it plus some differences. Being linear, it conserves what each grid does.
struct Extrapolation {
  std::vector<Solution> others;  ///< On grids 1, 2, ...
  std::vector<GridDifference> differences;
  std::optional<GridErrors> errors;  ///< Of what results.

  const Solution& on_grid(std::size_t n, const Solution& output) const { return n == 0 ? output : others.at(n - 1); }
};

/// The mean over one of our columns is the sum of these shares of another grid's, to second order. Grids come as their
/// faces.
struct Overlap {
  int column;  ///< From 1.
  double share;
};
std::vector<std::vector<Overlap>> overlaps(const std::vector<double>& ours, const std::vector<double>& other);

}  // namespace microtube
