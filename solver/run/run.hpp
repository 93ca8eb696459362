#pragma once

#include "solver/march/fitted_equations.hpp"
#include "solver/run/run_log.hpp"

namespace microtube {

struct MarchGoal {
  long most_steps = 0;  ///< From now on. They count anew when the fluid has to be fitted again.
  /// The state only starts another run. It need not meet the case's tolerance, nor lie in the range of the fluid's fit.
  bool is_rough = false;
};

/// Marches the equations' state until it is steady, reaches its end time, or gives up.
/// Throws InputError if the fluid cannot exist in a state of a transient.
Outcome march(FittedEquations& equations, RunLog& log, const MarchGoal& goal);

/// The solution at the state that a march ended in.
Solution conclude(const FittedEquations& equations, RunLog& log, Outcome outcome);

}  // namespace microtube
