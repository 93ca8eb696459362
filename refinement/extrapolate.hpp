#pragma once

#include "post/axial/extrapolation.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

struct Extrapolated {
  Solution output;  ///< On the output grid.
  Extrapolation extrapolation{};
};

/// A case that gives its grid gets that grid's own solution. Any other is solved on one grid of its sequence after
/// another, until the error of Richardson's extrapolation is within its accuracy or the work allowed is spent. If too
/// few grids converge, it returns the one that failed. Throws InputError as `solve` does.
Extrapolated solve_as_asked(const Case& problem, Observer& observer, const Checkpoint* restart);

}  // namespace microtube
