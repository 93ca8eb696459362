#pragma once

#include <vector>

#include "io/settings/keys.hpp"
#include "io/text/words.hpp"

namespace microtube {

/// Every key of a case file, table by table.
const Keys& case_keys();

/// Those of [fluid.mixture]: one for each built-in fluid, under its formula.
const Keys& fraction_keys();

/// Those of some tables and the tables within them, for other files that have them too.
Keys case_keys_of(const Names& tables);

/// Keys and tables of which a case has only one.
struct Alternatives {
  Names inlet_bore{"geometry.diameter", "geometry.radius", "geometry.inlet_diameter"};
  Names outlet_bore{"geometry.diameter", "geometry.radius", "geometry.outlet_diameter"};
  Names inlet_drive{"inlet.p_stg", "inlet.mass_flow", "inlet.reynolds"};
  Names inlet_dissipation{"inlet.length_scale", "inlet.dissipation"};
  Names inlet_loss{"inlet.mouth", "inlet.loss_coefficient"};
  Names inlet_profile{"inlet.mouth", "inlet.profile"};
  Names wall_condition{"wall.heat_flux", "wall.temperature", "wall.power", "wall.outside"};
  Names outside_heater{"wall.outside.heat_flux", "wall.outside.power"};
  Names inlet_end{"wall.end_temperature", "wall.inlet_end_temperature"};
  Names outlet_end{"wall.end_temperature", "wall.outlet_end_temperature"};
  Names rod_condition{"rod.heat_flux", "rod.temperature", "rod.power"};
  Names columns{"grid.nx", "solver.accuracy"};
  Names rings{"grid.nr", "solver.accuracy"};
};

const Alternatives& alternatives();

/// The keys and tables that cannot stand beside this key.
Names rivals_of(std::string_view key);

}  // namespace microtube
