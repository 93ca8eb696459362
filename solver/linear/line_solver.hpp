#pragma once

#include <bitset>
#include <vector>

#include "solver/numerics/prefetch.hpp"
#include "solver/stencil/column_jacobian.hpp"

namespace microtube {

using VariableSet = std::bitset<most_variables>;

/// What one thread needs to linearise, factor and solve columns.
struct ColumnWorkspace {
  ColumnWorkspace(int variables, int rings) : jacobian(variables, rings) {}

  ColumnJacobian jacobian;
  std::vector<double> scratch;
  std::vector<double> responses;  ///< Several columns of right-hand sides.
};

/// Solves the equations of one column for its own unknowns: a block-tridiagonal system along the radius, where all the
/// stiffness lies. The factors are computed in double precision and kept in single, which halves the memory traffic.
class [[gnu::visibility("default")]] LineSolver {
 public:
  LineSolver(int variables, int rings);

  /// Factors `work.jacobian` plus the diagonal `shift`. The `lumped` variables are assumed to have the same correction
  /// in this column and the next. For the others, the correction in the next column is assumed to be zero.
  void factor(ColumnWorkspace & work, const double* shift, VariableSet lumped);

  /// Solves in place for `count` consecutive columns of right-hand sides.
  void solve(double* columns, int count, std::vector<double>& scratch) const;
  /// Solves for one right-hand side, and prefetches the memory in `upcoming` meanwhile.
  void solve(double* column, std::vector<double>& scratch, Prefetcher upcoming) const;

 private:
  int variables_, rings_;
  LargeArray<float> factors_;
};

}  // namespace microtube
