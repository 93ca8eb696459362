#include "io/result/checkpoint_group.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace microtube {
namespace {

constexpr std::array<std::string_view, 4> outcome_names{"steady", "reached_end_time", "unfinished", "interrupted"};

std::vector<std::string> equation_names(const ClosureInfo& closure) {
  std::vector<std::string> names{"u", "v", "p", "T"};
  for (const ClosureVariable& variable : closure.variables) names.emplace_back(variable.name);
  return names;
}

/// Calls `visit(name, member)` on every number that is stored as an attribute, so that writing and reading agree.
void for_each_number(auto& checkpoint, auto visit) {
  visit("lowest_pressure", checkpoint.range.lowest.pressure);
  visit("lowest_temperature", checkpoint.range.lowest.temperature);
  visit("highest_pressure", checkpoint.range.highest.pressure);
  visit("highest_temperature", checkpoint.range.highest.temperature);
  visit("datum_pressure", checkpoint.range.datum.pressure);
  visit("datum_temperature", checkpoint.range.datum.temperature);
  visit("mass_flux_scale", checkpoint.scales.mass_flux);
  visit("velocity_scale", checkpoint.scales.velocity);
  visit("pressure_scale", checkpoint.scales.pressure_drop);
  visit("temperature_scale", checkpoint.scales.temperature);
  visit("residual_sum", checkpoint.residual_sum);
  visit("steps", checkpoint.marcher.steps);
  visit("linear_iterations", checkpoint.marcher.linear_iterations);
  visit("time", checkpoint.marcher.time);
  visit("step_size", checkpoint.marcher.step_size);
  visit("review_time", checkpoint.marcher.review_time);
  visit("review_residual", checkpoint.marcher.review_residual);
  visit("halvings", checkpoint.marcher.halvings);
  visit("factored_step_size", checkpoint.marcher.factored_step_size);
  visit("factored_step", checkpoint.marcher.factored_step);
}

/// These are stored only where they are set, so a file from before one of them reads as it was solved.
void for_each_flag(auto& checkpoint, auto visit) {
  visit("chokes_at_step", checkpoint.scales.first_order_jets);
  visit("caps_knudsen", checkpoint.scales.caps_knudsen);
  visit("captures_shocks", checkpoint.scales.captures_shocks);
  visit("subtracts_inlet_stress", checkpoint.scales.subtracts_inlet_stress);
  visit("exact", checkpoint.marcher.factors_exactly);
  visit("damped", checkpoint.marcher.is_damped);
  visit("took_large_step", checkpoint.marcher.took_large_step);
}

void for_each_factored_state(auto& marcher, auto visit) {
  visit("factored_at", marcher.factored_at);
  visit("entrance_factored_at", marcher.entrance_factored_at);
}

void store_history(const hdf5::Object& group, const std::vector<HistoryPoint>& history,
                   const std::vector<std::string>& equations) {
  const auto add = [&](const std::string& name, auto value) {
    std::vector<double> values(history.size());
    std::ranges::transform(history, values.begin(), value);
    return group.add_array(name, values);
  };
  const hdf5::Object step = add("step", [](const HistoryPoint& point) { return static_cast<double>(point.step); });
  step.make_scale();
  add("time", [](const HistoryPoint& point) { return point.time; }).set("units", "s").attach_scale(step, 0);
  add("ends", [](const HistoryPoint& point) { return point.residual.ends; }).attach_scale(step, 0);
  for (std::size_t e = 0; e < equations.size(); ++e) {
    add(equations[e], [e](const HistoryPoint& point) { return point.residual.of_equation[e]; }).attach_scale(step, 0);
  }
}

long whole_number(double value) {
  if (!(value >= 0 && value < 1e15)) throw std::runtime_error("a stored count is out of range");
  return static_cast<long>(value);
}

std::vector<HistoryPoint> load_history(const hdf5::Object& group, const std::vector<std::string>& equations) {
  constexpr std::size_t most_points = 1'000'000;
  std::vector<HistoryPoint> history(group.read_array("step", most_points).size());
  const auto take = [&](const std::string& name, auto assign) {
    const std::vector<double> values = group.read_array(name, history.size());
    for (std::size_t n = 0; n < values.size(); ++n) assign(history[n], values[n]);
  };
  take("step", [](HistoryPoint& point, double value) { point.step = whole_number(value); });
  take("time", [](HistoryPoint& point, double value) { point.time = value; });
  take("ends", [](HistoryPoint& point, double value) { point.residual.ends = value; });
  for (std::size_t e = 0; e < equations.size(); ++e)
    take(equations[e], [e](HistoryPoint& point, double value) { point.residual.of_equation[e] = value; });
  return history;
}

Field load_field(const hdf5::Object& group, const std::string& name, const Grid& grid, int variables) {
  Field field(grid.nx() + 2, variables, Mesh::count_rings(grid));
  const std::vector<double> values = group.read_array(name, field.all().size());
  if (values.size() != field.all().size()) throw std::runtime_error("its stored state does not fit its grid");
  std::ranges::copy(values, field.all().begin());
  return field;
}

Grid load_grid(const hdf5::Object& group) {
  constexpr std::size_t most_faces = 30000;
  constexpr long most_cells = 5'000'000;
  Grid grid{.x = group.read_array("x_faces", most_faces), .r = group.read_array("r_faces", most_faces)};
  if (group.has("solid_faces")) grid.r_solid = group.read_array("solid_faces", most_faces);
  if (group.has("bore")) grid.bore = group.read_array("bore", most_faces);
  if (group.has("fluid_rings")) {
    for (const double rings : group.read_array("fluid_rings", most_faces))
      grid.fluid_rings.push_back(static_cast<int>(std::min<long>(whole_number(rings), most_faces)));
    grid.radii = group.read_array("radii", 2 * most_cells);
    if (group.has_attribute("jet_columns"))
      grid.jet_columns = static_cast<int>(std::min<long>(whole_number(group.number("jet_columns")), most_faces));
  }
  if (grid.nx() < 1 || grid.nr() < 1 || long{grid.nx()} * Mesh::count_rings(grid) > most_cells)
    throw std::runtime_error("its grid is out of range");
  return grid;
}

void store_state(const hdf5::Object& group, const Checkpoint& checkpoint) {
  group.set("closure", checkpoint.closure)
      .set("outcome", outcome_names[static_cast<int>(checkpoint.outcome)])
      .set("diagnosis", checkpoint.diagnosis);
  if (!checkpoint.failed_grid.empty()) group.set("failed_grid", checkpoint.failed_grid);
  for_each_number(checkpoint, [&](const char* name, auto value) { group.set(name, value); });
  group.add_array("x_faces", checkpoint.grid.x);
  group.add_array("r_faces", checkpoint.grid.r);
  if (!checkpoint.grid.r_solid.empty()) group.add_array("solid_faces", checkpoint.grid.r_solid);
  if (checkpoint.grid.is_curved())
    group.set("shock_free", checkpoint.scales.supersonic_outlet ? 1L : 0L).add_array("bore", checkpoint.grid.bore);
  if (const Grid& grid = checkpoint.grid; grid.is_stepped()) {
    group.add_array("fluid_rings", std::vector<double>(grid.fluid_rings.begin(), grid.fluid_rings.end()));
    group.add_array("radii", grid.radii);
    if (grid.jet_columns > 0) group.set("jet_columns", long{grid.jet_columns});
  }
  for_each_flag(checkpoint, [&](const char* name, bool is_set) {
    if (is_set) group.set(name, 1L);
  });
  if (checkpoint.jet) {
    group.set("jet_swelling", checkpoint.jet->swelling).set("jet_least_pressure", checkpoint.jet->least_pressure);
    group.set("jet_supersonic", checkpoint.jet->supersonic ? 1L : 0L);
  }
  if (checkpoint.entrance_loss) group.set("entrance_loss", *checkpoint.entrance_loss);
  group.add_array("state", checkpoint.state.all());
  if (checkpoint.fine_temperature) group.add_array("fine_temperature", checkpoint.fine_temperature->all());
  for_each_factored_state(checkpoint.marcher, [&](const char* name, const std::optional<Field>& state) {
    if (state) group.add_array(name, state->all());
  });
}

Checkpoint load_state(const hdf5::Object& group) {
  Checkpoint checkpoint{
      .closure = group.text("closure"), .grid = load_grid(group), .diagnosis = group.text("diagnosis")};
  if (group.has_attribute("failed_grid")) checkpoint.failed_grid = group.text("failed_grid");
  const auto* outcome = std::ranges::find(outcome_names, group.text("outcome"));
  if (outcome == outcome_names.end()) throw std::runtime_error("its outcome is unknown");
  checkpoint.outcome = static_cast<Outcome>(outcome - outcome_names.begin());
  for_each_number(checkpoint, [&]<class Number>(const char* name, Number& member) {
    const double value = group.number(name);
    if (!(value >= 0 && std::isfinite(value))) throw std::runtime_error(std::string(name) + " is out of range");
    if constexpr (std::is_integral_v<Number>) {
      member = whole_number(value);
    } else {
      member = value;
    }
  });
  checkpoint.scales.supersonic_outlet = checkpoint.grid.is_curved() && group.number("shock_free") > 0;
  for_each_flag(checkpoint, [&](const char* name, bool& is_set) { is_set = group.has_attribute(name); });
  if (checkpoint.grid.jet_columns > 0)
    checkpoint.jet = {group.number("jet_swelling"), group.number("jet_supersonic") > 0,
                      group.number("jet_least_pressure")};
  if (group.has_attribute("entrance_loss")) checkpoint.entrance_loss = group.number("entrance_loss");
  const ClosureInfo& closure = closure_named(checkpoint.closure);
  const int variables = count_variables(closure);
  checkpoint.state = load_field(group, "state", checkpoint.grid, variables);
  if (group.has("fine_temperature"))
    checkpoint.fine_temperature = load_field(group, "fine_temperature", checkpoint.grid, 1);
  for_each_factored_state(checkpoint.marcher, [&](const char* name, std::optional<Field>& state) {
    if (group.has(name)) state = load_field(group, name, checkpoint.grid, variables);
  });
  check_consistency(checkpoint);
  return checkpoint;
}

std::optional<GridErrors> load_errors(const hdf5::Object& group) {
  if (!group.has("grid_errors")) return std::nullopt;
  GridErrors errors{};
  std::ranges::copy(group.read_array("grid_errors", errors.size()), errors.begin());
  return errors;
}

}  // namespace

void store_checkpoint(const hdf5::Object& root, const Checkpoint& checkpoint) {
  store_state(root.add_group("restart"), checkpoint);
  store_history(root.add_group("convergence"), checkpoint.history, equation_names(closure_named(checkpoint.closure)));
}

Checkpoint load_checkpoint(const hdf5::Object& root) {
  Checkpoint checkpoint = load_state(root.open("restart"));
  checkpoint.automatic = root.read_text("case", 64 << 20).find("\nmodel = \"auto\"\n") != std::string::npos;
  checkpoint.history = load_history(root.open("convergence"), equation_names(closure_named(checkpoint.closure)));
  return checkpoint;
}

void store_extrapolation(const hdf5::Object& root, const Extrapolation& extrapolation) {
  if (!extrapolation.errors) return;
  const hdf5::Object group = root.open("restart").add_group("extrapolation");
  group.add_array("grid_errors", *extrapolation.errors);
  std::vector<double> rows;
  for (const auto& [fine, coarse, weight] : extrapolation.differences)
    rows.insert(rows.end(), {static_cast<double>(fine), static_cast<double>(coarse), weight});
  group.add_array("differences", rows);
  for (int n = 1; const Solution& other : extrapolation.others)
    store_state(group.add_group(std::to_string(n++)), other.checkpoint);
}

Extrapolation load_extrapolation(const hdf5::Object& root, const Solution& output) {
  constexpr std::size_t most_grids = 20;
  const hdf5::Object restart = root.open("restart");
  if (!restart.has("extrapolation")) return {.errors = load_errors(restart)};  // Where release 0.2 kept them.
  const hdf5::Object group = restart.open("extrapolation");
  Extrapolation extrapolation{.errors = load_errors(group)};
  for (std::size_t n = 1; n < most_grids && group.has(std::to_string(n)); ++n) {
    const Solution& other = extrapolation.others.emplace_back(
        restore_solution(output.problem(), load_state(group.open(std::to_string(n)))));
    if (other.closure().carries_stresses != output.closure().carries_stresses ||
        other.mesh.has_solid() != output.mesh.has_solid())
      throw std::runtime_error("its grids do not belong together");
  }
  const std::vector<double> rows = group.read_array("differences", 3 * most_grids);
  const auto grid = [&](double number) {
    if (whole_number(number) > std::ssize(extrapolation.others))
      throw std::runtime_error("one of its grids is missing");
    return static_cast<std::size_t>(number);
  };
  for (std::size_t n = 0; n + 2 < rows.size(); n += 3)
    extrapolation.differences.push_back({grid(rows[n]), grid(rows[n + 1]), rows[n + 2]});
  return extrapolation;
}

}  // namespace microtube
