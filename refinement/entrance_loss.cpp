#include "refinement/entrance_loss.hpp"

#include <cmath>

#include "microtube/error.hpp"
#include "solver/solve.hpp"

namespace microtube {

std::optional<double> find_entrance_loss(const Extrapolated& with_mouth, Observer& observer) {
  const Solution* finest = &with_mouth.shown;
  for (const Solution& other : with_mouth.extrapolation.others) {
    if (other.size.nr > finest->size.nr) finest = &other;
  }
  const AxialResults real = axial_results(*finest);
  Case plain = with_mouth.shown.problem();
  plain.inlet.mouth.reset();
  plain.inlet.drive = Drive::mass_flow;
  plain.inlet.demand = real.inlet.mass_flow;
  // The loss is a small difference of two large ones, whose errors cancel if their grids are alike.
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
