#include "solver/solution/solution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "microtube/error.hpp"
#include "solver/assembly/regime.hpp"
#include "solver/grid/parallel.hpp"

namespace microtube {

Field measure_all_flows(const Equations& equations) {
  const Mesh& mesh = equations.mesh();
  Field flows(mesh.columns(), static_cast<int>(Flow::count), mesh.rings());
  for_columns(flows, [&](int i, int /*thread*/) {
    if (i < mesh.outlet()) equations.operators().measure_flows(equations.frame(), i, flows.column(i));
  });
  return flows;
}

Balance sum_boundary_fluxes(const Equations& equations, const Field& flows) {
  const Mesh& mesh = equations.mesh();
  const auto flow = [&](Flow f, int i, int j) { return 2 * std::numbers::pi * flows(i, static_cast<int>(f), j); };
  const int last = mesh.exit() - 1;
  Balance sum;
  double exchanged = 0;
  const auto supply = [&](double heat) {
    sum.heat_supplied += heat;
    exchanged += std::abs(heat);
  };
  for (int j = 1; j < mesh.rings(); ++j) {
    const auto enthalpy_flow = [&](int i) {
      return flow(Flow::axial_mass, i, j) * flows(i, static_cast<int>(Flow::axial_enthalpy), j);
    };
    sum.mass_in += flow(Flow::axial_mass, 0, j);
    sum.mass_out += flow(Flow::axial_mass, last, j);
    sum.enthalpy_in += enthalpy_flow(0);
    sum.enthalpy_out += enthalpy_flow(last);
    exchanged +=
        std::abs(flow(Flow::axial_mass, last, j)) * std::pow(equations.state()(last, axial_velocity, j), 2) / 2;
    if (j > mesh.east_nr(mesh.inlet())) supply(flow(Flow::axial_energy, mesh.inlet(), j));
    // What the fluid itself conducts into a jet leaves with its enthalpy.
    j > mesh.east_nr(last) ? supply(-flow(Flow::axial_energy, last, j))
                           : void(sum.enthalpy_out += flow(Flow::axial_energy, last, j));
  }
  for (int i = 1; i <= last; ++i) {
    double on_face = 0;
    for (int j = mesh.bore(i); j < mesh.rim(i); ++j)
      on_face += mesh.east_nr(i) > mesh.nr(i) ? flow(Flow::axial_energy, i, j) : -flow(Flow::axial_energy, i - 1, j);
    sum.heat_to_fluid += flow(Flow::radial_energy, i, 0) - flow(Flow::radial_energy, i, mesh.nr(i)) + on_face;
    supply(flow(Flow::radial_energy, i, 0));
    supply(mesh.is_walled(i) ? -flow(Flow::radial_energy, i, mesh.outer_surface() - 1)
                             : on_face - flow(Flow::radial_energy, i, mesh.nr(i)));
    if (equations.frame().constants.viscous_dissipation) continue;
    for (int j = 1; j <= mesh.nr(i); ++j) sum.heating_omitted += flow(Flow::viscous_heating, i, j);
  }
  sum.work_of_gravity = equations.frame().constants.gravity * mesh.tube_length() * (sum.mass_in + sum.mass_out) / 2;
  const Scales& scales = equations.scales();
  const double area = equations.model().problem().geometry.flow_area();
  sum.energy_exchanged = exchanged + std::abs(sum.work_of_gravity) + scales.pressure_drop * scales.velocity * area;
  sum.least_mass_flow = (equations.model().problem().inlet.is_closed() ? 1 : 1e-12) * scales.mass_flux * area;
  return sum;
}

Solution make_solution(std::shared_ptr<const Model> model, const Equations& equations, Checkpoint record,
                       double residual) {
  const Mesh& mesh = equations.mesh();
  record.closure = equations.closure().name;
  record.automatic = model->problem().turbulence_model == "auto";
  record.range = model->range();
  record.scales = equations.scales();
  record.jet = model->problem().jet;
  record.grid = mesh.grid();
  record.state = equations.state();
  if (const Field& fine = equations.frame().fine_temperature;
      std::ranges::any_of(fine.all(), [](double T) { return T != 0; }))
    record.fine_temperature = fine;
  Solution solution{.model = std::move(model),
                    .checkpoint = std::move(record),
                    .mesh = mesh,
                    .properties = equations.frame().properties,
                    .flows = measure_all_flows(equations),
                    .epsilon = {mesh.columns(), 1, mesh.rings()},
                    .regimes = equations.frame().regimes,
                    .inlet = equations.inlet().state(),
                    .exit = equations.outlet().state(equations.frame()),
                    .residual = residual};
  solution.balance = sum_boundary_fluxes(equations, solution.flows);
  for (int i = 1; i <= mesh.nx(); ++i) {
    if (mesh.in_mouth(i) || mesh.is_plane(i)) continue;
    equations.operators().dissipation(equations.frame(), i, solution.epsilon.column(i));
    if (mesh.in_jet(i)) continue;
    solution.largest_reynolds =
        std::max(solution.largest_reynolds, regime_of(equations.model(), equations.frame(), i).reynolds);
  }
  return solution;
}

void check_consistency(const Checkpoint& checkpoint) {
  const Grid& grid = checkpoint.grid;
  if (!is_consistent(grid)) throw InputError("its grid is inconsistent");
  const auto fits = [&](const Field& field) {
    return field.columns() == grid.nx() + 2 && field.rows() == count_variables(closure_named(checkpoint.closure)) &&
           field.rings() == Mesh::count_rings(grid) &&
           std::ranges::all_of(field.all(), [](double x) { return std::isfinite(x); });
  };
  const auto& entrance_at = checkpoint.marcher.entrance_factored_at;
  const auto& factored_at = checkpoint.marcher.factored_at;
  if (!fits(checkpoint.state) || (factored_at && !fits(*factored_at)) ||
      (entrance_at && !(factored_at && fits(*entrance_at)))) {
    throw InputError("its stored state does not fit its grid");
  }
}

void take_state(const Checkpoint& checkpoint, Equations& equations) {
  equations.state() = checkpoint.state;
  if (checkpoint.fine_temperature) equations.frame().fine_temperature = *checkpoint.fine_temperature;
  equations.refresh();
}

Solution restore_solution(Case problem, Checkpoint checkpoint) {
  check_consistency(checkpoint);
  problem.jet = checkpoint.jet;
  auto model = std::make_shared<const Model>(std::move(problem), checkpoint.range);
  Equations equations(*model, closure_named(checkpoint.closure), checkpoint.scales, checkpoint.grid);
  take_state(checkpoint, equations);
  if (checkpoint.outcome == Outcome::steady) equations.keep_inlet_profile();
  // The residual is that of the equations which were solved, as a later release may have corrected them.
  Field residual = equations.blank();
  equations.residual(residual);
  const bool is_recorded = !checkpoint.history.empty() && checkpoint.history.back().step == checkpoint.marcher.steps;
  const double largest =
      (is_recorded ? checkpoint.history.back().residual : measure_residual(equations, residual)).largest();
  return make_solution(std::move(model), equations, std::move(checkpoint), largest);
}

}  // namespace microtube
