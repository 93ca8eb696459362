#pragma once

#include "solver/model/model.hpp"
#include "turbulence/catalogue.hpp"

namespace microtube {

/// Textbook laws of friction and heat transfer, for the estimate alone.
class DuctLaws {
 public:
  DuctLaws(const Model& model, const ClosureInfo& closure)
      : model_(model), geometry_(model.problem().geometry), closure_(closure) {}

  /// 64/Re, about 96/Re in an annulus, or Haaland's law.
  double developed_friction(double Re) const;
  /// The pressure lost up to x beyond developed friction, in dynamic pressures. The laminar form is Shah's (1978).
  double entrance_loss(double x, double Re) const;
  double film_coefficient(double x, double Re, const Properties& fluid) const;

 private:
  /// Blends the laminar and the turbulent value by the intermittency.
  double blend(double Re, auto laminar, auto turbulent) const;

  const Model& model_;
  const Geometry& geometry_;
  const ClosureInfo& closure_;
};

}  // namespace microtube
