#pragma once

#include "post/axial/extrapolation.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

struct Extrapolated {
  Solution output;  ///< On the output grid.
  Extrapolation extrapolation{};
};

/// A case that specifies its grid is solved on that grid alone. Any other is solved on successively finer grids, until
/// the error of the Richardson extrapolation meets the accuracy or the next grid would cost too much. If fewer than two
/// grids converge, or a failure has a known cause, the solution that failed is returned. Throws InputError as `solve`
/// does.
Extrapolated solve_as_asked(const Case& problem, Observer& observer, const Checkpoint* restart);

}  // namespace microtube
