#pragma once

#include <Eigen/SparseCholesky>
#include <vector>

#include "solver/sale/acoustic_cells.hpp"

namespace microtube {

/// The factored Jacobian of the cells' mass defects by their pressures, for one time step.
class PressureMatrix {
 public:
  /// `inlet_profile` is the inlet's velocity over its mean, by ring.
  void factor(const AcousticCells& cells, const std::vector<double>& inlet_profile, double dt);

  /// The fall of pressure that removes these defects.
  Eigen::VectorXd fall_for(const Eigen::VectorXd& defect) const { return cholesky_.solve(defect); }
  /// The fall of pressure for a unit fall of the inlet's mass flux.
  const Eigen::VectorXd& inlet_response() const { return inlet_response_; }

 private:
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> cholesky_;
  Eigen::VectorXd inlet_response_;
};

}  // namespace microtube
