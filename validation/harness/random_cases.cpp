#include "validation/harness/random_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "fluid/catalogue.hpp"
#include "fluid/state/constant_property.hpp"
#include "validation/harness/dice.hpp"
#include "validation/harness/report.hpp"
#include "validation/harness/shapes.hpp"

namespace microtube {
namespace {

/// A tube with its pressures and temperatures, and the flow that textbook laws give for it.
struct Draft {
  std::vector<Override> changes;
  std::shared_ptr<const Fluid> fluid;
  Geometry tube;
  double p_back = 0, p_stg = 0, T_wall = 0;
  double reynolds = 0;
  Properties mean;

  void set(const char* key, double value) { changes.push_back(setting(key, value)); }
};

constexpr double reservoir_temperature = 300;

void draw_fluid(Dice& dice, Draft& draft) {
  const std::string name =
      dice.one_of(std::array{"ideal", "liquid", "nitrogen", "air", "argon", "helium", "carbon-dioxide", "water"});
  draft.changes = {{"fluid.name", name}};
  draft.fluid = name == "ideal" ? ideal_gas({}) : real_fluid(name);
  if (name != "liquid") return;
  const double viscosity = dice.logarithmic(3e-4, 0.03);
  const double conductivity = dice.logarithmic(0.1, 20);
  draft.fluid = constant_liquid({1000, 2000, viscosity, conductivity});
  for (const auto& [key, value] : {std::pair{"fluid.density", 1000.0},
                                   {"fluid.specific_heat", 2000},
                                   {"fluid.viscosity", viscosity},
                                   {"fluid.conductivity", conductivity}})
    draft.set(key, value);
}

/// With the whole tube at the wall's temperature, and short of the sonic mass flux.
double textbook_reynolds(const Draft& draft) {
  const double D = draft.tube.hydraulic_diameter();
  const double sonic = draft.fluid->is_gas() ? 1.1 * draft.mean.density * draft.mean.sound_speed : HUGE_VAL;
  double Re = 1000;
  for (int iteration = 0; iteration < 60; ++iteration) {
    const double friction =
        std::max((draft.tube.is_annulus() ? 96 : 64) / Re, Re > 2000 ? 0.316 / std::pow(Re, 0.25) : 0);
    const double flux =
        std::sqrt(2 * draft.mean.density * (draft.p_stg - draft.p_back) / (friction * draft.tube.length / D + 2));
    Re = std::min(flux, sonic) * D / draft.mean.viscosity;
  }
  return Re;
}

/// Returns false if the flow is outside the range, or so dense or hot that its fluid might change phase.
bool draw_flow(Dice& dice, Draft& draft) {
  const bool gas = draft.fluid->is_gas();
  draft.tube.diameter = dice.logarithmic(10e-6, 20e-3);
  draft.tube.rod_diameter = dice.chance(0.2) ? dice.uniform(0.1, 0.9) * draft.tube.diameter : 0;
  draft.tube.length = dice.logarithmic(2, 1e5) * draft.tube.hydraulic_diameter();
  draft.p_back = dice.logarithmic(10e3, 1e6);
  draft.p_stg = draft.p_back * (dice.chance(0.5) ? 1 + dice.logarithmic(0.001, 99) : dice.logarithmic(1.001, 100));
  draft.T_wall = reservoir_temperature * (gas ? dice.uniform(0.9, 2) : dice.uniform(0.95, 1.04));
  if (draft.p_stg > (draft.fluid->name() == "carbon-dioxide" ? 2e6 : 10e6)) return false;
  draft.mean = draft.fluid->at((draft.p_stg + draft.p_back) / 2, draft.T_wall);
  draft.reynolds = textbook_reynolds(draft);
  return draft.reynolds > 0.01 && draft.reynolds < 1e6;
}

void draw_heating(Dice& dice, Draft& draft) {
  const Geometry& tube = draft.tube;
  const double D = tube.hydraulic_diameter();
  if (dice.chance(0.25)) {
    draft.set("geometry.outer_diameter", draft.tube.outer_diameter = dice.uniform(1.2, 4) * tube.diameter);
    draft.set("wall.conductivity", dice.logarithmic(1, 400));
  }
  const bool partial = dice.chance(0.2);
  if (partial) draft.changes.push_back({"wall.heated", fmt::format("[{},{}]", 0.2 * tube.length, 0.7 * tube.length)});

  // The flux that would bring the wall to its temperature at the heater's end.
  const double Nu = draft.reynolds < 3400 ? 4 : 0.018 * std::pow(draft.reynolds, 0.8) * std::cbrt(draft.mean.prandtl());
  const double capacity = draft.reynolds * draft.mean.viscosity / D * tube.flow_area() * draft.mean.cp;
  const double bore = std::numbers::pi * tube.diameter * tube.length * (partial ? 0.5 : 1);
  const double flux = (draft.T_wall - reservoir_temperature) / (D / (Nu * draft.mean.conductivity) + bore / capacity);
  if (const double kind = dice.uniform(0, 1); kind < 0.4) {
    draft.set("wall.temperature", draft.T_wall);
  } else if (kind < 0.75) {
    draft.set("wall.heat_flux", 0.8 * flux * tube.diameter / tube.heated_diameter());
  } else {
    draft.set("wall.outside.temperature", draft.T_wall);
    dice.chance(0.7) ? draft.set("wall.outside.h", dice.logarithmic(5, 1e4))
                     : draft.changes.push_back({"wall.outside.natural_convection", "air"});
  }
}

void draw_closure(Dice& dice, Draft& draft) {
  const bool turbulent = draft.reynolds > 3000;
  const std::string closure = turbulent && dice.chance(0.6)
                                  ? dice.one_of(std::array{"lam-bremhorst", "launder-sharma", "sst", "reynolds-stress"})
                                  : "auto";
  draft.changes.push_back({"turbulence.model", closure});
  if ((closure == "auto" || closure == "sst") && dice.chance(0.25))
    draft.set("geometry.roughness", dice.logarithmic(1e-4, 0.04) * draft.tube.hydraulic_diameter());
  if (draft.fluid->is_gas() && dice.chance(0.2))
    draft.changes.push_back({"wall.slip", dice.one_of(std::array{"true", "kinetic"})});
}

Draft draft_tube(Dice& dice) {
  Draft draft;
  draw_fluid(dice, draft);
  for (bool drawn = false; !drawn;) drawn = draw_flow(dice, draft);
  draft.set("geometry.diameter", draft.tube.diameter);
  draft.set("geometry.rod_diameter", draft.tube.rod_diameter);
  draft.set("geometry.length", draft.tube.length);
  draft.set("outlet.pressure", draft.p_back);
  dice.chance(0.8) ? draft.set("inlet.p_stg", draft.p_stg) : draft.set("inlet.reynolds", draft.reynolds);
  return draft;
}

std::vector<Override> draw_nozzle(Dice& dice) {
  const ConicalNozzle shape{dice.logarithmic(10e-6, 10e-3), dice.logarithmic(0.5, 4), dice.uniform(2.6, 5),
                            dice.uniform(15, 45),           dice.uniform(5, 25),      dice.uniform(1.5, 3)};
  const double Re = dice.logarithmic(100, 1e6);
  std::vector<Override> changes = with_bore(shape.points());
  changes.insert(changes.end(), {setting("inlet.p_stg", Re * 1.8e-5 / (2 * shape.throat_radius * 0.0023)),
                                 setting("outlet.pressure", 0),
                                 dice.chance(0.5) ? setting("wall.heat_flux", 0) : setting("wall.temperature", 300),
                                 {"turbulence.model", Re > 1e5 ? "auto" : "laminar"}});
  return changes;
}

/// The gap narrows to as little as half. A laminar layer stays on a wall whose slope is below about 2/Re, and a
/// turbulent one up to 3°.
std::vector<AxialProfile::Point> draw_bore(Dice& dice, const Draft& draft) {
  const Geometry& tube = draft.tube;
  const double gentlest = draft.reynolds > 1e4 ? 0.03 : std::min(1 / draft.reynolds, 0.5);
  const auto any_diameter = [&] { return std::lerp(tube.rod_diameter, tube.diameter, dice.uniform(0.5, 1)); };
  std::vector<double> places(dice.one_of(std::array{0, 0, 1, 2, 3, 6}));
  for (double& x : places) x = dice.uniform(0.05, 0.95) * tube.length;
  std::ranges::sort(places);
  places.push_back(tube.length);
  std::vector<AxialProfile::Point> points{{0, any_diameter()}};
  for (const double x : places) {
    const auto [from, diameter] = points.back();
    points.push_back({x, std::clamp(any_diameter(), diameter - 2 * (x - from), diameter + 2 * gentlest * (x - from))});
  }
  return points;
}

/// Each length has from a tenth of the draft's gap to all of it, and the last is long enough for most jets.
std::vector<AxialProfile::Point> draw_chain(Dice& dice, const Geometry& tube, int steps) {
  std::vector<Capillary> chain;
  for (int n = 0; n <= steps; ++n) {
    const double gap = tube.hydraulic_diameter() * (dice.chance(0.7) ? dice.uniform(0.4, 1) : dice.logarithmic(0.1, 1));
    chain.push_back(
        {tube.rod_diameter + gap, std::max(dice.logarithmic(0.003, 0.5) * tube.length, (n == steps ? 30 : 0.5) * gap)});
  }
  return in_series(chain);
}

/// The heat, and a given flow, are drawn for a tube as narrow as the bore gets.
std::vector<Override> with_shape(Dice& dice, Draft draft, const std::vector<AxialProfile::Point>& points) {
  draft.tube.length = points.back().x;
  Draft narrow = draft;
  narrow.tube.diameter = std::ranges::min(points, {}, &AxialProfile::Point::value).value;
  narrow.reynolds = textbook_reynolds(narrow);
  draft.reynolds = 0.5 * narrow.reynolds * std::min(1.0, 2 * narrow.tube.diameter / draft.tube.diameter);
  draw_heating(dice, draft);
  draw_closure(dice, draft);
  std::vector<Override> changes;
  for (const Override& change : draft.changes) {
    if (change.key == "inlet.reynolds") {
      changes.push_back(setting(change.key, draft.reynolds));
    } else if (change.key != "geometry.diameter" && change.key != "geometry.length" &&
               change.value != "reynolds-stress") {
      changes.push_back(change);
    }
  }
  return joined(changes, with_bore(points));
}

}  // namespace

// Re and the pressure ratio are drawn independently, and the pressure level follows from isothermal flow. So the draw
// includes cases far outside the continuum's range, which must converge all the same.
std::vector<Override> draw_gas_tube(int n) {
  constexpr double R = 296.7;
  constexpr double mu = 1.787e-5;
  constexpr double lambda = 0.026;
  constexpr double cp = 1040;
  constexpr double T_stg = 300;
  Dice dice(n);
  const double D = dice.logarithmic(20e-6, 20e-3);
  const double slenderness = dice.logarithmic(20, 2000);
  const double ratio = n % 4 < 2 ? 1 + dice.logarithmic(0.001, 29) : dice.logarithmic(1.001, 30);
  const double Re = dice.logarithmic(1, 1e5);
  const double T_wall = T_stg * dice.uniform(0.6, 2);

  const double G = Re * mu / D;
  const double friction = Re < 2300 ? 64 / Re : 0.316 / std::pow(Re, 0.25);
  const double resistance = friction * slenderness + 1.5;
  const double RT = R * (T_stg + T_wall) / 2;
  const double exit_ratio = std::min(ratio, std::sqrt(1 + 1.4 * resistance + 1.4 * std::log(1 + 1.4 * resistance)));
  const double p_stg =
      exit_ratio * G * std::sqrt(RT * (resistance + 2 * std::log(exit_ratio)) / (exit_ratio * exit_ratio - 1));

  // The flux that would bring the wall to that temperature at the outlet.
  const double Nu = Re < 2300 ? 4.36 : 0.018 * std::pow(Re, 0.8);
  const double heat_flux = (T_wall - T_stg) / (D / (Nu * lambda) + 4 * slenderness / (G * cp));
  return {setting("geometry.diameter", D), setting("geometry.length", slenderness * D), setting("inlet.p_stg", p_stg),
          setting("outlet.pressure", p_stg / ratio),
          n % 2 == 0 ? setting("wall.temperature", T_wall) : setting("wall.heat_flux", heat_flux)};
}

std::vector<Override> draw_any_tube(int n) {
  Dice dice(n);
  Draft draft = draft_tube(dice);
  draw_heating(dice, draft);
  draw_closure(dice, draft);
  return draft.changes;
}

std::vector<Override> draw_any_tube_or_grid(int n) {
  std::vector<Override> changes = draw_any_tube(n);
  Dice dice(-n - 1);
  if (dice.chance(0.2)) changes.push_back({"geometry.direction", dice.one_of(std::array{"upward", "downward"})});
  if (dice.chance(0.02)) {
    changes.push_back(setting("grid.nx", std::round(std::clamp(dice.logarithmic(20, 1900), 24.0, 1600.0))));
    changes.push_back(setting("grid.nr", std::round(std::clamp(dice.logarithmic(12, 180), 14.0, 160.0))));
  }
  return changes;
}

std::vector<Override> draw_any_shape(int n) {
  Dice dice(n);
  if (n % 5 == 4) return draw_nozzle(dice);
  const Draft draft = draft_tube(dice);
  return with_shape(dice, draft, draw_bore(dice, draft));
}

std::vector<Override> draw_stepped_shape(int n) {
  Dice dice(n);
  const Draft draft = draft_tube(dice);
  const bool has_mouth = dice.chance(0.3);
  const std::vector<AxialProfile::Point> points =
      draw_chain(dice, draft.tube, dice.one_of(std::array{1, 1, 2, 3}) - (has_mouth ? 1 : 0));
  std::vector<Override> changes = with_shape(dice, draft, points);
  if (has_mouth) {
    const double gap = points.front().value - draft.tube.rod_diameter;
    changes.push_back(dice.chance(0.6) ? Override{"inlet.mouth", "sharp"}
                                       : setting("inlet.mouth", dice.logarithmic(0.02, 1) * gap));
  }
  return changes;
}

std::string as_options(const std::vector<Override>& changes) {
  std::string options;
  for (const Override& change : changes) options += fmt::format(" --set {}={}", change.key, change.value);
  return options;
}

}  // namespace microtube
