#pragma once

#include <vector>

#include "post/axial/axial.hpp"
#include "post/summary/stated_error.hpp"
#include "refinement/extrapolate.hpp"
#include "refinement/grid_convergence.hpp"

namespace microtube {

/// The converged solutions of a sequence of grids so far, from coarse to fine, and what they say about the error.
class Solutions {
 public:
  void add(Solution solution);

  bool empty() const { return solutions_.empty(); }
  const Solution& finest() const { return solutions_.back(); }
  bool can_compare() const { return solutions_.size() >= 2; }
  bool can_estimate() const { return !empty() && solutions_.size() >= levels_to_estimate(orders_of_closure()); }

  /// Which results miss the accuracy, once their errors are multiplied by `margin`.
  Misses misses(double margin = 1) const;

  /// The output grid is the finest one that has no more rings than the default grid.
  Extrapolated extrapolated() &&;

  /// The finest solution as it is, for when a finer grid has `failed` and too few remain to extrapolate.
  Extrapolated unextrapolated(const GridSize& failed) &&;

 private:
  Orders orders_of_closure() const;
  Orders best_orders() const;
  Regularity regularity(std::size_t result) const;
  /// One of the four controlled results on each grid, as its relative difference from the finest grid's value.
  std::vector<Level> levels_of(std::size_t result) const;
  double least_error() const;
  double error_of_separated_throat() const;
  double error_of_viscous_heating() const;
  GridErrors errors(Orders orders) const;

  std::vector<Solution> solutions_;
  std::vector<AxialResults> axial_;
};

}  // namespace microtube
