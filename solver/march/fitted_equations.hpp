#pragma once

#include <memory>

#include "solver/assembly/equations.hpp"

namespace microtube {

/// Equations that own their model, so that its fluid can be fitted anew when the state outgrows it.
class FittedEquations {
 public:
  FittedEquations(std::shared_ptr<const Model> model, const ClosureInfo& closure, const Scales& scales,
                  const Grid& grid);

  /// References to the equations do not survive a `refit`.
  Equations& operator*() const { return *equations_; }
  Equations* operator->() const { return equations_.get(); }
  const std::shared_ptr<const Model>& model() const { return model_; }

  bool outgrew_fit() const;
  /// Fits the fluid again, over a range that includes the present state.
  void refit();

 private:
  std::shared_ptr<const Model> model_;
  std::unique_ptr<Equations> equations_;
};

}  // namespace microtube
