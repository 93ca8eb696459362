#include "io/case/case_keys.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <string>

#include "fluid/catalogue.hpp"

namespace microtube {
namespace {

Keys make_case_keys() {
  namespace q = quantity;
  constexpr Bounds any;
  constexpr Bounds size{1e-9, 1e6};
  constexpr Bounds fraction{0, 1, true};
  constexpr std::string_view ideal = R"(fluid.name = "ideal")";
  constexpr std::string_view liquid = R"(fluid.name = "liquid")";
  constexpr std::string_view constant = R"(fluid.name = "ideal" or "liquid")";
  constexpr std::string_view solid = "a conducting wall (geometry.outer_diameter)";
  constexpr std::string_view rod = "an annulus (geometry.rod_diameter)";
  constexpr std::string_view slip = "wall.slip = true";
  constexpr std::string_view boiling = "a wall.outside.boiling_coefficient";
  constexpr std::string_view sale = R"(solver.method = "sale")";
  constexpr std::string_view transient = R"(solver.method = "sale" and a solver.end_time)";
  Keys keys{
      {"geometry.diameter", q::length, size},
      {"geometry.radius", q::length, size},
      {"geometry.unit", q::number, any, "a table or a list of points in geometry.radius or geometry.diameter"},
      {"geometry.inlet_diameter", q::length, size},
      {"geometry.outlet_diameter", q::length, size},
      {"geometry.diameter_scale", q::number, {1e-6, 1e6}},
      {"geometry.length", q::length, size},
      {"geometry.rod_diameter", q::length, not_negative},
      {"geometry.outer_diameter", q::length, {0, size.highest}},
      {"geometry.roughness", q::length, not_negative},
      {"geometry.direction"},
      {"geometry.gravity",
       q::acceleration,
       {0, 1e7},
       R"(geometry.direction = "upward" or "downward")",
       "geometry.direction"},

      {"fluid.name"},
      {"fluid.gas_constant", q::specific_heat, positive, ideal},
      {"fluid.gamma", q::number, {1, 2, true}, ideal},
      {"fluid.density", q::density, positive, liquid},
      {"fluid.specific_heat", q::specific_heat, positive, liquid},
      {"fluid.viscosity", q::viscosity, positive, constant},
      {"fluid.conductivity", q::conductivity, positive, constant},
      {"fluid.viscous_dissipation"},
      {"fluid.table"},
      {"fluid.mixture"},
      {"fluid.coolprop"},
      {"fluid.samples", q::number, any, "a fluid.coolprop"},
      {"fluid.phase", q::number, any, "a built-in fluid, a fluid.coolprop or a table"},

      {"inlet.p_stg", q::pressure, positive},
      {"inlet.mass_flow", q::mass_flow, not_negative},
      {"inlet.reynolds", q::number, positive},
      {"inlet.T_stg", q::temperature, positive},
      {"inlet.turbulence_intensity", q::number, {0, 1}},
      {"inlet.length_scale", q::number, positive},
      {"inlet.dissipation"},
      {"inlet.profile"},
      {"inlet.loss_coefficient", q::number, {0, 100}},
      {"inlet.mouth", q::length, not_negative},

      {"outlet.pressure", q::pressure, not_negative},
      {"outlet.reservoir"},

      {"wall.heat_flux", q::heat_flux},
      {"wall.temperature", q::temperature, positive},
      {"wall.power", q::power},
      {"wall.heated", q::length, not_negative},
      {"wall.conductivity", q::conductivity, positive, solid, "geometry.outer_diameter"},
      {"wall.density", q::density, positive, solid, "geometry.outer_diameter"},
      {"wall.specific_heat", q::specific_heat, positive, solid, "geometry.outer_diameter"},
      {"wall.end_temperature", q::temperature, positive, solid, "geometry.outer_diameter"},
      {"wall.inlet_end_temperature", q::temperature, positive, solid, "geometry.outer_diameter"},
      {"wall.outlet_end_temperature", q::temperature, positive, solid, "geometry.outer_diameter"},
      {"wall.slip"},
      {"wall.momentum_accommodation", q::number, fraction, slip, "wall.slip"},
      {"wall.thermal_creep", q::number, {0, 10}, slip, "wall.slip"},
      {"wall.thermal_accommodation", q::number, fraction, slip, "wall.slip"},

      {"wall.outside.temperature", q::temperature, positive},
      {"wall.outside.h", q::heat_transfer_coefficient, not_negative},
      {"wall.outside.emissivity", q::number, {0, 1}},
      {"wall.outside.natural_convection"},
      {"wall.outside.pressure", q::pressure, positive, "a fluid in wall.outside.natural_convection",
       "wall.outside.natural_convection"},
      {"wall.outside.boiling_coefficient", q::number, not_negative},
      {"wall.outside.boiling_exponent", q::number, {0, 10}, boiling},
      {"wall.outside.saturation_temperature", q::temperature, positive, boiling},
      {"wall.outside.heat_flux", q::heat_flux},
      {"wall.outside.power", q::power},

      {"rod.heat_flux", q::heat_flux, any, rod, "geometry.rod_diameter"},
      {"rod.temperature", q::temperature, positive, rod, "geometry.rod_diameter"},
      {"rod.power", q::power, any, rod, "geometry.rod_diameter"},
      {"rod.heated", q::length, not_negative, rod, "geometry.rod_diameter"},

      {"turbulence.model"},
      {"turbulence.prandtl", q::number, {0.1, 10}, "a turbulence.model that is not laminar", "turbulence.model"},
      {"turbulence.transition_reynolds", q::number, {100, 1e6}, R"(turbulence.model = "auto")", "turbulence.model"},

      {"grid.nx", q::number, {4, 20000}},
      {"grid.nr", q::number, {4, 2000}},
      {"grid.n_solid", q::number, {1, 200}, solid, "geometry.outer_diameter"},
      {"grid.uniform"},

      {"solver.method"},
      {"solver.tolerance", q::number, {0, 0.1, true}},
      {"solver.accuracy", q::number, {1e-5, 0.09}, R"(solver.method = "implicit")", "solver.method"},
      {"solver.max_steps", q::number, {1, 1e12}},
      {"solver.end_time", q::time, positive, sale, "solver.method"},
      {"solver.time_step", q::time, positive, sale, "solver.method"},
      {"solver.start", q::number, any, sale, "solver.method"},
      {"solver.snapshots", q::number, {0, 10000}, transient, "solver.method"},

      {"units.standard_temperature", q::temperature, {250, 320}},
      {"units.standard_pressure", q::pressure, {5e4, 2e5}},
      {"units.atmosphere", q::pressure, {3e4, 2e5}},
  };
  keys.insert(std::ranges::find(keys, "inlet.p_stg", &Key::name), fraction_keys().begin(), fraction_keys().end());
  return keys;
}

}  // namespace

const Keys& fraction_keys() {
  static std::deque<std::string> names;  // A key only refers to its names.
  static const Keys keys = [] {
    const auto name = [](std::string_view gas) {
      return std::string_view(names.emplace_back("fluid.mixture.") += gas);
    };
    Keys all;
    for (const BuiltInName& gas : built_in_names())
      all.push_back({.name = name(gas.formula), .bounds = {0, 1}, .alias = name(gas.name)});
    return all;
  }();
  return keys;
}

const Keys& case_keys() {
  static const Keys keys = make_case_keys();
  return keys;
}

Keys case_keys_of(const Names& tables) {
  Keys keys;
  std::ranges::copy_if(case_keys(), std::back_inserter(keys), [&](const Key& key) {
    return std::ranges::any_of(tables, [&](std::string_view table) { return lies_within(key.name, table); });
  });
  return keys;
}

const Alternatives& alternatives() {
  static const Alternatives groups;
  return groups;
}

Names rivals_of(std::string_view key) {
  const Alternatives& all = alternatives();
  const auto holds_key = [&](std::string_view scope) { return lies_within(key, scope); };
  Names rivals;
  for (const Names* group : {&all.inlet_bore, &all.outlet_bore, &all.inlet_drive, &all.inlet_dissipation,
                             &all.inlet_loss, &all.inlet_profile, &all.wall_condition, &all.outside_heater,
                             &all.inlet_end, &all.outlet_end, &all.rod_condition, &all.columns, &all.rings}) {
    if (std::ranges::any_of(*group, holds_key))
      std::ranges::remove_copy_if(*group, std::back_inserter(rivals), holds_key);
  }
  return rivals;
}

}  // namespace microtube
