#pragma once

#include <string>

#include "solver/solution/solution.hpp"

/// The tests for convergence, stalling and divergence, and the diagnosis of a run that fails.
namespace microtube {

/// The first criterion of a steady state that is unmet.
enum class Unmet { residual, mass_balance, energy_balance, none };
Unmet first_unmet(const Equations& equations, const ResidualNorm& norm);

/// Extrapolation adds up the imbalances of several grids, so each stays below the tolerance by this factor.
constexpr double ample_margin = 5;
bool balances_amply(const Equations& equations);

/// Whether the smallest residual has failed to halve in the last `options.patience` steps.
bool has_stalled(const std::vector<HistoryPoint>& history, const NewtonOptions& options);
bool has_diverged(const std::vector<HistoryPoint>& history, const NewtonOptions& options);

/// The criterion that is unmet, with its value and its place.
std::string describe_unmet(const Equations& equations, const Marcher& marcher);

Obstacle find_obstacle(const Equations& equations);

/// What a user can try on a run that does not converge.
std::string suggest_remedy(const Equations& equations);

}  // namespace microtube
