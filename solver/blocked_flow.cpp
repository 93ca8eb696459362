#include "solver/blocked_flow.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "microtube/error.hpp"
#include "solver/estimate/plan.hpp"
#include "solver/solve.hpp"

namespace microtube {
namespace {

double unheated_mass_flow(Case problem) {
  problem.wall.heating = problem.rod = Heating{};
  return make_plan(problem).estimate.scales.mass_flux * problem.geometry.flow_area();
}

std::optional<Solution> solve_for_mass_flow(Case problem, double mass_flow, bool coarse, Observer& observer) {
  problem.inlet.drive = Drive::mass_flow;
  problem.inlet.demand = mass_flow;
  problem.solver = {.tolerance = 1e-6};
  if (coarse) problem.grid = {.nx = 30 * count_axial_sections(problem), .nr = 32, .n_solid = problem.grid.n_solid};
  try {
    ProgressOnly quiet(observer);
    if (Solution solution = solve(problem, quiet); solution.converged()) return solution;
  } catch (const InputError&) {
    // The gas has left its range, which says nothing about the case itself.
  }
  return std::nullopt;
}

}  // namespace

bool can_block(const Case& problem) {
  const auto heats = [](const Heating& heating) {
    return heating.kind == Heating::Kind::heat_flux &&
           std::ranges::max(heating.value.points, {}, &AxialProfile::Point::value).value > 0;
  };
  return problem.fluid->is_gas() && problem.inlet.drive == Drive::stagnation_pressure && !problem.solver.end_time &&
         (heats(problem.wall.heating) || heats(problem.rod));
}

std::optional<Checkpoint> find_unblocked_flow(const Case& problem, Observer& observer) {
  double least = HUGE_VAL;
  bool coarse = true;
  double mass_flow = 1.1 * unheated_mass_flow(problem);
  for (int trial = 0; trial < 40; ++trial, mass_flow *= 0.9) {
    const std::optional<Solution> solution = solve_for_mass_flow(problem, mass_flow, coarse, observer);
    if (!solution) return std::nullopt;
    const double needed = solution->inlet.stagnation_pressure;
    if (coarse && needed < 1.05 * (problem.inlet.demand - problem.back_pressure)) {
      coarse = false;  // The coarse grid is not accurate enough this near the limit.
      mass_flow /= 0.9;
      least = HUGE_VAL;
      continue;
    }
    if (problem.back_pressure + needed <= problem.inlet.demand) return solution->checkpoint;
    if (needed > least) {
      throw InputError(fmt::format(
          "no steady flow exists: heating expands the gas, which slows the flow, which heats it more. With this heat "
          "the tube needs a pressure difference of about {:.4g} Pa, and has {:.4g} Pa; lower the heat input, or raise "
          "inlet.p_stg",
          least, problem.inlet.demand - problem.back_pressure));
    }
    least = needed;
  }
  return std::nullopt;
}

}  // namespace microtube
