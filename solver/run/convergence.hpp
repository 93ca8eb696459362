#pragma once

#include <string>

#include "solver/solution/solution.hpp"

/// When a march is done, when it is not worth going on, and what to say then.
namespace microtube {

/// The first criterion of a steady state that is unmet.
enum class Unmet { residual, mass_balance, energy_balance, none };
Unmet first_unmet(const Equations& equations, const ResidualNorm& norm);

/// Extrapolation adds up the imbalances of several grids, so each stays below the tolerance by this factor.
constexpr double ample_margin = 5;
bool balances_amply(const Equations& equations);

/// Whether the implicit marcher has long stopped gaining on its best residual.
bool has_stalled(const std::vector<HistoryPoint>& history, const NewtonOptions& options);
bool has_diverged(const std::vector<HistoryPoint>& history, const NewtonOptions& options);

/// The criterion that is unmet, with its value and its place.
std::string describe_unmet(const Equations& equations, const Marcher& marcher);

Obstacle find_obstacle(const Equations& equations);

/// What a user can try on a run that does not converge.
std::string suggest_remedy(const Equations& equations);

}  // namespace microtube
