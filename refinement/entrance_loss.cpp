#include "refinement/entrance_loss.hpp"

#include <cmath>

#include "microtube/error.hpp"
#include "solver/solve.hpp"

namespace microtube {

std::optional<double> find_entrance_loss(const Extrapolated& with_mouth, Observer& observer) {
  // In a shorter hole, the flow is still separated at the exit, and the entrance has no loss of its own.
  constexpr double least_diameters = 2;
  Case plain = with_mouth.output.problem();
  if (plain.jet && plain.geometry.length < least_diameters * plain.geometry.hydraulic_diameter()) return std::nullopt;
  plain.outlet_reservoir = plain.jet.has_value();
  const Solution* finest = &with_mouth.output;
  for (const Solution& other : with_mouth.extrapolation.others) {
    if (other.size.nr > finest->size.nr) finest = &other;
  }
  const AxialResults real = axial_results(*finest);
  plain.inlet.mouth.reset();
  plain.inlet.drive = Drive::mass_flow;
  plain.inlet.demand = real.inlet.mass_flow;
  // The loss is a small difference of two large pressure drops, whose discretisation errors cancel on similar grids.
  plain.grid = finest->size;
  plain.solver.extrapolates = false;
  try {
    ProgressOnly quiet(observer);
    const Solution solution = solve(plain, quiet);
    if (!solution.converged()) return std::nullopt;
    const AxialResults ideal = axial_results(solution);
    return (real.stagnation_pressure - ideal.stagnation_pressure) /
           (ideal.inlet.density * std::pow(ideal.inlet.velocity, 2) / 2);
  } catch (const InputError&) {
    // Without its mouth the tube may choke at the inlet, which says nothing about the case itself.
    return std::nullopt;
  }
}

}  // namespace microtube
