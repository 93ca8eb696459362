#pragma once

#include "solver/march/fitted_equations.hpp"
#include "solver/run/run_log.hpp"

namespace microtube {

struct MarchGoal {
  long most_steps = 0;  ///< From now on. They count anew when the fluid has to be fitted again.
  /// Set if the state is no result, and only needs this residual. It need not lie in the range of the fluid's fit.
  std::optional<double> rough_tolerance{};
};

/// Marches the equations' state until it is steady, reaches its end time, or gives up.
/// Throws InputError if the fluid cannot exist in a state of a transient.
Outcome march(FittedEquations& equations, RunLog& log, const MarchGoal& goal);

/// The solution at the state that a march ended in.
Solution conclude(const FittedEquations& equations, RunLog& log, Outcome outcome);

}  // namespace microtube
