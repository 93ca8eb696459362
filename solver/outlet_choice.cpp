#include "solver/outlet_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microtube/error.hpp"
#include "solver/estimate/expanded_jet.hpp"
#include "solver/estimate/plan.hpp"

namespace microtube {
namespace {

/// The largest ratio of the exit pressure to the reservoir's pressure. The jet is then so far under-expanded that a
/// lower pressure would change nothing ahead of its Mach disk.
constexpr double most_expansion = 16;
constexpr double continuum_limit = 0.1;  ///< Of the Knudsen number.

Stream exit_of(const Plan& plan) {
  return stream_at(*plan.model, plan.estimate, plan.model->problem().geometry.length);
}

double reservoir_pressure(const Plan& plan) {
  const double back = plan.model->problem().back_pressure;
  return std::max(back, (back + exit_of(plan).pressure) / most_expansion);
}

double exit_knudsen(const Plan& plan) {
  const Case& problem = plan.model->problem();
  if (!problem.fluid->is_gas()) return 0;
  const Stream exit = exit_of(plan);
  return mean_free_path(exit.fluid.viscosity, exit.fluid.density, problem.back_pressure + exit.pressure) /
         problem.geometry.at(problem.geometry.length).hydraulic_diameter();
}

Jet size_jet(const Plan& plan) {
  const Case& problem = plan.model->problem();
  const Geometry section = problem.geometry.at(problem.geometry.length);
  const double pressure = reservoir_pressure(plan);
  const Stream exit = exit_of(plan);
  const Stream jet = expanded_to(*plan.model, exit, pressure - problem.back_pressure);
  const double diameter = std::sqrt(4 / std::numbers::pi * jet.area + section.rod_diameter * section.rod_diameter);
  // The jet of a sharp hole contracts, and is supersonic before the mean flow through the hole is.
  const bool supersonic = problem.fluid->is_gas() && (plan.estimate.choking || jet.mach() > 0.8);
  return {std::max((diameter - section.rod_diameter) / section.hydraulic_diameter(), 1.0), supersonic,
          pressure > problem.back_pressure ? pressure : 0};
}

bool leaves_choice(const Case& problem) {
  const bool carries_stresses =
      problem.turbulence_model != "auto" && closure_named(problem.turbulence_model).carries_stresses;
  return !problem.jet && !problem.outlet_reservoir && problem.solver.method == Method::implicit && !carries_stresses &&
         !problem.inlet.is_closed();
}

/// In diameters of the exit, from the mouth or the last step that narrows. Infinite if there is neither.
double length_of_hole(const Case& problem) {
  const Geometry& tube = problem.geometry;
  const std::vector<BoreStep> steps = tube.steps();
  const bool is_hole = steps.empty() ? problem.inlet.mouth.has_value() : !steps.back().widens();
  const double start = steps.empty() ? 0 : steps.back().x;
  return is_hole ? (tube.length - start) / tube.at(tube.length).hydraulic_diameter() : HUGE_VAL;
}

bool has_diverging_part(const Case& problem) {
  const Geometry& tube = problem.geometry;
  return problem.fluid->is_gas() && tube.at(tube.length).diameter > tube.narrowest().diameter && tube.steps().empty();
}

/// A creeping flow loses as much pressure behind a hole as in 0.3 diameters of it (Sampson), which is over 1 % of the
/// whole up to this length.
constexpr double longest_creeping_hole = 30;

bool plane_would_fail(const Plan& plan) {
  constexpr double longest_hole = 5;  // In a shorter hole, the separation bubble and the exit interact.
  constexpr double creeping_reynolds = 30;
  const Case& problem = plan.model->problem();
  const double longest = plan.estimate.largest_reynolds < creeping_reynolds ? longest_creeping_hole : longest_hole;
  if (length_of_hole(problem) < longest) return true;
  const auto& choking = plan.estimate.choking;
  return choking && (choking->needs_reservoir || (choking->exits_supersonic && exit_of(plan).pressure < 0));
}

bool runs_backward_at_outlet(const Solution& solution) {
  const Mesh& mesh = solution.mesh;
  if (!solution.converged()) return solution.obstacle == Obstacle::backflow_at_outlet;
  const double* u = solution.checkpoint.state.row(mesh.nx(), axial_velocity) + 1;
  return mesh.is_curved() && *std::min_element(u, u + mesh.nr(mesh.nx())) < 0;
}

/// Whether a supersonic core runs into an outlet plane that holds the back pressure. In a viscous nozzle that happens
/// although the mean flow is subsonic, and the last column would have to contain the whole shock.
bool has_shock_at_outlet(const Solution& solution) {
  constexpr double least_pressure_ratio = 0.5;
  const Mesh& mesh = solution.mesh;
  const Case& problem = solution.problem();
  if (!has_diverging_part(problem) || solution.checkpoint.scales.supersonic_outlet) return false;
  const double in_core = problem.back_pressure + solution.checkpoint.state(mesh.nx(), pressure, mesh.core());
  return in_core < least_pressure_ratio * problem.back_pressure;
}

}  // namespace

Case with_outlet_chosen(Case problem, const Checkpoint* restart) {
  const bool had_jet = restart != nullptr && restart->jet && restart->outcome != Outcome::steady;
  if (problem.outlet_reservoir.value_or(had_jet && leaves_choice(problem)) && !problem.jet)
    return with_jet(std::move(problem));
  if (!leaves_choice(problem) || !(length_of_hole(problem) < longest_creeping_hole || has_diverging_part(problem)))
    return problem;
  const Plan plan = make_plan(problem);
  if (plane_would_fail(plan) && exit_knudsen(plan) < continuum_limit) problem.jet = size_jet(plan);
  return problem;
}

Case with_jet(Case problem) {
  problem.jet.reset();
  const Plan plan = make_plan(problem);
  if (const double knudsen = exit_knudsen(plan); knudsen > continuum_limit) {
    throw InputError(fmt::format(
        "the Knudsen number at the exit is {:.2g}: the Navier-Stokes equations cannot represent so rarefied a jet; set "
        "outlet.reservoir = false, as wall.slip = \"kinetic\" includes the ends of a plain tube",
        knudsen));
  }
  problem.jet = size_jet(plan);
  return problem;
}

bool needs_jet_after_all(const Solution& solution) {
  const Mesh& mesh = solution.mesh;
  if (!leaves_choice(solution.problem()) || solution.checkpoint.outcome == Outcome::interrupted) return false;
  const bool is_overexpanded = solution.converged() && solution.checkpoint.scales.supersonic_outlet &&
                               solution.checkpoint.state(mesh.nx(), pressure, mesh.nr(mesh.nx())) < 0;
  return (is_overexpanded || has_shock_at_outlet(solution) || runs_backward_at_outlet(solution)) &&
         exit_knudsen(make_plan(solution.problem())) < continuum_limit;
}

}  // namespace microtube
