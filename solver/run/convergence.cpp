#include "solver/run/convergence.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace microtube {
namespace {

Balance balance_of(const Equations& equations) { return sum_boundary_fluxes(equations, measure_all_flows(equations)); }

bool runs_backward(const Frame& frame, int i) {
  const double* u = frame.state.row(i, axial_velocity) + 1;
  const auto [slowest, fastest] = std::minmax_element(u, u + frame.mesh.east_nr(i));
  return *slowest < -0.01 * *fastest;
}

/// The first column with backflow, or else the last.
int first_reversal(const Frame& frame) {
  int i = 1;
  while (i < frame.mesh.nx() && !runs_backward(frame, i)) ++i;
  return i;
}

}  // namespace

Obstacle find_obstacle(const Equations& equations) {
  const Frame& frame = equations.frame();
  const Mesh& mesh = frame.mesh;
  if (equations.model().problem().solver.end_time) return Obstacle::none;
  // A real separation bubble extends upstream to where the bore widens. Other reverse flow at the outlet is an artefact
  // of an unconverged state.
  int start = mesh.nx();
  while (start > 1 && runs_backward(frame, start)) --start;
  if (!mesh.has_jet() && start < mesh.nx() && mesh.station(start + 1).jet_narrowing > 1)
    return Obstacle::backflow_at_outlet;
  if (frame.constants.gravity != 0 && !mesh.is_curved() && first_reversal(frame) < mesh.nx())
    return Obstacle::buoyant_reversal;
  const double inlet_sound_speed =
      equations.model().fluid().at_excess(equations.inlet().state().pressure, 0).sound_speed;
  const bool inlet_is_throat = mesh.inlet() == 0 && mesh.gap(1) > mesh.gap(0);
  return inlet_is_throat && equations.scales().velocity > 0.8 * inlet_sound_speed ? Obstacle::choked_inlet
                                                                                  : Obstacle::none;
}

Unmet first_unmet(const Equations& equations, const ResidualNorm& norm) {
  const double tolerance = equations.model().problem().solver.tolerance;
  if (!(norm.largest() < tolerance)) return Unmet::residual;
  const Balance balance = balance_of(equations);
  if (!(balance.mass_imbalance() < tolerance)) return Unmet::mass_balance;
  return balance.energy_imbalance() < tolerance ? Unmet::none : Unmet::energy_balance;
}

bool balances_amply(const Equations& equations) {
  const Balance balance = balance_of(equations);
  return std::max(balance.mass_imbalance(), balance.energy_imbalance()) <
         equations.model().problem().solver.tolerance / ample_margin;
}

bool has_stalled(const std::vector<HistoryPoint>& history, const NewtonOptions& options) {
  const int patience = options.patience;
  if (std::ssize(history) <= patience) return false;
  const auto best = [](auto first, auto last) {
    return std::ranges::min_element(first, last, {}, [](const HistoryPoint& point) { return point.residual.largest(); })
        ->residual.largest();
  };
  return !(best(history.end() - patience, history.end()) < 0.5 * best(history.begin(), history.end() - patience));
}

bool has_diverged(const std::vector<HistoryPoint>& history, const NewtonOptions& options) {
  return !(history.back().residual.largest() < options.divergence * std::max(history.front().residual.largest(), 1.0));
}

std::string describe_unmet(const Equations& equations, const Marcher& marcher) {
  const double tolerance = equations.model().problem().solver.tolerance;
  const Unmet unmet = first_unmet(equations, marcher.norm());
  if (unmet == Unmet::residual || unmet == Unmet::none) {
    return fmt::format("the residual is {:.2e} against a tolerance of {:g}, and largest in {}",
                       marcher.norm().largest(), tolerance, locate_worst_residual(equations, marcher.residual()));
  }
  const Balance balance = balance_of(equations);
  const bool mass = unmet == Unmet::mass_balance;
  return fmt::format(
      "the residual meets the tolerance, but the tube's {} imbalance is {:.2e} against a tolerance of {:g}",
      mass ? "mass" : "energy", mass ? balance.mass_imbalance() : balance.energy_imbalance(), tolerance);
}

std::string suggest_remedy(const Equations& equations) {
  const Case& problem = equations.model().problem();
  if (problem.solver.max_steps) return "raise solver.max_steps, or continue with --restart";
  switch (find_obstacle(equations)) {
    case Obstacle::backflow_at_outlet:
      return "the flow runs backward at the outlet, whose condition does not hold then; set outlet.reservoir = "
             "true";
    case Obstacle::buoyant_reversal:
      return fmt::format("buoyancy reverses the flow from x = {:.3g} m, and such a flow is seldom steady",
                         equations.mesh().station(first_reversal(equations.frame())).x);
    case Obstacle::choked_inlet:
      return "the bore is narrowest at its inlet, and the flow chokes there; set inlet.mouth";
    case Obstacle::none:
      break;
  }
  if (problem.solver.tolerance < SolverSettings{}.tolerance)
    return "try a solver.tolerance nearer the default, as round-off may be the limit";
  if (problem.solver.method == Method::sale)
    return "try a shorter solver.time_step, or for a steady flow solver.method = \"implicit\"";
  if (equations.turbulent() && !equations.closure().is_default())
    return "try turbulence.model = \"auto\", or another grid.nx or grid.nr";
  return "try another grid.nx or grid.nr, or --restart from a nearby case that converges";
}

}  // namespace microtube
