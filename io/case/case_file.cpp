#include "io/case/case_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "fluid/catalogue.hpp"
#include "io/case/case_keys.hpp"
#include "io/case/case_sections.hpp"
#include "io/case/written_units.hpp"
#include "io/fluid/flow_phase.hpp"
#include "solver/equations/karki_inlet.hpp"
#include "solver/grid/grid.hpp"
#include "turbulence/catalogue.hpp"

namespace microtube {
namespace {

constexpr long most_grid_cells = 4'000'000;

/// The file's constants and table describe its own fluid, so they go when another is named.
void drop_replaced_fluid(Settings& settings, const Override& change) {
  const Key* key = find_key(case_keys(), change.key);
  if (key == nullptr) return;
  const bool is_fraction = table_of(key->name) == "fluid.mixture";
  const bool is_name = key->name == "fluid.name" || key->name == "fluid.coolprop";
  if (!is_fraction && !is_name && key->name != "fluid.table" && key->name != "fluid.mixture") return;
  if (is_name && settings.has(key->name) &&
      folded(settings.take(key->name).text) == folded(bare_value(change.value).text)) {
    return;
  }
  if (is_fraction && settings.has_in_file("fluid.name")) {  // The named gas fills what the fraction leaves.
    const std::string gas = settings.take("fluid.name").text;
    settings.set({"fluid.mixture", gas + "=1"});
  }
  for (const Key& other : case_keys_of({"fluid"})) {
    const bool stays =
        other.name == "fluid.viscous_dissipation" || (is_fraction && lies_within(other.name, "fluid.mixture"));
    if (!stays) settings.drop_from_file(other.name);
  }
}

void apply_override(Settings& settings, const Override& change) {
  drop_replaced_fluid(settings, change);
  const std::string_view key = settings.set(change);
  for (const std::string_view rival : rivals_of(key)) settings.drop_from_file(rival);
  if (table_of(key) == "fluid.mixture") gather_fractions(settings);
}

void refuse_objection(const Settings& settings, std::string_view key, const Fluid& fluid, double p, double T) {
  if (const auto reason = fluid.objection(p, T)) settings.refuse(key, *reason);
}

/// Refuses a temperature that the fluid objects to at the pressures it is sure to meet.
void check_temperature(const Settings& settings, std::string_view key, const Case& problem, double T, bool at_outlet) {
  const Fluid& fluid = *problem.fluid;
  const bool pressure_known = problem.inlet.drive == Drive::stagnation_pressure;
  if (pressure_known) refuse_objection(settings, key, fluid, problem.inlet.demand, T);
  if (!fluid.is_gas()) {
    if (at_outlet) refuse_objection(settings, key, fluid, problem.back_pressure, T);
  } else if (!pressure_known && fluid.objection(std::max(problem.back_pressure, standard_pressure), T)) {
    // A choked gas never falls to a very low back pressure, so that alone is no reason to refuse.
    refuse_objection(settings, key, fluid, problem.back_pressure, T);
  }
}

void check_surface(const Settings& settings, std::string_view key, const Case& problem, const Heating& heating) {
  if (heating.kind != Heating::Kind::temperature) return;
  const double length = problem.geometry.length;
  const Span span = heating.span.value_or(Span{0, length});
  double coldest = heating.value.at(span.from);
  double hottest = coldest;
  for (const AxialProfile::Point& point : heating.value.points) {
    if (point.x < span.from || point.x > span.to) continue;
    coldest = std::min(coldest, point.value);
    hottest = std::max(hottest, point.value);
  }
  check_temperature(settings, key, problem, coldest, false);
  check_temperature(settings, key, problem, hottest, false);
  check_temperature(settings, key, problem, heating.value.at(span.to), span.to == length);
}

/// Called whenever more is known of the states, since the phase decides what the next keys mean.
void settle_phase(const Settings& settings, Case& problem) {
  if (!settings.has("fluid.phase")) problem.fluid = in_phase(problem.fluid, flow_phase(problem));
}

void read_drive(Settings& settings, Case& problem) {
  Inlet& inlet = problem.inlet;
  const std::string_view key = settings.exactly_one(alternatives().inlet_drive);
  UnitContext context;
  if (key == "inlet.mass_flow") {
    inlet.drive = Drive::mass_flow;
    settle_phase(settings, problem);
    const ThermodynamicState state{problem.back_pressure, inlet.stagnation_temperature};
    if (!problem.fluid->is_gas())
      refuse_objection(settings, "inlet.T_stg", *problem.fluid, state.pressure, state.temperature);
    context = unit_context(*problem.fluid, state, settings.references());
  }
  if (key == "inlet.reynolds") inlet.drive = Drive::reynolds;
  inlet.demand = settings.number(key, std::nullopt, context);
}

/// Weight and thermal creep can drive a flow against the pressure. The estimate finds out whether they do.
void refuse_pressure_that_cannot_drive(const Settings& settings, const Case& problem) {
  constexpr std::string_view key = "inlet.p_stg";
  const Inlet& inlet = problem.inlet;
  const bool is_pumped = problem.geometry.gravity > 0 || problem.wall.thermal_creep > 0;
  if (inlet.drive == Drive::stagnation_pressure && inlet.demand <= problem.back_pressure && !is_pumped) {
    const std::string cause =
        fmt::format("the back pressure, {:g} Pa, is not below p_stg, {:g} Pa, so nothing would flow",
                    problem.back_pressure, inlet.demand);
    if (!settings.has_in_file(key))
      settings.refuse(key, fmt::format("{}; raise it, or lower {}", cause, settings.cite("outlet.pressure")));
    settings.refuse("outlet.pressure", fmt::format("{}; lower it, or raise {}", cause, settings.cite(key)));
  }
}

bool has_heat_sink(const Case& problem) {
  const Wall& wall = problem.wall;
  return wall.outside || wall.inlet_end_temperature || wall.outlet_end_temperature ||
         wall.heating.kind == Heating::Kind::temperature || problem.rod.kind == Heating::Kind::temperature;
}

/// With no flow, only creep or weight can make a difference of pressure, and only the walls can take heat away.
void refuse_closed_tube_without_answer(const Settings& settings, const Case& problem) {
  constexpr std::string_view key = "inlet.mass_flow";
  if (!problem.inlet.is_closed()) return;
  const Wall& wall = problem.wall;
  if (problem.geometry.gravity == 0 && (wall.thermal_creep == 0 || is_adiabatic(problem))) {
    settings.refuse(
        key,
        "nothing would flow, and nothing would build a pressure; give a flow above 0, a geometry.direction, "
        "or wall.slip and a wall whose temperature varies");
  }
  const auto heats = [](const Heating& heating) {
    return heating.kind == Heating::Kind::heat_flux && (heating.value.lowest() != 0 || heating.value.highest() != 0);
  };
  if ((heats(wall.heating) || heats(problem.rod)) && !has_heat_sink(problem))
    settings.refuse(key, "with no flow, nothing carries the heat away; give wall.temperature or [wall.outside]");
  if (problem.solver.method == Method::sale || problem.outlet_reservoir.value_or(false))
    settings.refuse(key, R"(a flow of 0 needs solver.method = "implicit", and no outlet.reservoir)");
}

/// The steady equations of a closed, insulated tube hold at any uniform temperature. The fluid keeps the one that it
/// came in with, and a wall at that temperature selects this solution without passing any heat.
void fix_temperature_of_closed_tube(Case& problem) {
  if (!problem.inlet.is_closed() || has_heat_sink(problem)) return;
  problem.wall.heating = {.kind = Heating::Kind::temperature,
                          .value = AxialProfile::constant(problem.inlet.stagnation_temperature)};
}

bool is_word(Settings& settings, std::string_view key) {
  const std::string& text = settings.take(key).text;
  return !text.empty() && std::isalpha(static_cast<unsigned char>(text.front())) != 0;
}

/// A gas chokes, and then feels no back pressure. In place of a vacuum, take one far below that of its exit.
double nonzero_back_pressure(const Settings& settings, const Case& problem) {
  if (!problem.fluid->is_gas() && problem.back_pressure == 0)
    settings.refuse("outlet.pressure", "only a gas can flow into a vacuum; give a pressure above 0");
  if (problem.inlet.is_closed() && problem.into_vacuum)
    settings.refuse("outlet.pressure", "with no flow, a vacuum would empty the tube; give a pressure above 0");
  if (problem.inlet.drive == Drive::stagnation_pressure)
    return problem.back_pressure > 0 ? problem.back_pressure : 1e-10 * problem.inlet.demand;
  constexpr double least_viscosity = 1e-6;
  constexpr double slow = 1;  // m/s, beside the speed of sound.
  const double floor = slow * KarkiInlet::demanded_mass_flux(problem, least_viscosity);
  return problem.back_pressure > 0 ? problem.back_pressure : floor;
}

/// The radius of its edge.
double read_mouth(Settings& settings, const Geometry& tube) {
  constexpr std::string_view key = "inlet.mouth";
  if (is_word(settings, key)) {
    if (folded(settings.take(key).text) != "sharp")
      settings.refuse(key,
                      R"(give "sharp", or the radius of a rounded edge, such as "20 um"; for no mouth leave it out)");
    settings.record(key, R"("sharp")");
    return 0;
  }
  const double edge = settings.number(key);
  if (edge > 20 * tube.diameter)
    settings.refuse(
        key,
        fmt::format("an edge of {:g} m is over 20 diameters; check its unit, as a bare number is in metres", edge));
  return edge < 1e-3 * tube.hydraulic_diameter() ? 0 : edge;  // Less than the first column could resolve.
}

void read_inlet(Settings& settings, Case& problem) {
  Inlet& inlet = problem.inlet;
  inlet.stagnation_temperature = settings.number("inlet.T_stg");
  read_drive(settings, problem);
  settle_phase(settings, problem);
  inlet.turbulence_intensity = settings.number("inlet.turbulence_intensity", inlet.turbulence_intensity);
  if (settings.at_most_one(alternatives().inlet_dissipation) == "inlet.dissipation") {
    inlet.hong_dissipation = settings.choice("inlet.dissipation", {"hong"}) == "hong";
  } else {
    inlet.length_scale = settings.number("inlet.length_scale", inlet.length_scale);
  }
  settings.at_most_one(alternatives().inlet_loss);
  if (settings.at_most_one(alternatives().inlet_profile) == "inlet.mouth") {
    inlet.mouth = read_mouth(settings, problem.geometry);
    return;
  }
  inlet.developed_profile = settings.choice("inlet.profile", {"uniform", "developed"}, "uniform") == "developed";
  inlet.loss_coefficient = settings.optional_number("inlet.loss_coefficient").value_or(0);
}

void refuse_sale_with_faces(const Settings& settings, const Case& problem) {
  if (problem.solver.method != Method::sale || !problem.has_step_or_mouth()) return;
  settings.refuse("solver.method", fmt::format(R"("sale" takes no {}; for the steady flow use "implicit")",
                                               problem.inlet.mouth ? "inlet.mouth" : "step in the bore"));
}

std::string read_turbulence_model(Settings& settings, const Geometry& geometry) {
  Names models{"auto"};
  Names for_rough_walls{"auto"};
  for (const ClosureInfo& closure : closure_catalogue()) {
    models.push_back(closure.name);
    if (closure.takes_roughness) for_rough_walls.push_back(closure.name);
  }
  const std::string_view model = settings.choice("turbulence.model", models, "auto");
  if (geometry.roughness > 0 && std::ranges::find(for_rough_walls, model) == for_rough_walls.end()) {
    settings.refuse("geometry.roughness",
                    fmt::format("the model \"{}\" cannot use roughness; remove it, or set {} to {}", model,
                                settings.cite("turbulence.model"), one_of(for_rough_walls)));
  }
  return std::string(model);
}

std::optional<double> read_turbulent_prandtl(Settings& settings) {
  constexpr std::string_view key = "turbulence.prandtl";
  if (!settings.has(key)) return std::nullopt;
  if (!is_word(settings, key)) return settings.number(key);
  settings.choice(key, {"kays-crawford"});
  return varying_prandtl;
}

void read_turbulence(Settings& settings, Case& problem) {
  const std::string& model = problem.turbulence_model = read_turbulence_model(settings, problem.geometry);
  if (model != "auto" && closure_named(model).carries_stresses && problem.solver.method == Method::sale) {
    settings.refuse(
        "turbulence.model",
        fmt::format("{} runs with the implicit marcher only; choose another model, or set {} to \"implicit\"", model,
                    settings.cite("solver.method")));
  }
  if (model != "auto" && closure_named(model).carries_stresses && (problem.geometry.varies() || problem.inlet.mouth))
    settings.refuse(
        "turbulence.model",
        fmt::format("{} runs in a straight tube only, and without inlet.mouth; choose another model", model));
  if (model != Laminar::name) problem.turbulent_prandtl = read_turbulent_prandtl(settings);
  if (model == "auto" || closure_named(model).intermittent)
    problem.transition_reynolds = settings.optional_number("turbulence.transition_reynolds");
}

std::optional<bool> read_outlet_reservoir(Settings& settings, const Case& problem) {
  constexpr std::string_view key = "outlet.reservoir";
  if (!settings.has(key)) return std::nullopt;
  const std::string word = folded(settings.take(key).text);
  if (word != "true" && word != "false" && settings.choice(key, {"true", "false", "auto"}) == "auto")
    return std::nullopt;
  if (!settings.flag(key, false)) return false;
  if (problem.solver.method == Method::sale)
    settings.refuse(key, fmt::format(R"("sale" takes no reservoir; for the steady flow set {} to "implicit")",
                                     settings.cite("solver.method")));
  if (const std::string& model = problem.turbulence_model; model != "auto" && closure_named(model).carries_stresses)
    settings.refuse(key, fmt::format("{} runs without a reservoir only; choose another {}", model,
                                     settings.cite("turbulence.model")));
  return true;
}

GridSize read_grid(Settings& settings, const Case& problem) {
  const Geometry& geometry = problem.geometry;
  GridSize grid{.nx = default_columns(problem)};
  if (problem.solver.accuracy) {
    settings.at_most_one(alternatives().columns);
    settings.at_most_one(alternatives().rings);
  } else if (!problem.solver.extrapolates) {
    grid.nx = static_cast<int>(settings.whole_number("grid.nx", grid.nx));
    grid.nr = static_cast<int>(settings.whole_number("grid.nr", grid.nr));
  }
  long rings = grid.nr;
  if (geometry.has_solid_wall()) {
    grid.n_solid = static_cast<int>(settings.whole_number("grid.n_solid", grid.n_solid));
    rings += grid.n_solid;
  }
  if (grid.nx * rings > most_grid_cells) {
    settings.refuse("grid.nx", fmt::format("{} by {} cells are past the limit of {}; lower nx or nr", grid.nx, rings,
                                           most_grid_cells));
  }
  grid.uniform = settings.flag("grid.uniform", grid.uniform);
  return grid;
}

SolverSettings read_solver_settings(Settings& settings) {
  SolverSettings solver;
  solver.tolerance = settings.number("solver.tolerance", solver.tolerance);
  if (settings.has("solver.max_steps")) solver.max_steps = settings.whole_number("solver.max_steps");
  solver.extrapolates = !settings.has("grid.nx") && !settings.has("grid.nr") && !settings.has("solver.end_time");
  if (settings.choice("solver.method", {"implicit", "sale"}, "implicit") == "implicit") {
    solver.accuracy = settings.optional_number("solver.accuracy");
    return solver;
  }

  solver.method = Method::sale;
  solver.end_time = settings.optional_number("solver.end_time");
  solver.time_step = settings.optional_number("solver.time_step");
  solver.start_from_rest =
      settings.choice("solver.start", {"rest", "guess"}, solver.end_time ? "rest" : "guess") == "rest";
  if (solver.end_time) solver.snapshots = static_cast<int>(settings.whole_number("solver.snapshots", solver.snapshots));
  return solver;
}

}  // namespace

LoadedCase resolve_case(Settings settings, const std::vector<Override>& overrides, ContourPlacement placement) {
  WrittenUnits units;
  units.note(settings);
  for (const Override& change : overrides) apply_override(settings, change);
  units.note(settings);
  settings.read_references();
  Case problem;
  problem.geometry = read_geometry(settings, placement);
  problem.fluid = read_fluid(settings);
  problem.viscous_dissipation = settings.flag("fluid.viscous_dissipation", problem.viscous_dissipation);
  problem.back_pressure = settings.number("outlet.pressure");
  read_inlet(settings, problem);
  problem.into_vacuum = problem.back_pressure == 0;
  problem.back_pressure = nonzero_back_pressure(settings, problem);
  problem.solver = read_solver_settings(settings);
  problem.wall = read_wall(settings, problem);
  refuse_pressure_that_cannot_drive(settings, problem);
  refuse_sale_with_faces(settings, problem);
  settle_phase(settings, problem);
  problem.rod = read_rod(settings, problem.geometry);
  read_turbulence(settings, problem);
  problem.outlet_reservoir = read_outlet_reservoir(settings, problem);
  refuse_closed_tube_without_answer(settings, problem);
  fix_temperature_of_closed_tube(problem);
  problem.grid = read_grid(settings, problem);
  settings.refuse_unread();

  check_temperature(settings, "inlet.T_stg", problem, problem.inlet.stagnation_temperature, false);
  // The outside of a conducting wall may be hotter or colder than the fluid could be.
  if (!problem.geometry.has_solid_wall()) check_surface(settings, "wall.temperature", problem, problem.wall.heating);
  check_surface(settings, "rod.temperature", problem, problem.rod);
  problem.written_units = units.resolve(problem, settings.references());
  return {std::move(problem), settings.resolved(), settings.recorded(), settings.references()};
}

LoadedCase parse_case(std::string_view text, std::string_view origin, const std::vector<Override>& overrides,
                      const std::filesystem::path& base) {
  return resolve_case(Settings(case_keys(), text, origin, base), overrides);
}

LoadedCase load_case(const std::filesystem::path& path, const std::vector<Override>& overrides) {
  return parse_case(read_text(path, toml_byte_limit), path.string(), overrides, path.parent_path());
}

}  // namespace microtube
