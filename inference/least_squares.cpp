#include "inference/least_squares.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <unsupported/Eigen/NonLinearOptimization>
#include <utility>
#include <vector>

namespace microtube {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// MINPACK's Levenberg-Marquardt method knows no bounds. So trial points are projected onto them, and it starts anew
/// on the other unknowns whenever one comes to rest on a bound or leaves it.
class ActiveSet {
 public:
  ActiveSet(LeastSquares& problem, VectorXd x, const VectorXd& lowest, const VectorXd& highest, double least_step)
      : problem_(problem), lowest_(lowest), highest_(highest), least_step_(least_step) {
    move_to(std::move(x));
  }

  bool minimise() {
    constexpr int most_steps = 60;
    for (int steps = 0; gain_left() > 1e-3;) {
      Eigen::LevenbergMarquardt<ActiveSet> method(*this);
      method.parameters.xtol = 1e-6;
      const std::vector<int> free = free_;
      VectorXd y = x_(free);
      method.minimizeInit(y);
      for (bool running = true; running && free_ == free && x_(free) == y && gain_left() > 1e-3;) {
        running = method.minimizeOneStep(y) == Eigen::LevenbergMarquardtSpace::Running;
        if (expand(y) == x_ || ++steps > most_steps) return gain_left() < 0.1;
        move_to(expand(y));
      }
    }
    return true;
  }

  // What Eigen's method calls.
  Eigen::Index values() const { return residuals_.size(); }
  int operator()(const VectorXd& y, VectorXd& residuals) {
    residuals = problem_.residuals(expand(y)).value_or(VectorXd::Constant(values(), 100 * residuals_.norm()));
    return 0;
  }
  int df(const VectorXd& /*y*/, MatrixXd& jacobian) const {
    jacobian = jacobian_(Eigen::indexing::all, free_);
    return 0;
  }

 private:
  VectorXd expand(const VectorXd& y) const {
    VectorXd x = x_;
    x(free_) = y;
    return x.cwiseMax(lowest_).cwiseMin(highest_);
  }

  void move_to(VectorXd x) {
    x_ = std::move(x);
    residuals_ = problem_.residuals(x_).value_or(residuals_);
    jacobian_ = problem_.jacobian(x_);
    const VectorXd slope = jacobian_.transpose() * residuals_;
    free_.clear();
    for (int n = 0; n < x_.size(); ++n) {
      if (slope[n] != 0 && x_[n] != (slope[n] > 0 ? lowest_ : highest_)[n]) free_.push_back(n);
    }
  }

  /// The square of the Gauss-Newton step in standard errors, or nothing if that step is negligible anyway.
  double gain_left() const {
    if (free_.empty()) return 0;
    const MatrixXd jacobian = jacobian_(Eigen::indexing::all, free_);
    const VectorXd step = Covariance(jacobian).matrix * (jacobian.transpose() * residuals_);
    return step.norm() < least_step_
               ? 0
               : (jacobian * step).squaredNorm() / residuals_.squaredNorm() * static_cast<double>(values());
  }

  LeastSquares& problem_;
  const VectorXd& lowest_;
  const VectorXd& highest_;
  double least_step_;
  VectorXd x_, residuals_;
  MatrixXd jacobian_;
  std::vector<int> free_;
};

}  // namespace

bool minimise(LeastSquares& problem, VectorXd x, const VectorXd& lowest, const VectorXd& highest, double least_step) {
  return ActiveSet(problem, std::move(x), lowest, highest, least_step).minimise();
}

Covariance::Covariance(const MatrixXd& jacobian) {
  constexpr double least_eigenvalue = 1e-7;  // The derivatives have about four digits.
  const VectorXd per_length = jacobian.colwise().norm().cwiseMax(1e-100).cwiseInverse();
  const MatrixXd unit_columns = jacobian * per_length.asDiagonal();
  const Eigen::SelfAdjointEigenSolver<MatrixXd> modes(unit_columns.transpose() * unit_columns);
  const auto with_weights = [&](const VectorXd& weights) -> MatrixXd {
    return modes.eigenvectors() * weights.asDiagonal() * modes.eigenvectors().transpose();
  };
  const Eigen::ArrayXd inverse = modes.eigenvalues().cwiseMax(least_eigenvalue).cwiseInverse();
  const Eigen::ArrayXd unseen = (modes.eigenvalues().array() < least_eigenvalue).cast<double>();
  matrix = per_length.asDiagonal() * with_weights((1 - unseen) * inverse) * per_length.asDiagonal();
  undetermined = with_weights(unseen).diagonal().array() > 1e-4;
  correlations = with_weights(inverse);
  const VectorXd per_spread = correlations.diagonal().cwiseSqrt().cwiseInverse();
  correlations = per_spread.asDiagonal() * correlations * per_spread.asDiagonal();
}

}  // namespace microtube
