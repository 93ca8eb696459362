#include "solver/assembly/equations.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "solver/assembly/regime.hpp"
#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

PhysicalConstants constants_of(const Model& model, const ClosureInfo& closure, const Scales& scales,
                               const RarefiedGas& rarefied) {
  const Case& problem = model.problem();
  const double flow_rate = scales.velocity / problem.geometry.hydraulic_diameter();
  const double ambient_k = 1e-7 * scales.velocity * scales.velocity;
  const auto& end = problem.wall.outlet_end_temperature;
  const double T_stg = model.datum().temperature;
  return {.datum_pressure = model.datum().pressure,
          .datum_temperature = T_stg,
          .solid_conductivity = problem.wall.conductivity,
          .roughness = problem.geometry.roughness,
          .turbulent_prandtl = problem.turbulent_prandtl.value_or(closure.turbulent_prandtl),
          .slip = rarefied.slip,
          .jump_coefficient = model.jump_coefficient(),
          .gravity = problem.geometry.gravity,
          .continuum_share = rarefied.continuum_share,
          .shock_sensing = scales.captures_shocks ? rarefied.continuum_share : 0,
          .viscous_dissipation = problem.viscous_dissipation,
          .supersonic_outlet = scales.supersonic_outlet,
          .reservoir_pressure = problem.reservoir_excess(),
          .flow_rate = flow_rate,
          .ambient_k = ambient_k,
          .ambient_scale = closure.scale_from(scales.velocity * scales.velocity, ambient_k * flow_rate),
          .inlet_end_temperature = problem.wall.inlet_end_temperature.value_or(T_stg) - T_stg,
          .outlet_end_temperature = end ? std::optional(*end - T_stg) : std::nullopt};
}

Frame blank_frame(Mesh mesh, int variables, const PhysicalConstants& constants) {
  const int columns = mesh.columns();
  const int rings = mesh.rings();
  return {.mesh = std::move(mesh),
          .constants = constants,
          .state = {columns, variables, rings},
          .fine_temperature = {columns, 1, rings},
          .properties = {columns, property_count, rings},
          .property_derivatives = {columns, derivative_rows(variables), rings},
          .cp_derivative = {columns, 1, rings},
          .inlet_plane = {1, variables, rings},
          .inlet_plane_slope = {1, variables, rings},
          .wall_loads = std::vector<SurfaceLoad>(columns),
          .rod_loads = std::vector<SurfaceLoad>(columns),
          .regimes = std::vector<Regime>(columns),
          .direction = {columns, variables, rings},
          .property_directions = {columns, property_count, rings},
          .regime_directions = std::vector<Regime>(columns, {0, 0})};
}

void evaluate_fluid(const FluidFit& fluid, Frame& frame, int i, const double* T) {
  const auto rows_of = [&](Property property) {
    return PropertyRow{frame.properties.row(i, static_cast<int>(property)),
                       frame.property_derivatives.row(i, derivative_row(property, pressure)),
                       frame.property_derivatives.row(i, derivative_row(property, temperature))};
  };
  fluid.evaluate(frame.state.row(i, pressure), T, frame.mesh.rim(i) + 1,
                 {rows_of(Property::density), rows_of(Property::enthalpy), rows_of(Property::viscosity),
                  rows_of(Property::conductivity)});
}

/// Leaves c_p at a slightly higher temperature in `cp_derivative`.
void evaluate_warmer_cp(const FluidFit& fluid, Frame& frame, int i, double step) {
  double* scratch = frame.cp_derivative.column(i);
  const int count = frame.mesh.rim(i) + 1;
  std::transform(frame.state.row(i, temperature), frame.state.row(i, temperature) + count, scratch,
                 [step](double T) { return T + step; });
  evaluate_fluid(fluid, frame, i, scratch);
  std::copy_n(frame.property_derivatives.row(i, derivative_row(Property::enthalpy, temperature)), count, scratch);
}

void evaluate_fluid(const Model& model, Frame& frame, int i) {
  constexpr double step = 1e-5;
  if (model.has_steep_cp()) evaluate_warmer_cp(model.fluid(), frame, i, step);
  evaluate_fluid(model.fluid(), frame, i, frame.state.row(i, temperature));
  for (int j = 0; model.has_steep_cp() && j <= frame.mesh.rim(i); ++j)
    frame.cp_derivative(i, 0, j) = (frame.cp_derivative(i, 0, j) - frame.cp(i, j)) / step;
}

void scale_diffusivities(double share, Frame& frame, int i) {
  for (const Property property : {Property::viscosity, Property::conductivity}) {
    for (double* row : {frame.properties.row(i, static_cast<int>(property)),
                        frame.property_derivatives.row(i, derivative_row(property, pressure)),
                        frame.property_derivatives.row(i, derivative_row(property, temperature))})
      std::for_each_n(row, frame.mesh.rim(i) + 1, [share](double& value) { value *= share; });
  }
}

// The factor on the viscosity and conductivity in the outlet reservoir of a laminar case. Above `highest_reynolds` the
// solver cannot find a steady laminar jet, and a real jet is turbulent. The viscosity therefore grows with the distance
// from the exit, like an eddy viscosity, and lowers Re to that limit one gap downstream. Slower jets are not affected.
double laminar_jet_thickening(const Model& model, const Scales& scales, const Mesh& mesh, int i) {
  constexpr double highest_reynolds = 2500;
  const int exit = mesh.exit();
  const double reynolds = scales.mass_flux * mesh.flow_area(mesh.inlet()) / mesh.flow_area(exit) *
                          mesh.hydraulic_diameter(exit) / model.fluid().at_excess(0, 0).viscosity;
  const double distance = (mesh.station(i).x - mesh.tube_length()) / mesh.gap(exit);
  return 1 + std::max(reynolds / highest_reynolds - 1, 0.0) * distance;
}

}  // namespace

Equations::Equations(const Model& model, const ClosureInfo& closure, const Scales& scales, const Grid& grid)
    : model_(model),
      closure_(closure),
      scales_(scales),
      rarefied_(RarefiedGas::of(model, scales)),
      operators_(make_operators(closure.name, grid.is_curved())),
      frame_(blank_frame(Mesh(grid, model.problem().wall), count_variables(closure),
                         constants_of(model, closure, scales, rarefied_))),
      inlet_(model, frame_.mesh, closure, scales),
      outlet_(model, scales) {
  if (scales.first_order_jets) frame_.mesh.use_first_order_in_jets();
}

void Equations::refresh_column(int i) {
  evaluate_fluid(model_, frame_, i);
  if (rarefied_.diffusivity_share < 1) scale_diffusivities(rarefied_.diffusivity_share, frame_, i);
  if (!turbulent() && i > mesh().exit())
    scale_diffusivities(laminar_jet_thickening(model_, scales_, mesh(), i), frame_, i);
  if (closure_.intermittent) frame_.regimes[i] = regime_of(model_, frame_, std::min(i, mesh().exit()));
  if (mesh().in_mouth(i)) frame_.regimes[i].fraction = 0;
  operators_->update_properties(frame_, i);
  if (i == 0 || i == mesh().outlet()) return;
  frame_.wall_loads[i] = model_.wall_load(mesh(), i, state()(i, temperature, mesh().loaded_surface(i)));
  if (mesh().in_tube(i)) frame_.rod_loads[i] = model_.rod_load(mesh().span(i));
}

void Equations::refresh() {
  refresh_inlet();
  // The outlet reservoir takes its intermittency from the exit column, so the tube's columns are refreshed first.
  for (const bool in_jet : {false, true}) {
    if (in_jet && !mesh().has_jet()) break;
    for_columns(state(), [&](int i, int /*thread*/) {
      if ((i > mesh().exit()) == in_jet) refresh_column(i);
    });
  }
}

void Equations::column_residual(int i, double* out) const {
  operators_->residual(frame_, i, out);
  if (forcing_) std::transform(out, out + state().column_size(), forcing_->column(i), out, std::minus{});
}

void Equations::residual(Field& out) const {
  for_columns(out, [&](int i, int /*thread*/) { column_residual(i, out.column(i)); });
  out.inlet() = inlet_.equation(frame_).residual - (forcing_ ? forcing_->inlet() : 0);
  out.outlet() = outlet_.equation(frame_).residual - (forcing_ ? forcing_->outlet() : 0);
}

void Equations::follow_direction(int i) {
  if (closure_.intermittent && !mesh().in_mouth(i))
    frame_.regime_directions[i] = regime_change(model_, frame_, std::min(i, mesh().exit()));
  operators_->update_property_directions(frame_, i);
}

void Equations::tangent(Field& out) {
  for_columns(out, [&](int i, int /*thread*/) { follow_direction(i); });
  for_columns(out, [&](int i, int /*thread*/) { operators_->tangent(frame_, i, out.column(i)); });
  out.inlet() = inlet_.equation(frame_).along(frame_.direction);
  out.outlet() = outlet_.equation(frame_).along(frame_.direction);
}

}  // namespace microtube
