#pragma once

#include "refinement/solutions.hpp"

namespace microtube {

/// Whether the sequence should go on to the grid `next`: because it has no error estimate yet, or because it misses or
/// barely meets the accuracy and that grid is affordable.
bool is_worth_solving(const Case& problem, const Solutions& solved, const GridSize& next);

/// Whether the next grid may be given up if it does not converge at once.
bool is_optional(const Case& problem, const Solutions& solved);

}  // namespace microtube
