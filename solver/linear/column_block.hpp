#pragma once

#include "solver/linear/multifrontal_lu.hpp"
#include "solver/linear/upstream_modes.hpp"

namespace microtube::kernels {

/// Columns that are solved together, as LineSolver solves one.
class ColumnBlock {
 public:
  ColumnBlock(const UpstreamModes::Block& extent, int variables, int rings)
      : extent_(extent), matrix_(extent.size(), variables, rings) {}

  const UpstreamModes::Block& extent() const { return extent_; }
  int first() const { return extent_.first; }
  int last() const { return extent_.last; }

  /// Stores one column's equations, and may be called from any thread. The arguments are those of `BlockMatrix::take`.
  void take(int i, const ColumnJacobian& jacobian, const double* shift, VariableSet lumped) {
    matrix_.take(i - first(), jacobian, shift, lumped);
  }

  void factor(int threads) { factors_.factor(matrix_, threads); }

  /// In place, on the block's columns of a field, or on several `sets` of them.
  void solve(double* columns, int sets = 1) { factors_.solve(columns, sets); }

 private:
  UpstreamModes::Block extent_;
  BlockMatrix matrix_;
  MultifrontalLU factors_;
};

}  // namespace microtube::kernels
