#pragma once

#include <optional>

#include "solver/linear/newton_system.hpp"
#include "solver/solution/solution.hpp"

namespace microtube {

/// The steady solutions of cases very near a converged one, to first order, from one factorisation: the change of the
/// case changes the residual, and one Newton step takes that out.
class LinearResponse {
 public:
  /// `model` and `converged` must outlive this object.
  LinearResponse(const Model& model, const Checkpoint& converged, const GridSize& size);

  /// The height of the first ring depends on the one-dimensional estimate, which is too noisy for a small finite
  /// difference. Its trend is therefore taken from `farther`, if given: a case that is perturbed `reach` times as far
  /// in the same direction. Returns nothing if the grid of `nearby` has another topology. Throws InputError if the step
  /// cannot be solved.
  std::optional<Solution> at(const Case& nearby, const std::optional<Case>& farther, double reach);

 private:
  Model model_of(Case problem) const;
  double viscous_length_of(const Model& model) const;
  std::optional<Grid> moved_grid(const Case& nearby, double viscous_length) const;
  void correct(Equations& nearby, double tolerance);

  const Model& model_;
  const Checkpoint& converged_;
  GridSize size_;
  double viscous_length_;
  Equations equations_;
  Field residual_;
  NewtonSystem system_;
};

}  // namespace microtube
