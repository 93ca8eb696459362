#pragma once

#include <Eigen/Core>
#include <optional>

namespace microtube {

/// Residuals of unknowns that are each of order one, between bounds.
class LeastSquares {
 public:
  virtual ~LeastSquares() = default;

  /// Nothing where the model has no solution. Both may be asked twice in a row at one point.
  virtual std::optional<Eigen::VectorXd> residuals(const Eigen::VectorXd& x) = 0;
  /// Asked only at the start and at points that are better than all before.
  virtual Eigen::MatrixXd jacobian(const Eigen::VectorXd& x) = 0;
};

/// Returns whether it found a minimum. That is the point of the last Jacobian. It stops once the next step would be
/// shorter than `least_step`.
bool minimise(LeastSquares& problem, Eigen::VectorXd x, const Eigen::VectorXd& lowest, const Eigen::VectorXd& highest,
              double least_step = 1e-5);

/// (JᵀJ)⁻¹. Directions that J shows no better than its own rounding are left out.
struct Covariance {
  explicit Covariance(const Eigen::MatrixXd& jacobian);

  Eigen::MatrixXd matrix;
  Eigen::MatrixXd correlations;            ///< ±1 between unknowns that share such a direction.
  Eigen::Array<bool, -1, 1> undetermined;  ///< Whether an unknown has a part in one.
};

}  // namespace microtube
