#pragma once

#include "solver/linear/newton_system.hpp"
#include "solver/march/marcher.hpp"

namespace microtube {

/// The pseudo-transient Newton method: implicit steps whose Courant number grows until they are Newton's.
/// NewtonOptions holds its parameters, and defines the measures of a step.
class ImplicitMarcher final : public Marcher {
 public:
  /// The linear systems are solved no more accurately than `tolerance` requires.
  ImplicitMarcher(Equations& equations, MarcherState& state, double tolerance);

  void step() override;
  void refine_temperature() override { refining_ = true; }
  bool is_stuck() const override { return state_.step_size < options_.courant_of_failure; }
  int column_of_largest_correction() const override;

 private:
  struct StepSize {
    double peak = 0;
    double peak_past_entrance = 0;
    double bulk_change = 0;
    double fraction = 1;    ///< How much of the correction to try first.
    double admissible = 1;  ///< The fraction that keeps every cell within its limits.
  };

  Gmres::Outcome find_correction();
  double linear_tolerance(double error) const;
  StepSize measure_correction();
  /// Returns how many times the step was shortened, or nothing if no length was accepted.
  std::optional<int> search_line(const StepSize& size);
  /// The share of the last update that the correction would undo.
  double reversal() const;
  void prepare_to_retake();
  void limit_update(double fraction);
  void apply(double fraction);
  void move_to_fine_temperature(int i);
  void adapt_courant(const StepSize& size, std::optional<int> backtracks);
  bool needed_few_iterations(const Gmres::Outcome& linear) const;
  void renew_factors(const StepSize& size, const Gmres::Outcome& linear);
  int entrance_columns() const { return system_.has_blocks() ? 0 : equations_.mesh().nx() / 6; }

  NewtonOptions options_;
  double tolerance_;
  bool refining_ = false;
  NewtonSystem system_;
  Field update_;  ///< The part of the correction that is being tried, after its limits.
  std::vector<double> column_peaks_;
  bool has_retaken_ = false;
  double fresh_iterations_per_digit_ = 0;  ///< Of GMRES, in the first solve with the present factors.
};

}  // namespace microtube
