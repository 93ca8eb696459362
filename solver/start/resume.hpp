#pragma once

#include <optional>

#include "solver/march/fitted_equations.hpp"
#include "solver/solution/solution.hpp"

namespace microtube {

/// The equations at the stored state and on the stored grid, if the stored run is of this very case.
std::optional<FittedEquations> resumed_equations(const Case& problem, const GridSize& size, const Checkpoint& stored);

/// The stored marcher state and history, if the run continues with the same method. Throws InputError if the stored run
/// is already past the end time.
Checkpoint resumed_record(const SolverSettings& settings, const Checkpoint& stored);

}  // namespace microtube
