#pragma once

namespace microtube {

/// Every parameter of the pseudo-transient Newton method, in the order in which a step uses them. docs/method.md
/// describes the method. None of them changes a converged solution, and users set none.
///
/// A "change" is a correction over its variable's scale: for k and ψ, over the cell's own value. The "peak" is the
/// largest change, and the "bulk change" is the smaller of that and four times the root mean square.
struct NewtonOptions {
  // 1. The pseudo-time term.
  /// The first Courant number, after the shear-layer march, or after interpolation in a slender tube.
  double courant_near_solution = 1e4;
  /// The same after interpolation in any other bore, and after the algebraic initial field.
  double courant_after_interpolation = 100;
  double courant_far_from_solution = 30;
  /// A cell's net source of k or ψ, over its value and times this, is added to its pseudo-time term. Production grows
  /// as k², so with less than 2 Newton's method would lower a k that ought to rise.
  double source_damping = 2;
  /// The same for a net sink, which needs less, as the value may simply fall by the largest factor.
  double sink_damping = 0.7;
  /// Where the flow may separate, a net source of ψ gets only this share of that damping in fully turbulent cells,
  /// since the production of ψ does not depend on ψ there. Half of the relief applies at the given ratio μ_t/μ.
  double damping_share_of_free_scale = 0.2;
  static constexpr double viscosity_ratio_of_free_turbulence = 10;
  /// A gas cell's imbalance of energy, over its temperature and times this, is added where the bore has a step. A cell
  /// beside a supersonic jet could otherwise heat up without limit, as its falling density cuts it off from the flow.
  static constexpr double temperature_damping = 3;
  /// Where the flow may separate, this share of the mass flow that the last update of u would drive is added too.
  static constexpr double velocity_damping = 0.15;

  // 2. The linear solve.
  /// After a step with a larger peak, the Jacobian leaves out how the eddy viscosity depends on the mean flow's
  /// gradients. With that, SST's shear stress would not rise with the shear, and a jet's correction would be unbounded.
  /// It also leaves out how Launder-Sharma's source of ε depends on the square of the velocity's curvature. Far from
  /// the solution that curvature is mostly noise, and the linearised square would drive ε to zero.
  double peak_for_exact_jacobian = 0.3;
  double loosest_linear_tolerance = 0.05;
  double tightest_linear_tolerance = 1e-5;
  /// If GMRES needs more iterations with fresh factors, and gains less than a digit, all columns are factored exactly.
  int iterations_before_exact_factors = 40;
  /// That is done only up to this many unknowns, whose factors take about a gigabyte.
  int most_unknowns_factored_exactly = 1'000'000;

  // 3. The limits on the update.
  /// A temperature's change counts relative to at least this share of T_stg. Less does not disturb the flow.
  double least_temperature_scale = 0.1;
  /// The whole update is shortened to this bulk change, and the Courant number aims at it.
  double target_change = 0.7;
  double shortest_for_target = 0.1;
  /// It is also shortened so that no cell exceeds the three limits below, but to no less than this. The cells that
  /// still exceed them are limited one by one, so that they do not hold back the rest.
  double shortest_for_limits = 0.3;
  /// A correction that the limits would shorten to less than this is discarded, unless the previous one was discarded
  /// too. The step is retaken with the velocity damping of that correction, and with the Courant number multiplied by
  /// `courant_cut_if_retaken`.
  double shortest_before_retaking = 0.12;
  double courant_cut_if_retaken = 0.2;
  /// A correction that undoes more than this share of the last update is shortened by Aitken's rule. A shock or a point
  /// of separation would otherwise jump to and fro between two cells.
  double largest_reversal = 0.2;
  static constexpr double largest_velocity_change = 0.5;  ///< Over the local speed.
  static constexpr double largest_fall = 0.3;             ///< Of an absolute pressure or temperature.
  static constexpr double largest_rise = 1;
  static constexpr double largest_turbulence_factor = 5;  ///< By which k or ψ may rise or fall.
  /// Where k or ψ has collapsed although its net source is positive, it is raised to this share of its neighbours'.
  static constexpr double k_share_of_neighbours = 0.02;
  static constexpr double scale_share_of_neighbours = 0.2;
  /// A step with a smaller peak raises nothing, since the solution itself may be below those shares at a sharp corner.
  static constexpr double peak_for_raising = 0.01;
  /// In a column with a larger peak, ε beside the walls is set from the new k. Its rule is far from linear in a limited
  /// step, and an ε that lags would start a cycle.
  double peak_for_wall_rule = 0.3;

  // 4. The line search.
  /// A step within both of these is taken even if the residual rises, which in these stiff equations says little.
  double safe_bulk_change = 1;
  double safe_peak = 10;
  /// Any other is shortened by `backtracking`, until the residual rises by less than this factor.
  double largest_residual_rise = 10;
  double backtracking = 0.3;
  int most_trials = 4;

  // 5. The next Courant number: the present one times the target over the bulk change, within these limits.
  double largest_courant_growth = 30;
  double largest_courant_cut = 0.3;
  double courant_cut_if_shortened = 0.5;  ///< By the line search.
  double courant_cut_if_rejected = 0.1;
  /// Above this a step is as good as Newton's, so a cut counts down from here.
  double newton_courant = 1e3;
  /// Shorter steps would follow the vortices that a shear layer sheds. Only rejected steps go below it.
  double least_courant = 3;
  double courant_of_failure = 1e-3;
  static constexpr double steady_courant = 1e14;

  // 6. The factors are kept for the next step while GMRES needs few iterations and the state changes little.
  int iterations_for_reuse = 8;
  /// Where the flow may separate, the factors cost about this many iterations, so GMRES may need this many more than
  /// with fresh ones.
  static constexpr int extra_iterations_for_reuse_of_blocks = 10;
  double peak_for_reuse = 0.6;
  /// The first sixth of a slender tube goes on changing after the rest, and is refactored alone above this change.
  double change_for_entrance_renewal = 1e-3;

  // When to stop.
  /// A grid that only starts the next is solved to this residual, which is below the difference between the two.
  double rough_tolerance = 1e-3;
  /// A run has stalled if its residual has not halved in this many steps, and diverged if it has risen by this factor.
  int patience = 25;
  double divergence = 1e5;
  int most_steps = 300;
  /// A grid that would only improve a finished result is given up sooner. It usually takes under ten steps.
  static constexpr int most_steps_on_optional_grid = 40;
  /// A run has not stalled while the Courant number has risen in each of this many steps.
  static constexpr int steps_to_watch_courant = 6;
  /// Nor has it while the column with the largest correction lies farther downstream in the last stretch of this
  /// many steps than in the one before.
  static constexpr int steps_to_watch_front = 12;

  /// The fallback's continuation solves at most this many easier cases, and takes this share of the way at first.
  static constexpr int most_easier_cases = 8;
  static constexpr double first_share_of_difficulty = 0.3;

  /// The options of the fallback: stronger damping of the turbulence, and more steps before a run counts as stalled.
  static NewtonOptions damped() {
    NewtonOptions options;
    options.courant_near_solution = options.courant_after_interpolation = 10;
    options.source_damping = 5;
    options.sink_damping = 3;
    options.damping_share_of_free_scale = 1;
    options.target_change = 0.4;
    options.loosest_linear_tolerance = 0.01;
    options.patience = 50;
    return options;
  }

  /// In a jet with shocks, damped turbulence lags behind the shocks, and the two chase each other in a cycle. The
  /// fallback therefore damps k and the sinks less there, which the default closure tolerates and Launder-Sharma's does
  /// not.
  void loosen_for_jet() {
    source_damping = 1;
    sink_damping = 0.2;
  }
};

}  // namespace microtube
