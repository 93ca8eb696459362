#pragma once

#include <functional>

#include "solver/assembly/equations.hpp"
#include "solver/linear/line_solver.hpp"
#include "solver/numerics/tridiagonal.hpp"

namespace microtube {

/// Solves the nonlinear equations of one column for its own unknowns, to a few per cent.
///
/// It uses Newton's method where that converges. If the Newton step would be far too large, segregated steps on the
/// mean flow, ψ and k, which cannot overshoot, first bring the column nearer to its solution.
class ColumnSolver {
 public:
  /// `follow(i)` is called after each change of column i. It must refresh the column, and copy all variables but the
  /// pressure to the next one.
  ColumnSolver(Equations& equations, std::function<void(int)> follow);

  /// A column that cannot be solved is left as it was.
  void solve(int i);

 private:
  static constexpr double newton_courant = 1e6;

  void take_back(int i);
  bool converges_with_segregated_help(int i);
  bool converges_in_pseudo_time(int i);
  bool converges_by_last_factors(int i);
  bool converges_by_newton(int i);
  double solve_and_measure(int i);
  void take_segregated_step(int i);
  /// Returns the correction's largest relative size.
  double find_newton_correction(int i, bool turbulence_frozen, double courant = newton_courant);
  void find_patankar_correction(int i, Variable variable);
  void advance(int i, double fraction);

  Equations& equations_;
  std::function<void(int)> follow_;
  ColumnWorkspace work_;
  LineSolver line_;
  Tridiagonal matrix_;
  Field correction_, diagonal_, scales_, start_;
  int reuses_left_ = 0;
};

}  // namespace microtube
