#include "solver/estimate/plan.hpp"

#include <utility>

#include "solver/estimate/admissibility.hpp"
#include "solver/estimate/rarefied_limits.hpp"

namespace microtube {
namespace {

Plan plan_with(const Case& problem, const ClosureInfo& closure) {
  auto model = std::make_shared<const Model>(problem, first_range(problem));
  for (int attempt = 0;; ++attempt) {
    Estimate estimate = estimate_flow(*model, closure);
    const StateRange needed = covering(model->range(), estimate);
    if (attempt == 3 || !outgrown(*model, needed)) return {std::move(model), &closure, std::move(estimate)};
    model = std::make_shared<const Model>(problem, needed);
  }
}

}  // namespace

// Below the onset of transition the default closure gives the laminar solution on the same grid, so its two equations
// are omitted. A transient needs a margin, because it may pass through a faster flow than the steady one.
Plan make_plan(const Case& problem) {
  const bool automatic = problem.turbulence_model == "auto";
  Plan plan = plan_with(problem, automatic ? default_closure() : closure_named(problem.turbulence_model));
  refuse_molecular_flow_past_features(*plan.model, plan.estimate);
  if (automatic &&
      plan.estimate.largest_reynolds < (problem.solver.end_time ? 0.7 : 1) * plan.model->transition().onset())
    plan.closure = &closure_named(Laminar::name);
  return plan;
}

}  // namespace microtube
