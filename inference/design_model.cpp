#include "inference/design_model.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "inference/derivatives.hpp"
#include "refinement/accuracy.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/solve.hpp"

namespace microtube {
namespace {

/// Within this distance of a trial its solution is a better start than the initial field, and its derivatives still
/// serve. Both only save time.
constexpr double reach_of_solution = 0.3;
constexpr double reach_of_derivatives = 0.05;

/// A derivative between two coordinates that is smaller than this is noise, and a step along it would lead anywhere.
constexpr double least_effect = 1e-6;

/// Its results are within a few per cent, at a tenth of the cost.
Case on_coarse_grid(Case problem) {
  const int rings = is_slender(problem) ? 14 : 12;
  if (problem.solver.extrapolates || problem.grid.nr > rings) problem.grid = scaled_to(problem, problem.grid, rings);
  problem.solver = {.tolerance = problem.solver.tolerance};
  return problem;
}

}  // namespace

OpenCase DesignModel::case_at(const Eigen::VectorXd& x) const {
  OpenCase changed = source_;
  for (int n = 0; n < x.size(); ++n) changed = changed.with(*unknowns_[n].key, unknowns_[n].value_at(x[n]));
  return changed;
}

Results DesignModel::solve_at(const Eigen::VectorXd& x, const Case& problem) const {
  if (grids_ == Grids::as_asked) return solve_and_post_process(problem, observer_);
  const bool is_near = best_ && (x - best_->x).norm() < reach_of_solution;
  return post_process(
      solve(on_coarse_grid(problem), observer_, is_near ? &best_->results.solution.checkpoint : nullptr), 0);
}

Eigen::VectorXd DesignModel::residuals_of(const Results& results, const LoadedCase& loaded) {
  if (results.solution.checkpoint.outcome == Outcome::interrupted) throw Interrupted();
  if (!results.solution.converged()) throw InputError(results.summary.warnings().back());
  std::vector<Coordinate> coordinates = coordinates_;
  Eigen::VectorXd residuals(targets_.size());
  for (int n = 0; const DesignTarget& target : targets_) {
    const double result = target.result_of(results.summary, loaded);
    if (!std::isfinite(result)) throw InputError(fmt::format("this case has no {}", target.name));
    if (coordinates_.empty()) coordinates.push_back(target.coordinate(result, results.solution.problem()));
    residuals[n] = coordinates[n].of(result);
    if (!std::isfinite(residuals[n++])) throw InputError(fmt::format("{} changes its sign", target.name));
  }
  coordinates_ = std::move(coordinates);
  return residuals;
}

std::optional<Eigen::VectorXd> DesignModel::residuals(const Eigen::VectorXd& x) {
  if (best_ && x == best_->x) return best_->residuals;
  try {
    const LoadedCase loaded = case_at(x).load();
    Results results = solve_at(x, loaded.problem);
    Eigen::VectorXd found = residuals_of(results, loaded);
    if (!best_ || found.norm() < best_->residuals.norm()) best_.emplace(Trial{x, found, std::move(results)});
    if (!fault_.empty() && (best_->x - fault_at_).norm() > reach_of_solution) fault_.clear();
    return found;
  } catch (const InputError& error) {
    fault_ = error.what();
    fault_at_ = x;
    return std::nullopt;
  }
}

Eigen::MatrixXd DesignModel::jacobian(const Eigen::VectorXd& x) {
  if (jacobian_at_.size() > 0 && (x - jacobian_at_).norm() < reach_of_derivatives) return jacobian_;
  const Trial& trial = best_.value();
  std::vector<const Key*> keys;
  keys.reserve(unknowns_.size());
  for (const DesignUnknown& unknown : unknowns_) keys.push_back(unknown.key);
  const std::vector<double> values = smooth_values(trial.results.summary);
  const OpenCase source = case_at(trial.x);
  const LoadedCase loaded = source.load();
  const auto derivatives = find_derivatives(source, keys, Recipe::of(trial.results), values);
  jacobian_.resize(x.size(), x.size());
  for (int k = 0; k < x.size(); ++k) {
    const double key_rate = unknowns_[k].coordinate.rate_at(unknowns_[k].value_at(trial.x[k]));
    for (int n = 0; n < x.size(); ++n) {
      const std::size_t place = place_of_result(targets_[n].name);
      const FlowByVolume& volume = targets_[n].volume;
      const double growth = volume.growth(loaded);
      const double by_key = (derivatives[k][place] - values[place] * volume.growth_rate(source, *keys[k])) / growth;
      const double derivative = by_key * key_rate / coordinates_[n].rate_at(values[place] / growth);
      jacobian_(n, k) = std::abs(derivative) > least_effect ? derivative : 0;
    }
  }
  jacobian_at_ = x;
  return jacobian_;
}

}  // namespace microtube
