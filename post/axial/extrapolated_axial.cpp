#include "post/axial/extrapolated_axial.hpp"

namespace microtube {
namespace {

void add_difference(double weight, const Section& fine, const Section& coarse, Section& sum) {
  for_each_measure([weight](double& total, double a, double b) { total += weight * (a - b); }, sum, fine, coarse);
}

void add_difference(double weight, const Balance& fine, const Balance& coarse, Balance& sum) {
  using B = Balance;
  for (const auto member : {&B::mass_in, &B::mass_out, &B::enthalpy_in, &B::enthalpy_out, &B::heat_to_fluid,
                            &B::heat_supplied, &B::heating_omitted, &B::work_of_gravity})
    sum.*member += weight * (fine.*member - coarse.*member);
}

/// The difference is taken on the coarser columns, as means over their length, and then spread over ours.
void add_to_cells(double weight, const AxialResults& fine, const AxialResults& coarse, const auto& fine_in_coarse,
                  const auto& coarse_in_ours, std::vector<Section>& cells) {
  for (std::size_t n = 0; n < cells.size(); ++n) {
    for (const Overlap& outer : coarse_in_ours[n]) {
      for (const Overlap& inner : fine_in_coarse[outer.column - 1]) {
        add_difference(weight * outer.share * inner.share, fine.cells[inner.column - 1], coarse.cells[outer.column - 1],
                       cells[n]);
      }
    }
  }
}

/// What the case prescribes on a surface has no error.
void keep_given(const Solution& output, const AxialResults& own, AxialResults& results) {
  const bool solid = output.mesh.has_solid();
  for (std::size_t n = 0; n < own.cells.size(); ++n) {
    Section& s = results.cells[n];
    const Section& given = own.cells[n];
    const int i = given.column;
    if (const SurfaceLoad load = output.wall_load(i); load.held) {
      solid ? s.T_outer = given.T_outer : s.bore.temperature = given.bore.temperature;
    } else if (load.heat_flux_per_temperature == 0) {
      solid ? s.q_outer = given.q_outer : s.bore.heat_flux = given.bore.heat_flux;
    }
    output.rod_load(i).held ? s.rod.temperature = given.rod.temperature : s.rod.heat_flux = given.rod.heat_flux;
  }
}

void follow_transition(const Solution& output, AxialResults& results) {
  if (!output.closure().intermittent) return;
  for (Section& s : results.cells) s.turbulent_fraction = output.model->transition().fraction(s.regime_reynolds);
}

}  // namespace

AxialResults extrapolated_axial(const Solution& output, const Extrapolation& extrapolation) {
  if (extrapolation.differences.empty()) return axial_results(output);
  std::vector<AxialResults> on_grid{axial_results(output)};
  for (const Solution& other : extrapolation.others) on_grid.push_back(axial_results(other));

  AxialResults results = on_grid.front();
  const auto grid = [&](std::size_t n) { return extrapolation.on_grid(n, output).mesh.grid().tube_faces(); };
  for (const GridDifference& difference : extrapolation.differences) {
    const AxialResults& fine = on_grid[difference.fine];
    const AxialResults& coarse = on_grid[difference.coarse];
    const double weight = difference.weight;
    for (const auto place : {&AxialResults::inlet, &AxialResults::middle, &AxialResults::outlet})
      add_difference(weight, fine.*place, coarse.*place, results.*place);
    add_difference(weight, fine.balance, coarse.balance, results.balance);
    results.stagnation_pressure += weight * (fine.stagnation_pressure - coarse.stagnation_pressure);
    add_to_cells(weight, fine, coarse, overlaps(grid(difference.coarse), grid(difference.fine)),
                 overlaps(grid(0), grid(difference.coarse)), results.cells);
  }
  keep_given(output, on_grid.front(), results);
  follow_transition(output, results);
  form_ratios(output, results);
  return results;
}

}  // namespace microtube
