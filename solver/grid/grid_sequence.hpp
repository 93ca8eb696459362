#pragma once

#include <vector>

#include "solver/case/case.hpp"

/// The grids on which a case is solved in turn, from coarse to fine. Each solution is the start of the next.
namespace microtube {

/// Whether the tube is long, and its wall so nearly straight that the flow is a thin shear layer.
bool is_slender(const Case& problem);

/// Whether the sequence ends early rather than take long. A case that requests an accuracy gets the work that this
/// needs, and so does a slender tube with a published closure.
bool stays_quick(const Case& problem);

/// Whether the case's closure is singular at a wall, so that its error falls only in proportion to the ring width.
bool is_first_order_at_walls(const Case& problem);

/// The grid of the same family that has `nr` rings, and as many columns in proportion as the case's shape allows.
GridSize scaled_to(const Case& problem, GridSize size, int nr);

/// The sequence that ends with `finest`. It begins with about ten rings, or in a slender tube with about the default
/// grid, on which the shear-layer march is cheap and as good a start as a coarser solution.
std::vector<GridSize> sequence_up_to(const Case& problem, const GridSize& finest);

/// The sequence for a case that gives no grid. It is solved as far as the accuracy needs.
std::vector<GridSize> sequence_for_accuracy(const Case& problem);

}  // namespace microtube
