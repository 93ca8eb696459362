#pragma once

#include <array>
#include <numeric>
#include <string>

#include "solver/assembly/equations.hpp"

namespace microtube {

/// The scaled residuals: the magnitudes of each equation's imbalances, summed over all cells and divided by a scale of
/// the case, such as its mass flow. A sum, unlike a mean, also bounds the imbalance of the whole tube.
struct ResidualNorm {
  std::array<double, most_variables> of_equation{};
  double ends = 0;  ///< The inlet and outlet conditions.

  /// Not finite if any part is not.
  double largest() const;
  double sum() const { return std::accumulate(of_equation.begin(), of_equation.end(), ends); }
};

ResidualNorm measure_residual(const Equations& equations, const Field& residual);

/// Describes the equation and the cell that have the largest scaled residual.
std::string locate_worst_residual(const Equations& equations, const Field& residual);

}  // namespace microtube
