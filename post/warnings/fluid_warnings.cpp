#include "post/warnings/fluid_warnings.hpp"

#include <fmt/format.h>

#include "fluid/caveat.hpp"
#include "fluid/supersaturation.hpp"

namespace microtube {
namespace {

std::optional<std::string> supersaturation_warning(const Solution& solution) {
  const Mesh& mesh = solution.mesh;
  const Fluid& fluid = *solution.problem().fluid;
  std::optional<double> first;
  double most = 0;
  ThermodynamicState furthest;
  for (int i = mesh.inlet(); i < mesh.exit(); ++i) {
    for (int j = 1; j <= mesh.nr(i); ++j) {
      const ThermodynamicState state{solution.p(i, j), solution.T(i, j)};
      // One look at the line tells whether this state beats the record, and only then is its distance sought.
      if (!is_supersaturated(fluid, {state.pressure, state.temperature + most})) continue;
      if (!first) first = mesh.station(i).x;
      most = supercooling(fluid, state);
      furthest = state;
    }
  }
  if (!first) return std::nullopt;
  return fmt::format(
      "the gas is supersaturated from x = {:.4g} m, by up to {:.3g} K below its saturation or frost line, at {:.4g} K "
      "and {:.4g} Pa; the mass flow holds, as the throat is choked, but if the gas condenses, its latent heat changes "
      "the thrust and the flow from there on",
      *first, most, furthest.temperature, furthest.pressure);
}

std::optional<std::string> cold_gas_warning(const Solution& solution) {
  const Mesh& mesh = solution.mesh;
  const Case& problem = solution.problem();
  for (int i = mesh.inlet(); i < mesh.exit(); ++i) {
    int coldest = 1;
    for (int j = 2; j <= mesh.nr(i); ++j) coldest = solution.T(i, j) < solution.T(i, coldest) ? j : coldest;
    const ThermodynamicState state{solution.p(i, coldest), solution.T(i, coldest)};
    if (!is_overcooled(*problem.fluid, state, problem.inlet.stagnation_temperature)) continue;
    return fmt::format(
        "from x = {:.4g} m the gas is colder than the range of its properties, which ends near {:.3g} K, and is taken "
        "as nearly ideal; the mass flow holds, as the throat is choked",
        mesh.station(i).x, state.temperature);
  }
  return std::nullopt;
}

std::optional<std::string> expansion_warning(const Solution& solution) {
  if (!solution.converged() || !solution.mesh.is_curved()) return std::nullopt;
  const auto supersaturated = supersaturation_warning(solution);
  return supersaturated ? supersaturated : cold_gas_warning(solution);
}

std::optional<std::string> first_caveat(const Fluid& fluid, const AxialResults& axial) {
  // The state changes slowly along the tube, and the full formulation is costly.
  const std::size_t stride = axial.cells.size() / 16 + 1;
  for (std::size_t n = 0; n < axial.cells.size(); n += stride) {
    if (auto caveat = accuracy_caveat(fluid, {axial.cells[n].p, axial.cells[n].T_bulk})) return caveat;
  }
  return accuracy_caveat(fluid, {axial.outlet.p, axial.outlet.T_bulk});
}

}  // namespace

std::vector<std::string> fluid_warnings(const Solution& solution, const AxialResults& axial) {
  std::vector<std::string> warnings;
  for (const auto& warning : {expansion_warning(solution), first_caveat(*solution.problem().fluid, axial)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace microtube
