#pragma once

#include "solver/assembly/equations.hpp"

/// How a column's correction is measured, damped and applied: shared by the march and the implicit marcher.
namespace microtube {

/// The size that each unknown's change is measured against. k and ψ count relatively, but less where k is negligible.
[[gnu::visibility("default")]] void write_change_scales(const Equations& equations, int i, double* scales);

/// The largest of |correction| / scale; not finite if any correction is not.
[[gnu::visibility("default")]] double largest_change(const double* correction, const double* scales,
                                                     std::ptrdiff_t size);

/// The diagonal of the implicit step: each cell's capacity over its own time step, which is `courant` times the local
/// time scale. That is the flow-through time for the mean flow, and y/u for the turbulence.
[[gnu::visibility("default")]] void write_pseudo_time_diagonal(const Equations& equations, int i, double courant, double* inertia);

/// Adds to it a gas's compressibility and, for k and ψ, the cell's imbalance over its value. As in Patankar's treatment
/// of sinks, a cell then changes by about its own value at most. That vanishes with the residual, so convergence stays
/// quadratic.
[[gnu::visibility("default")]] void add_imbalance_damping(const Equations& equations, int i, const double* residual,
                                                         double* inertia);

/// The limits of `admissible_fraction`, cell by cell, so that one does not hold back the rest.
[[gnu::visibility("default")]] void limit_each_cell(const Equations& equations, int i, double* correction);

/// Production grows as a root of k, and an eddy viscosity as 1/ε. So where either has all but vanished, Newton's method
/// drives it further down, although the cell gains more than it loses. Such a cell gets a share of its neighbours'.
[[gnu::visibility("default")]] void fill_holes(Equations& equations, const Field& residual, const Field& correction);

/// Raises ψ where a step has made the eddies many times wider than the tube, which no solution has.
[[gnu::visibility("default")]] void bound_eddy_size(Equations& equations, int i);

/// The largest fraction of `-correction`, at most one, that changes no pressure, temperature or velocity too much.
[[gnu::visibility("default")]] double admissible_fraction(const Equations& equations, int i, const double* correction);

/// Subtracts the correction. k and ψ are limited cell by cell, so they stay positive without holding back the rest.
[[gnu::visibility("default")]] void apply_correction(Equations& equations, int i, const double* correction,
                                                     double fraction);

}  // namespace microtube
