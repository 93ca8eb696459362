#pragma once

#include "solver/linear/newton_system.hpp"
#include "solver/march/marcher.hpp"

namespace microtube {

/// Takes the Lagrangian and rezone phases implicitly, with a step that grows until it is Newton's method.
class ImplicitMarcher final : public Marcher {
 public:
  /// Steps aim no finer than `tolerance` needs.
  ImplicitMarcher(Equations& equations, MarcherState& state, double tolerance);

  void step() override;
  void refine_temperature() override { refining_ = true; }
  bool is_stuck() const override { return state_.step_size < 1e-6; }

 private:
  struct StepSize {
    double change = 0;  ///< The largest relative change that the correction asks for.
    double change_past_entrance = 0;
    double fraction = 1;  ///< How much of it to take.
    double peak = 0;      ///< The largest change still, where a cautious step goes by the broad one.
  };

  int entrance_columns() const { return system_.has_blocks() ? 0 : equations_.mesh().nx() / 6; }
  bool is_cautious() const { return true; }
  bool can_afford_exact() const;
  bool factorisation_still_serves(const StepSize& size, int linear_iterations) const;
  double broad_change() const;
  double linear_tolerance(double error) const;
  StepSize measure_correction() const;
  void apply(double fraction);
  void adapt_courant(const StepSize& size, double residual_fall);

  double tolerance_;
  bool refining_ = false;
  NewtonSystem system_;
};

}  // namespace microtube
