#pragma once

#include <array>
#include <memory>

#include "solver/assembly/equations.hpp"
#include "solver/linear/gmres.hpp"
#include "solver/linear/marching_lu.hpp"
#include "solver/numerics/newton_options.hpp"

namespace microtube {

/// The Jacobian that GMRES uses. `frozen_strain` omits the dependence of the closure's transport properties on
/// gradients, and that of its sources on the curvature of the velocity profile.
enum class Jacobian { exact, frozen_strain };

/// The linear system of one implicit step, (pseudo-time term + Jacobian) correction = residual.
///
/// GMRES multiplies by the exact Jacobian without storing it. MarchingLU preconditions from the left, so the norm that
/// GMRES reduces is close to the error itself. The inlet and outlet unknowns are eliminated by a 2 × 2 Schur
/// complement.
class NewtonSystem {
 public:
  explicit NewtonSystem(Equations& equations);

  /// Sets the pseudo-time term for the equations' present state, whose `residual` this is.
  void set_pseudo_time(const Field& residual, double courant, const NewtonOptions& options = {},
                       const Field* last_update = nullptr);

  /// Builds the preconditioner at the equations' present state. It serves for nearby states too.
  void factor(bool exactly = false);
  /// Whether some columns were factored together, so that the entrance cannot be renewed alone.
  bool has_blocks() const { return has_blocks_; }

  /// Rebuilds the preconditioner for the first `columns` only, since the entrance goes on changing after the rest has
  /// converged.
  void refactor(int columns);

  /// Leaves the solution in `correction()`. `tolerance` is as for Gmres.
  Gmres::Outcome solve(const Field& residual, const std::function<double(double)>& tolerance,
                       Jacobian jacobian = Jacobian::exact);

  const Field& correction() const { return equations_.frame().direction; }
  const Field& change_scales() const { return scales_; }

 private:
  /// Fills `x` column by column with `right_side`, and solves for the cells with the two end unknowns fixed.
  /// `upcoming(column)` gives the memory to fetch while that column is solved.
  void solve_cells(Field& x, auto scout, auto upcoming, auto right_side);
  void solve_ends(Field& x, double inlet_side, double outlet_side) const;
  void factor_column(int i, int thread);
  void sweep_back(Field& x);
  void find_outlet_response();
  void linearise_ends();
  void multiply_and_precondition(Jacobian jacobian);

  Equations& equations_;
  std::unique_ptr<MarchingLU> lu_;
  std::vector<ColumnWorkspace> workspaces_;
  bool has_blocks_ = false;
  Gmres gmres_;
  Field diagonal_, scales_, product_;
  EndEquation inlet_equation_, outlet_equation_;
  Field inlet_response_, outlet_response_;  ///< The response of all unknowns to a unit change of an end unknown.
  std::array<double, 4> ends_inverse_{};
};

}  // namespace microtube
