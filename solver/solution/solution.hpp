#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "solver/march/marcher.hpp"

namespace microtube {

enum class Outcome { steady, reached_end_time, unfinished, interrupted };

struct HistoryPoint {
  long step = 0;
  double time = 0;
  ResidualNorm residual;
};

/// The exact state of a run: enough to continue it, and to work out everything else in a Solution.
struct Checkpoint {
  std::string closure;
  bool automatic = false;  ///< Whether "auto" chose it.
  StateRange range;
  Scales scales;
  std::optional<Jet> jet;
  Grid grid;
  Field state;
  std::optional<Field> fine_temperature;  ///< Unless it is zero.
  double residual_sum = 0;  ///< A restart recomputes this, to check that the case and the equations are unchanged.
  MarcherState marcher;
  Outcome outcome = Outcome::unfinished;
  std::string diagnosis;  ///< Why an unfinished run stopped, and which variable is worst, where.
  /// The size of the finer grid that did not converge, if that kept this solution from being extrapolated.
  std::string failed_grid;
  std::vector<HistoryPoint> history;
  std::optional<double> entrance_loss;  ///< Only with a mouth. refinement/ finds it from a second solution.
};

/// Sums over the boundary fluxes of the whole tube, in kg/s and W.
struct Balance {
  double mass_in = 0;
  double mass_out = 0;
  double enthalpy_in = 0;  ///< Total enthalpy, from the datum.
  double enthalpy_out = 0;
  double heat_to_fluid = 0;    ///< Through the bore and the rod.
  double heat_supplied = 0;    ///< Through the outer surface, the rod, and the ends of a conducting wall.
  double heating_omitted = 0;  ///< What viscous dissipation would have given, if it is switched off.
  double work_of_gravity = 0;
  double least_mass_flow = 0;   ///< A scale for a fluid at rest.
  double energy_exchanged = 0;  ///< The heat, the pumping power and the kinetic energy together.

  double mass_imbalance() const {
    return std::abs(mass_out - mass_in) / std::max({std::abs(mass_in), std::abs(mass_out), least_mass_flow});
  }
  double energy_imbalance() const {
    return std::abs(enthalpy_out - enthalpy_in - heat_supplied - work_of_gravity + heating_omitted) / energy_exchanged;
  }
};

/// The physical reason why an unconverged run has no steady flow, as far as its last state shows one.
enum class Obstacle { none, backflow_at_outlet, buoyant_reversal, choked_inlet };

/// A state with all that follows from it. Indices are the Mesh's.
struct Solution {
  std::shared_ptr<const Model> model;
  Checkpoint checkpoint;
  Mesh mesh;
  Field properties;  ///< Rows by Property.
  Field flows;       ///< Rows by Flow.
  Field epsilon;     ///< Of the turbulent phase, as are k in the state and the eddy viscosity among the properties.
  std::vector<Regime> regimes;
  InletState inlet;
  ExitState exit;
  Balance balance;
  double residual = 0;
  double largest_reynolds = 0;
  GridSize size;  ///< The requested size. It is not set in a solution restored from a file.
  /// Why the fluid cannot be in this state, as when it would boil. A coarse grid's objection may be an artefact.
  std::optional<std::string> objection{};
  Obstacle obstacle = Obstacle::none;

  const ClosureInfo& closure() const { return closure_named(checkpoint.closure); }
  const Case& problem() const { return model->problem(); }
  bool converged() const {
    return checkpoint.outcome == Outcome::steady || checkpoint.outcome == Outcome::reached_end_time;
  }
  bool has_turbulence_model() const { return checkpoint.state.rows() > laminar_variables; }

  double p(int i, int j) const { return model->datum().pressure + checkpoint.state(i, pressure, j); }
  double T(int i, int j) const { return model->datum().temperature + checkpoint.state(i, temperature, j); }
  /// At the cell's centre.
  double u(int i, int j) const {
    return (checkpoint.state(std::max(i - 1, 0), axial_velocity, j) + checkpoint.state(i, axial_velocity, j)) / 2;
  }
  double v(int i, int j) const { return (north_v(i, j - 1) + north_v(i, j)) / 2; }
  double north_v(int i, int j) const {
    const double through = checkpoint.state(i, radial_velocity, j);
    if (!mesh.is_curved()) return through;
    return through + mesh.ring(RingMetric::slope, i)[j] *
                         std::lerp(u(i, j), u(i, j + 1), mesh.ring(RingMetric::north_weight, i)[j]);
  }
  /// Time averages over the laminar and turbulent phases: the values of the turbulent phase times the intermittency.
  double k(int i, int j) const {
    return has_turbulence_model() ? regimes[i].fraction * checkpoint.state(i, turbulent_energy, j) : 0;
  }
  double dissipation(int i, int j) const { return regimes[i].fraction * epsilon(i, 0, j); }
  double mu_t(int i, int j) const { return regimes[i].fraction * property(Property::eddy_viscosity, i, j); }
  double property(Property p, int i, int j) const { return properties(i, static_cast<int>(p), j); }
  double flow(Flow f, int i, int j) const { return flows(i, static_cast<int>(f), j); }

  SurfaceLoad wall_load(int i) const {
    return model->wall_load(mesh, i, checkpoint.state(i, temperature, mesh.loaded_surface(i)));
  }
  SurfaceLoad rod_load(int i) const { return model->rod_load(mesh.span(i)); }
};

Field measure_all_flows(const Equations& equations);
Balance sum_boundary_fluxes(const Equations& equations, const Field& flows);

/// Works out the solution at the equations' present state. `record` supplies the rest of the checkpoint.
Solution make_solution(std::shared_ptr<const Model> model, const Equations& equations, Checkpoint record,
                       double residual);

/// For equations on the checkpoint's own grid.
void take_state(const Checkpoint& checkpoint, Equations& equations);

/// The solution from a stored checkpoint of this case. Throws InputError if the two do not belong together.
Solution restore_solution(Case problem, Checkpoint checkpoint);

/// Throws InputError unless the checkpoint's arrays fit its grid and its closure, and are finite.
void check_consistency(const Checkpoint& checkpoint);

}  // namespace microtube
