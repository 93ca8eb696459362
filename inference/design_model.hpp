#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inference/design_variables.hpp"
#include "inference/least_squares.hpp"
#include "refinement/recipe.hpp"
#include "solver/solution/observer.hpp"

namespace microtube {

/// How far a case's results are from their targets, as a function of some of its keys.
class DesignModel final : public LeastSquares {
 public:
  enum class Grids { coarse, as_asked };

  struct Trial {
    Eigen::VectorXd x, residuals;
    Results results;
  };

  struct Interrupted : std::exception {};

  DesignModel(const OpenCase& source, const std::vector<DesignUnknown>& unknowns,
              const std::vector<DesignTarget>& targets, Grids grids, Observer& observer)
      : source_(source), unknowns_(unknowns), targets_(targets), grids_(grids), observer_(observer) {}

  std::optional<Eigen::VectorXd> residuals(const Eigen::VectorXd& x) override;
  Eigen::MatrixXd jacobian(const Eigen::VectorXd& x) override;

  OpenCase case_at(const Eigen::VectorXd& x) const;
  /// The trial that came closest, unless none had a solution.
  const std::optional<Trial>& best() const { return best_; }
  /// Why the latest trial without a solution had none. It is forgotten once the search has left that place behind.
  const std::string& fault() const { return fault_; }

 private:
  Results solve_at(const Eigen::VectorXd& x, const Case& problem) const;
  Eigen::VectorXd residuals_of(const Results& results, const LoadedCase& loaded);

  const OpenCase& source_;
  const std::vector<DesignUnknown>& unknowns_;
  const std::vector<DesignTarget>& targets_;
  Grids grids_;
  Observer& observer_;
  std::vector<Coordinate> coordinates_;  ///< Of the targets.
  std::optional<Trial> best_;
  std::string fault_;
  Eigen::VectorXd fault_at_, jacobian_at_;
  Eigen::MatrixXd jacobian_;
};

}  // namespace microtube
