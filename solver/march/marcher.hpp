#pragma once

#include <cmath>
#include <optional>
#include <utility>

#include "solver/assembly/equations.hpp"
#include "solver/assembly/residual_norm.hpp"
#include "solver/grid/parallel.hpp"
#include "solver/numerics/newton_options.hpp"

namespace microtube {

/// Everything that a marcher remembers besides the state, so that a restart can reproduce the run bit for bit.
struct MarcherState {
  long steps = 0;
  long linear_iterations = 0;
  double time = 0;  ///< Physical. The implicit marcher leaves it at zero.
  /// A Courant number for the implicit marcher, and seconds for SALE. Zero before the first step.
  double step_size = 0;

  /// Set once the modal preconditioner has failed: all the columns are then factored exactly.
  bool factors_exactly = false;
  bool is_damped = false;        ///< Whether the run is the fallback, with `NewtonOptions::damped()`.
  bool took_large_step = false;  ///< If the last step was large, the next uses an approximate Jacobian.

  /// On the way to a steady state, SALE checks its residual at intervals, and permanently halves its time step if that
  /// has not fallen.
  double review_time = 0;
  double review_residual = 0;
  long halvings = 0;

  /// Factorisations are reused. These are the state, the step size and the step at which the present one was made.
  std::optional<Field> factored_at;
  double factored_step_size = 0;
  long factored_step = 0;
  std::optional<Field> entrance_factored_at;  ///< The implicit marcher renews the entrance's part more often.

  NewtonOptions newton_options() const { return is_damped ? NewtonOptions::damped() : NewtonOptions{}; }

  void forget_factorisation() {
    factored_at.reset();
    entrance_factored_at.reset();
  }
};

/// Advances a state in delta form, so the steady state depends on neither the marcher nor its step.
class Marcher {
 public:
  virtual ~Marcher() = default;

  virtual void step() = 0;
  /// Switches to compensated summation for the temperature (see `Frame::fine_temperature`). It is called near
  /// convergence.
  virtual void refine_temperature() {}
  /// Whether even the smallest step fails.
  virtual bool is_stuck() const = 0;
  /// In the last step, relative to the variables' scales. Only the implicit marcher measures that.
  virtual int column_of_largest_correction() const { return 0; }

  /// Of the present state.
  const Field& residual() const { return residual_; }
  const ResidualNorm& norm() const { return norm_; }

 protected:
  Marcher(Equations& equations, MarcherState& state)
      : equations_(equations), state_(state), residual_(equations.blank()), previous_(equations.blank()) {}

  void evaluate() {
    equations_.residual(residual_);
    norm_ = measure_residual(equations_, residual_);
  }

  /// Calls `change` on the state, and undoes it unless the new residual is below `limit`. Returns whether it was kept.
  bool attempt(auto change, double limit = HUGE_VAL) {
    copy_columns(equations_.state(), previous_);
    change();
    equations_.refresh();
    evaluate();
    if (norm_.largest() < limit) return true;
    exchange_state(previous_);
    evaluate();
    return false;
  }

  /// Calls `factor` with the equations at a stored state, if there is one.
  void restore_factorisation(std::optional<Field>& made_at, auto factor) {
    if (!made_at) return;
    exchange_state(*made_at);
    factor();
    exchange_state(*made_at);
  }

  void note_factorisation(double step_size) {
    state_.factored_at = equations_.state();
    state_.factored_step_size = step_size;
    state_.factored_step = state_.steps;
  }

  Equations& equations_;
  MarcherState& state_;
  Field residual_;

 private:
  void exchange_state(Field& other) {
    std::swap(equations_.state(), other);
    equations_.refresh();
  }

  ResidualNorm norm_;
  Field previous_;
};

}  // namespace microtube
