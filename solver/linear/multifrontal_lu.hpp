#pragma once

#include <vector>

#include "solver/linear/block_matrix.hpp"
#include "solver/linear/dissection_tree.hpp"
#include "solver/linear/frontal_matrix.hpp"
#include "solver/linear/responses.hpp"

namespace microtube::kernels {

/// An exact factorisation of a BlockMatrix by the multifrontal method (Duff and Reid, 1983), in the order of nested
/// dissection. It is computed in double precision and kept in single. The threads do not change any result.
class MultifrontalLU {
 public:
  /// An unknown whose row has only a diagonal entry is assumed not to appear in any other row. The elimination order is
  /// reused while the set of such unknowns stays the same.
  void factor(const BlockMatrix& matrix, int threads);

  /// In place, for `sets` right sides, one after the other.
  void solve(double* x, int sets);

 private:
  /// The letters are FrontalMatrix's.
  struct Factors {
    std::vector<int> pivots;
    Responses forward;         ///< -A⁻¹ above -C A⁻¹
    Responses backward;        ///< -A⁻¹ B
    FrontalMatrix matrix;      ///< Until the parent has taken the Schur complement from it.
    std::ptrdiff_t first = 0;  ///< The offset of its unknowns among those of all the fronts.
  };
  /// What one thread needs.
  struct Scratch {
    std::vector<int> slots;  ///< Of each unknown in the present front.
    std::vector<double> own, border;
  };

  void analyse(const BlockMatrix& matrix, std::vector<unsigned char> coupled);
  void equilibrate(const BlockMatrix& matrix);
  FrontalMatrix assemble(int front, const BlockMatrix& matrix, Scratch& scratch);
  void factor_front(int front, const BlockMatrix& matrix, Scratch& scratch);
  void pass_forward(int front, const double* x, int sets, Scratch& scratch);
  void pass_backward(int front, double* x, int sets, Scratch& scratch);
  double* values_of(int front, int sets) { return &values_[factors_[front].first * sets + front * lanes]; }
  /// Calls `work(front, scratch)` for the children before their parents, or the other way round.
  void towards_root(auto work);
  void towards_leaves(auto work);

  int threads_ = 1;
  int margin_ = 0;  ///< Before and after the unknowns, in the column scales and the slots.
  std::vector<unsigned char> coupled_;
  DissectionTree tree_;
  std::vector<Factors> factors_;
  std::vector<double> row_scale_, column_scale_;
  std::vector<std::pair<int, double>> uncoupled_;  ///< Each with the inverse of its diagonal.
  std::vector<Scratch> scratch_;
  LargeArray<double> values_;
};

}  // namespace microtube::kernels
