#include "post/summary/comparison.hpp"

#include <cmath>

namespace microtube {

FlowConditions flow_conditions(const Solution& solution, const AxialResults& axial) {
  const Geometry geometry = solution.problem().geometry.at(solution.problem().geometry.length / 2);
  const Wall& wall = solution.problem().wall;
  const Section& middle =
      *std::ranges::lower_bound(axial.cells.begin(), axial.cells.end() - 1, geometry.length / 2, {}, &Section::x);
  const Properties at_wall = solution.model->fluid().at(middle.p, middle.bore.temperature);
  const bool uniform = !wall.outside && wall.heating.value.points.size() == 1;
  const bool held = wall.heating.kind == Heating::Kind::temperature;
  return {.reynolds = middle.Re,
          .prandtl = middle.Pr,
          .diameter = geometry.hydraulic_diameter(),
          .length = geometry.length,
          .rod_ratio = geometry.rod_diameter / geometry.diameter,
          .relative_roughness = geometry.roughness / geometry.hydraulic_diameter(),
          .viscosity_ratio = middle.fluid.viscosity / at_wall.viscosity,
          .prandtl_ratio = middle.Pr / at_wall.prandtl(),
          .heated = solution.balance.heat_to_fluid >= 0,
          .wall = !uniform ? ThermalCondition::unknown
                  : held   ? ThermalCondition::uniform_temperature
                           : ThermalCondition::uniform_flux};
}

std::vector<Prediction> predict_by_correlations(const Solution& solution, const AxialResults& axial) {
  if (solution.problem().geometry.varies()) return {};
  const FlowConditions flow = flow_conditions(solution, axial);
  std::vector<Prediction> predictions;
  for (const Correlation& entry : correlations()) {
    if (entry.validity.admits(flow) && std::isfinite(entry(flow))) predictions.push_back({&entry, entry(flow)});
  }
  return predictions;
}

}  // namespace microtube
