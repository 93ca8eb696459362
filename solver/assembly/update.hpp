#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/numerics/newton_options.hpp"

/// Functions that measure, damp and apply the correction of one column. The shear-layer march and both marchers use
/// them.
namespace microtube {

/// Writes the scale by which each unknown's correction is divided. For k and ψ it is the cell's own value, enlarged
/// where k is negligible.
[[gnu::visibility("default")]] void write_change_scales(const Equations& equations, int i, double* scales);

struct ColumnChange {
  double peak = 0;            ///< The largest |correction| / scale; not finite if any correction is not.
  double sum_of_squares = 0;  ///< Of the scaled corrections, each capped at 2 so that a few outliers cannot dominate.
};
[[gnu::visibility("default")]] ColumnChange measure_change(const double* correction, const double* scales,
                                                           std::ptrdiff_t size);

/// The diagonal of the pseudo-time term: each cell's capacity over its own time step, which is `courant` times the
/// local time scale. That is the flow-through time for the mean flow, and y/u for the turbulence.
[[gnu::visibility("default")]] void write_pseudo_time_diagonal(const Equations& equations, int i, double courant,
                                                               double* diagonal);

/// Adds the compressibility of a gas to the pseudo-time diagonal. Where the bore has a step, it also damps the
/// temperature in proportion to its residual.
[[gnu::visibility("default")]] void add_gas_damping(const Equations& equations, int i, const double* residual,
                                                    double* diagonal);

/// Shortens the time step of k and ψ, to about the time in which the present residual would change either variable by
/// its own value. This is Patankar's treatment of sinks, extended to sources. It vanishes with the residual, so
/// convergence stays quadratic.
[[gnu::visibility("default")]] void add_turbulence_damping(const Equations& equations, int i, const double* residual,
                                                           const NewtonOptions& options, bool may_separate,
                                                           double* diagonal);

/// Clips the correction in each cell to the limits of `admissible_fraction`.
[[gnu::visibility("default")]] void limit_each_cell(const Equations& equations, int i, double* correction);

/// Raises k or ψ to a fraction of the neighbours' values where the update has halved it although its net source is
/// positive. Production varies as √k and the eddy viscosity as 1/ε, so near zero their linearisation drives the value
/// further down.
[[gnu::visibility("default")]] void raise_collapsed_turbulence(Equations& equations, int i, const Field& residual,
                                                               const Field& update);

/// The largest fraction of `-correction`, at most one, that changes no pressure, temperature or velocity too much.
[[gnu::visibility("default")]] double admissible_fraction(const Equations& equations, int i, const double* correction);

/// Subtracts the correction. k and ψ are limited cell by cell, so they stay positive without holding back the rest.
[[gnu::visibility("default")]] void apply_correction(Equations& equations, int i, const double* correction,
                                                     double fraction);

/// Adds to the pseudo-time diagonal a fraction of the mass flow that the last update of u, in the cell or its
/// neighbours, would drive through the cell. Momentum is quadratic in u, so this bounds the correction in fluid that is
/// nearly at rest, as in a shock-induced separation.
[[gnu::visibility("default")]] void add_velocity_damping(const Equations& equations, int i, const Field& last_update,
                                                         double* diagonal);

/// The inner products of the last update with the new correction and with itself, in scaled variables, for Aitken's
/// rule.
struct UpdateOverlap {
  double product = 0;
  double last_squared = 0;
};
[[gnu::visibility("default")]] UpdateOverlap measure_overlap(const double* correction, const double* last_update,
                                                             const double* scales, std::ptrdiff_t size);

}  // namespace microtube
