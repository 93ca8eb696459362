#pragma once

#include <vector>

#include "solver/estimate/plan.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

/// One case on any of its grids, which share the plan.
class GridFamily {
 public:
  explicit GridFamily(Case problem) : problem_(std::move(problem)) {}

  /// `nearby`, from another grid or a nearby case, serves as the initial field. Without it, or if it is too far off, the
  /// case is solved on each grid of the sequence that leads up to this one.
  Solution solve(const GridSize& size, Observer& observer, const Checkpoint* nearby = nullptr);
  /// The same, but a `restart` of this very case and grid continues exactly.
  Solution resume(const GridSize& size, Observer& observer, const Checkpoint* restart);

  /// One grid of a sequence, from the one before it or else from the initial field. It has no fallback.
  Solution solve_level(const GridSize& size, Observer& observer, const Checkpoint* coarser);
  /// The same for a grid that only serves as the start of the next.
  Checkpoint solve_roughly(const GridSize& size, Observer& observer, const Checkpoint* coarser);

 private:
  const Plan& plan();
  Solution fall_back(Solution failed, const GridSize& size, Observer& observer);
  Solution settle(Solution solution, const GridSize& size, Observer& observer);

  Case problem_;
  Plan plan_;  ///< Made when it is first needed.
};

/// Solves a case on its own grid. A run that does not converge is returned as such, with finite values and a diagnosis.
/// Throws InputError if physics cannot meet the case's demands.
///
/// A `restart` of the same case continues exactly. One from another grid or a nearby case serves as the starting guess.
Solution solve(const Case& problem, Observer& observer, const Checkpoint* restart = nullptr);

Solution solve(const Case& problem);

}  // namespace microtube
