#pragma once

#include "solver/estimate/plan.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

/// Solves one case on any of its grids, which share one Plan. Unlike the free function `solve`, these functions do not
/// throw a solution's `objection`, so the caller must check it.
class GridFamily {
 public:
  explicit GridFamily(Case problem) : problem_(std::move(problem)) {}

  /// Starts from `nearby`, the state of another grid or a similar case. If there is none, or it does not converge, the
  /// case is solved through the sequence of coarser grids from the initial field.
  Solution solve(const GridSize& size, Observer& observer, const Checkpoint* nearby = nullptr);
  /// The same, but a `restart` of this very case and grid continues exactly.
  Solution resume(const GridSize& size, Observer& observer, const Checkpoint* restart);
  /// The first grid of a sequence, from the initial field, and only to this residual.
  Solution solve_roughly(const GridSize& size, Observer& observer, double tolerance);
  /// The next grid of a sequence, from this case's solution on the one before. An optional grid is one that the result
  /// can do without. It gets few steps, and no fallback.
  Solution refine(const GridSize& size, Observer& observer, const Checkpoint& coarser, bool is_optional = false);

 private:
  const Plan& plan();
  Solution finish(Solution solution, const GridSize& size, Observer& observer, const Checkpoint* coarser);
  Solution fall_back(Solution failed, const GridSize& size, Observer& observer, const Checkpoint* coarser);

  Case problem_;
  Plan plan_;  ///< Made when it is first needed.
};

/// Throws InputError with the solution's objection, if it has one.
void refuse_if_objected_to(const Solution& solution);

/// Solves a case on the grid that it specifies. A run that does not converge is returned with finite values and a
/// diagnosis. Throws InputError if the case is physically impossible.
///
/// A `restart` of the same case continues exactly. One from another grid or a nearby case serves as the starting guess.
Solution solve(const Case& problem, Observer& observer, const Checkpoint* restart = nullptr);

Solution solve(const Case& problem);

}  // namespace microtube
