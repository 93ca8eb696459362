#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/numerics/newton_options.hpp"

/// How a column's correction is measured, damped and applied: shared by the march and the implicit marcher.
namespace microtube {

/// The size that each unknown's change is measured against. k and ψ count relatively, but less where k is negligible.
[[gnu::visibility("default")]] void write_change_scales(const Equations& equations, int i, double* scales);

struct ColumnChange {
  double peak = 0;            ///< The largest |correction| / scale; not finite if any correction is not.
  double sum_of_squares = 0;  ///< Of the same, each capped at 2, so that a few wild cells do not count as many.
};
[[gnu::visibility("default")]] ColumnChange measure_change(const double* correction, const double* scales,
                                                           std::ptrdiff_t size);

/// The diagonal of the pseudo-time term: each cell's capacity over its own time step, which is `courant` times the
/// local time scale. That is the flow-through time for the mean flow, and y/u for the turbulence.
[[gnu::visibility("default")]] void write_pseudo_time_diagonal(const Equations& equations, int i, double courant,
                                                               double* diagonal);

/// Adds to it a gas's compressibility. For k and ψ it shortens the cell's time step, to about the time in which its
/// present imbalance would change either by its own value. That is Patankar's treatment of sinks, extended to sources.
/// It vanishes with the residual, so convergence stays quadratic.
[[gnu::visibility("default")]] void add_source_damping(const Equations& equations, int i, const double* residual,
                                                       const NewtonOptions& options, double* diagonal);

/// The limits of `admissible_fraction`, cell by cell.
[[gnu::visibility("default")]] void limit_each_cell(const Equations& equations, int i, double* correction);

/// Production grows as a root of k, and an eddy viscosity as 1/ε. So where either has all but vanished, Newton's method
/// drives it further down, although the cell gains more than it loses. Such a cell gets a share of its neighbours'.
[[gnu::visibility("default")]] void raise_collapsed_turbulence(Equations& equations, int i, const Field& residual,
                                                               const Field& update);

/// The largest fraction of `-correction`, at most one, that changes no pressure, temperature or velocity too much.
[[gnu::visibility("default")]] double admissible_fraction(const Equations& equations, int i, const double* correction);

/// Subtracts the correction. k and ψ are limited cell by cell, so they stay positive without holding back the rest.
[[gnu::visibility("default")]] void apply_correction(Equations& equations, int i, const double* correction,
                                                     double fraction);

/// Adds the mass flow that the last update of u would drive through each cell and its neighbours. Momentum is quadratic
/// in u, so this bounds the correction in fluid that is nearly at rest, as beside a shock that separates a layer.
[[gnu::visibility("default")]] void add_velocity_damping(const Equations& equations, int i, const Field& last_update,
                                                         double* diagonal);

/// Of a correction with the last update, both over their variables' scales.
struct UpdateOverlap {
  double product = 0;
  double last_squared = 0;
};
[[gnu::visibility("default")]] UpdateOverlap measure_overlap(const double* correction, const double* last_update,
                                                             const double* scales, std::ptrdiff_t size);

}  // namespace microtube
