#pragma once

#include "inference/fit.hpp"
#include "inference/least_squares.hpp"
#include "refinement/recipe.hpp"

namespace microtube {

/// The solutions for all rows of a table, as a function of some keys. Rows are solved in parallel, each from its last
/// solution and on a grid of fixed size.
class RigModel final : public LeastSquares {
 public:
  struct Unknown {
    const Key* key = nullptr;
    double scale = 1;  ///< The optimiser sees the value over this.
  };

  /// The last point that was linearised, which is the best.
  struct Linearisation {
    Eigen::VectorXd x;
    Eigen::MatrixXd jacobian;
    std::vector<Fit::Residual> residuals;
    Eigen::MatrixXd by_biases;          ///< What each bias adds to the weighted residuals.
    std::vector<std::string> warnings;  ///< Of the solutions; the first of each kind.
  };

  struct Interrupted : std::exception {};

  RigModel(OpenCase source, const FitData& data, std::vector<Unknown> unknowns, FitProgress progress);

  /// Drops the rows that have no solution at `x`, and says why for each.
  std::vector<std::string> start_at(const Eigen::VectorXd& x);
  std::size_t count_measurements() const;
  /// Lets the next trial choose the grids anew. Returns false if the case gives its own.
  bool forget_grids();

  std::optional<Eigen::VectorXd> residuals(const Eigen::VectorXd& x) override;
  Eigen::MatrixXd jacobian(const Eigen::VectorXd& x) override;

  const Linearisation& best() const { return best_; }
  OpenCase with_unknowns(OpenCase source, const Eigen::VectorXd& x) const;

 private:
  struct Row {
    FitData::Row data;
    Recipe solved;                ///< Empty before the first solution, which chooses the grids.
    std::vector<double> values;   ///< Of `smooth_results()`.
    std::vector<double> growths;  ///< Of each measurement's value in SI, if it is a flow by volume.
    std::vector<std::string> warnings;
    std::string fault;  ///< Why the latest trial gave no solution.
  };

  void solve_row(Row& row, const Eigen::VectorXd& x) const;
  void for_rows(const std::function<void(Row&, int)>& work);
  std::vector<Fit::Residual> list_residuals() const;
  Eigen::RowVectorXd effects_of_biases(const FitData::Measurement& measurement,
                                       const std::vector<std::vector<double>>& derivatives) const;

  OpenCase source_;
  std::vector<Unknown> unknowns_;
  std::vector<FitData::Bias> biases_;
  FitProgress progress_;
  std::vector<Row> rows_;
  Eigen::VectorXd solved_at_;
  int trials_ = 0;
  Linearisation best_;
};

}  // namespace microtube
