#pragma once

#include "solver/grid/grid.hpp"

namespace microtube {

/// Adds the inlet reservoir, its flat face and the mouth's rounded edge to the front of the grid. The number of added
/// columns is proportional to `nr`.
void add_mouth(const Case& problem, int nr, Grid& grid);

}  // namespace microtube
