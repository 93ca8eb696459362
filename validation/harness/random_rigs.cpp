#include "validation/harness/random_rigs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "fluid/catalogue.hpp"
#include "validation/harness/dice.hpp"
#include "validation/harness/report.hpp"
#include "validation/harness/shapes.hpp"

namespace microtube {
namespace random_rigs {
namespace {

enum class Kind { feed_line, mouth, tube_union, expansion, orifice, diffuser, venturi, nozzle, count };

constexpr double T_stg = 300;

/// In units of the narrowest diameter.
struct Shape {
  std::vector<AxialProfile::Point> points;
  double narrow_length = 0;
};

double cone_length(double ratio, double half_angle_in_degrees) {
  return (ratio - 1) / 2 / std::tan(half_angle_in_degrees * std::numbers::pi / 180);
}

/// A laminar jet reattaches after a distance that grows with Re.
double length_behind_jet(Dice& dice, double ratio, double reynolds) {
  return std::max(dice.logarithmic(15, 100) * ratio, reynolds < 4000 ? 0.2 * reynolds * (ratio - 1) : 0);
}

Shape draw_cones(Dice& dice, Kind kind, double reynolds) {
  const double ratio = dice.uniform(1.3, 3);
  const double behind = length_behind_jet(dice, ratio, reynolds);
  if (kind == Kind::diffuser) {
    const double lead = dice.logarithmic(5, 80);
    const double end = lead + cone_length(ratio, dice.logarithmic(3, 45));
    return {{{0, 1}, {lead, 1}, {end, ratio}, {end + behind, ratio}}, lead};
  }
  const double lead = dice.logarithmic(2, 20) * ratio;
  const double start = lead + cone_length(ratio, dice.uniform(8, 35));
  const double throat = dice.logarithmic(0.5, 4);
  const double end = start + throat + cone_length(ratio, dice.uniform(3, 15));
  return {{{0, ratio}, {lead, ratio}, {start, 1}, {start + throat, 1}, {end, ratio}, {end + behind, ratio}}, throat};
}

Shape draw_shape(Dice& dice, Kind kind, double reynolds) {
  const double ratio = dice.logarithmic(1.3, kind == Kind::feed_line || kind == Kind::orifice ? 8 : 4);
  const double tube = dice.logarithmic(10, 400);
  const Capillary feed{ratio, dice.logarithmic(3, 30) * ratio};
  const Capillary behind{ratio, length_behind_jet(dice, ratio, reynolds)};
  switch (kind) {
    case Kind::feed_line:
      return {in_series({feed, {1, tube}}), tube};
    case Kind::mouth:
      return {in_series({{1, tube}}), tube};
    case Kind::tube_union:
      return {in_series({{1, tube / 2}, {ratio, dice.logarithmic(1, 10) * ratio}, {1, tube}}), 1.5 * tube};
    case Kind::expansion:
      return {in_series({{1, tube / 2}, behind}), tube / 2};
    case Kind::orifice:
      return {in_series({feed, {1, dice.logarithmic(0.05, 4)}, behind}), 0};
    case Kind::nozzle:
      return {ConicalNozzle{0.5, dice.logarithmic(0.5, 4), dice.uniform(2.8, 5), dice.uniform(15, 50),
                            dice.uniform(5, 25), dice.uniform(1.5, 3)}
                  .points()};
    default:
      return draw_cones(dice, kind, reynolds);
  }
}

/// The size of the rig, and what drives it.
struct Drive {
  double diameter = 0;
  std::vector<Override> changes;
};

/// The back pressure keeps the water from cavitating.
Drive drive_water(Dice& dice, const Shape& shape, double reynolds, double velocity_heads) {
  constexpr double kinematic_viscosity = 8.6e-7;
  const double speed = dice.logarithmic(1, 30);
  const double head = 1000 * speed * speed / 2;
  const double back = 1e5 + 20 * head;
  return {reynolds * kinematic_viscosity / speed,
          {{"fluid.name", "water"},
           setting("outlet.pressure", back),
           dice.chance(0.5) ? setting("inlet.p_stg", back + velocity_heads * head)
                            : setting("inlet.reynolds", reynolds / shape.points.front().value)}};
}

/// A nozzle discharges into a vacuum.
Drive drive_gas(Dice& dice, Kind kind, double reynolds, double velocity_heads) {
  const char* name = dice.one_of(std::array{"nitrogen", "air", "helium"});
  const double back = dice.logarithmic(0.5e5, 3e5);
  const double p_stg = back * (1 + dice.logarithmic(0.02, 4));
  const Properties gas = real_fluid(name)->at(p_stg, T_stg);
  const double share = kind == Kind::nozzle ? 1 : std::min(1 - std::pow(back / p_stg, 2), 0.45 * velocity_heads);
  const double flux = std::sqrt(gas.density * p_stg * std::min(share / velocity_heads, 0.45));
  return {reynolds * gas.viscosity / flux,
          {{"fluid.name", name},
           setting("inlet.p_stg", p_stg),
           setting("outlet.pressure", kind == Kind::nozzle ? 0 : back)}};
}

/// A capillary discharges through one or two short cavities into a wider line. A second capillary may follow.
Shape draw_fitting(Dice& dice) {
  std::vector<Capillary> chain{{1, dice.logarithmic(10, 100)}};
  for (int cavities = dice.chance(0.5) ? 1 : 2; cavities > 0; --cavities) {
    const double ratio = dice.logarithmic(1.2, 7);
    chain.push_back({ratio, dice.logarithmic(0.3, 10) * ratio});
  }
  const double ratio = dice.logarithmic(1.2, 7);
  chain.push_back({ratio, dice.logarithmic(10, 60) * ratio});
  if (dice.chance(0.3)) chain.push_back({dice.uniform(1, 1.15), 20});
  return {in_series(chain), chain.front().length};
}

/// Adds a fluid, a size, a drive and a wall condition to the shape.
std::vector<Override> complete_rig(Dice& dice, Kind kind, Shape shape, double reynolds) {
  const double velocity_heads = 1.5 + std::max(64 / reynolds, 0.316 / std::pow(reynolds, 0.25)) * shape.narrow_length;
  const bool is_water = kind != Kind::nozzle && dice.chance(0.4);
  const Drive drive =
      is_water ? drive_water(dice, shape, reynolds, velocity_heads) : drive_gas(dice, kind, reynolds, velocity_heads);
  for (AxialProfile::Point& point : shape.points) point = {point.x * drive.diameter, point.value * drive.diameter};

  std::vector<Override> changes = joined(drive.changes, with_bore(shape.points));
  if (kind == Kind::mouth)
    changes.push_back(dice.chance(0.6) ? Override{"inlet.mouth", "sharp"}
                                       : setting("inlet.mouth", dice.logarithmic(0.02, 1) * drive.diameter));
  changes.push_back(dice.chance(0.5) ? setting("wall.heat_flux", 0)
                                     : setting("wall.temperature", T_stg + dice.uniform(-15, is_water ? 40 : 150)));
  return changes;
}

std::vector<Override> draw(Dice& dice, int n, double reynolds) {
  const auto kind = static_cast<Kind>(n % static_cast<int>(Kind::count));
  return complete_rig(dice, kind, draw_shape(dice, kind, reynolds), reynolds);
}

/// The gas stays a continuum ahead of the bore, and its drive gives about this Re.
Drive drive_gas_to_any_pressure(Dice& dice, double reynolds) {
  const char* name = dice.one_of(std::array{"nitrogen", "air", "helium"});
  const double p_stg = dice.logarithmic(0.5e5, 20e5);
  const double ratio = dice.chance(0.1) ? 0 : 1 / (1 + dice.logarithmic(0.02, dice.chance(0.8) ? 30 : 1000));
  const Properties gas = real_fluid(name)->at(p_stg, T_stg);
  const double flux = std::sqrt(gas.density * p_stg * std::min(1 - ratio * ratio, 0.45));
  return {std::max(reynolds, 100.0) * gas.viscosity / flux,
          {{"fluid.name", name}, setting("inlet.p_stg", p_stg), setting("outlet.pressure", ratio * p_stg)}};
}

}  // namespace
}  // namespace random_rigs

std::vector<Override> draw_rig(int n) {
  Dice dice(n);
  const double reynolds = dice.chance(0.25) ? dice.logarithmic(100, 3000) : dice.logarithmic(3000, 1e6);
  return joined(random_rigs::draw(dice, n, reynolds), {{"turbulence.model", "auto"}});
}

std::vector<Override> draw_rig_with_fitting(int n) {
  using namespace random_rigs;
  Dice dice(n);
  const double reynolds = dice.logarithmic(100, 3e4);
  return joined(complete_rig(dice, Kind::tube_union, draw_fitting(dice), reynolds), {{"turbulence.model", "auto"}});
}

std::vector<Override> draw_hole_or_nozzle(int n) {
  using namespace random_rigs;
  Dice dice(n);
  const bool is_hole = n % 2 == 0;
  const double reynolds = dice.logarithmic(is_hole ? 1 : 100, 1e6);
  Shape shape = is_hole ? Shape{in_series({{1, dice.logarithmic(0.02, 5)}})} : draw_shape(dice, Kind::nozzle, reynolds);
  const auto drive = is_hole && (reynolds < 100 || dice.chance(0.25))
                         ? drive_water(dice, shape, reynolds, 2 + 100 / reynolds)
                         : drive_gas_to_any_pressure(dice, reynolds);
  for (AxialProfile::Point& point : shape.points) point = {point.x * drive.diameter, point.value * drive.diameter};
  std::vector<Override> changes = joined(drive.changes, with_bore(shape.points));
  if (is_hole)
    changes.push_back(dice.chance(0.7) ? Override{"inlet.mouth", "sharp"}
                                       : setting("inlet.mouth", dice.logarithmic(0.02, 0.5) * drive.diameter));
  return joined(changes, {setting("wall.heat_flux", 0), {"turbulence.model", "auto"}});
}

std::vector<Override> draw_rig_with_published_closure(int n) {
  Dice dice(n);
  const double reynolds = dice.logarithmic(1e4, 1e6);
  const char* closure = dice.one_of(std::array{"lam-bremhorst", "launder-sharma", "sst"});
  return joined(random_rigs::draw(dice, n, reynolds), {{"turbulence.model", closure}});
}

}  // namespace microtube
