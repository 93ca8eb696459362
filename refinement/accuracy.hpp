#pragma once

#include "post/results.hpp"
#include "solver/solve.hpp"

namespace microtube {

/// A case that specifies its grid is solved on that grid alone. Any other steady case is solved on as many grids as its
/// accuracy requires, and extrapolated. docs/method.md describes how.
Results solve_and_post_process(const Case& problem, Observer& observer, const Checkpoint* restart = nullptr);
Results solve_and_post_process(const Case& problem);

}  // namespace microtube
