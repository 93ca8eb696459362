#pragma once

#include <cmath>
#include <memory>
#include <numbers>
#include <optional>

#include "solver/case/case.hpp"
#include "solver/model/surroundings.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube {

/// Maxwell's mean free path, μ √(πRT/2) / p.
inline double mean_free_path(double viscosity, double density, double pressure) {
  return viscosity * std::sqrt(std::numbers::pi / 2 / (density * pressure));
}

/// A case with its materials fitted to the range of states that it visits. The datum is the back pressure and T_stg.
class Model {
 public:
  Model(Case problem, const StateRange& range);

  const Case& problem() const { return problem_; }
  const StateRange& range() const { return range_; }
  const ThermodynamicState& datum() const { return range_.datum; }
  const FluidFit& fluid() const { return *fluid_; }
  /// Whether c_p varies so much, as near a critical point, that Newton's method needs its slope.
  bool has_steep_cp() const { return steep_cp_; }
  const Transition& transition() const { return transition_; }

  /// The condition on the stretch of the heated surface from `span.from` to `span.to`, at this excess temperature.
  SurfaceLoad wall_load(const Span& span, double excess_temperature) const;
  /// The same on a column of a mesh.
  SurfaceLoad wall_load(const Mesh& mesh, int i, double excess_temperature) const;
  SurfaceLoad rod_load(const Span& span) const { return heater_load(problem_.rod, span); }

  /// The slip law of a long tube. RarefiedGas corrects it for the ends.
  SlipLaw slip_law() const;
  /// With kinetic slip, the tube's free-molecular conductance over that by the long tube's law.
  double molecular_end_factor() const { return molecular_end_factor_; }
  /// The temperature-jump length over the mean free path; zero without slip.
  double jump_coefficient() const;

  /// The mean Mach number at which the exit stops feeling the back pressure, for this ρu at the inlet.
  double choking_mach(double mass_flux) const;

 private:
  SurfaceLoad heater_load(const Heating& heating, const Span& span) const;

  Case problem_;
  StateRange range_;
  Transition transition_;
  std::unique_ptr<FluidFit> fluid_;
  bool steep_cp_;
  double molecular_end_factor_;
  std::optional<HeatLoss> loss_;
};

}  // namespace microtube
