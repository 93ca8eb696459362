#pragma once

#include "solver/march/fitted_equations.hpp"
#include "solver/run/run_log.hpp"

namespace microtube {

struct MarchGoal {
  long most_steps = 0;  ///< Counted from the present step, and again after the fluid has been fitted anew.
  /// If set, the state is only an intermediate one and needs only this residual. It need not lie in the range of the
  /// fluid's fit.
  std::optional<double> rough_tolerance{};
};

/// Marches the equations' state until it is steady, reaches its end time, or gives up.
/// Throws InputError if the fluid cannot exist in a state of a transient.
Outcome march(FittedEquations& equations, RunLog& log, const MarchGoal& goal);

/// The solution at the state that a march ended in.
Solution conclude(const FittedEquations& equations, RunLog& log, Outcome outcome);

}  // namespace microtube
