#include "solver/estimate/admissibility.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fluid/supersaturation.hpp"
#include "microtube/error.hpp"
#include "solver/estimate/leaving_the_phase.hpp"

namespace microtube {
namespace {

constexpr const char* cooling_remedy = "cool less, or raise the flow rate";

struct RingsOfExtremes {
  int coldest = 0;
  int hottest = 0;
  int lowest = 0;  ///< In pressure, which only a varying bore makes differ much.
};

RingsOfExtremes extreme_rings(const Equations& equations, int i) {
  const double* T = equations.state().row(i, temperature);
  const auto [coldest, hottest] = std::minmax_element(T, T + equations.mesh().bore(i) + 1);
  const double* p = equations.state().row(i, pressure);
  const auto lowest =
      equations.mesh().is_curved() ? std::min_element(p, p + equations.mesh().bore(i) + 1) - p : coldest - T;
  return {static_cast<int>(coldest - T), static_cast<int>(hottest - T), static_cast<int>(lowest)};
}

std::string place_of(const Mesh& mesh, int i, int j) {
  return fmt::format("x = {:.4g} m, r = {:.4g} m", mesh.station(i).x, mesh.ring(RingMetric::radius, i)[j]);
}

/// The solver lets only a gas choke.
bool liquid_chokes(const Equations& equations) {
  if (equations.model().problem().fluid->is_gas()) return false;
  const Field& q = equations.state();
  const int i = equations.mesh().exit();
  double mach = 0;
  for (int j = 1; j <= equations.mesh().nr(i); ++j) {
    const double share = equations.mesh().ring(RingMetric::area, i)[j] / equations.mesh().flow_area(i);
    mach += share * q(i, axial_velocity, j) /
            equations.model().fluid().at_excess(q(i, pressure, j), q(i, temperature, j)).sound_speed;
  }
  return mach > 1;
}

/// The column of the first throat behind which the core is supersonic, or one past the last column. Nothing downstream
/// of it affects the mass flow.
int choked_throat(const Equations& equations) {
  const Mesh& mesh = equations.mesh();
  const Field& q = equations.state();
  const int j = mesh.core();
  const auto is_wider = [&](int i, double area) { return mesh.flow_area(i) > (1 + 1e-9) * area; };
  double narrowest = HUGE_VAL;
  for (int i = mesh.inlet(); i < q.columns(); ++i) {
    narrowest = std::min(narrowest, mesh.flow_area(i));
    if (!is_wider(i, narrowest)) continue;
    const double sound_speed = equations.model().fluid().at_excess(q(i, pressure, j), q(i, temperature, j)).sound_speed;
    if (q(i, axial_velocity, j) <= sound_speed) continue;
    int throat = i;
    while (throat > mesh.inlet() && is_wider(throat, mesh.flow_area(throat - 1))) --throat;
    // The flow through a hole that is shorter than it is wide chokes at the upstream edge.
    int edge = throat;
    while (edge > mesh.inlet() && !is_wider(edge - 1, mesh.flow_area(throat))) --edge;
    return mesh.station(throat).x - mesh.station(edge).x < mesh.hydraulic_diameter(throat) ? edge : throat;
  }
  return q.columns();
}

bool same_extent(const StateRange& a, const StateRange& b) {
  return a.lowest.pressure == b.lowest.pressure && a.lowest.temperature == b.lowest.temperature &&
         a.highest.pressure == b.highest.pressure && a.highest.temperature == b.highest.temperature;
}

}  // namespace

bool outgrown(const Model& model, const StateRange& needed) {
  const Case& problem = model.problem();
  const bool fitted = !problem.fluid->fit_is_exact() || (problem.wall.outside && problem.wall.outside->still_fluid);
  return fitted && !same_extent(model.range(), needed);
}

StateRange first_range(const Case& problem) {
  const double p = problem.back_pressure;
  const double T = problem.inlet.stagnation_temperature;
  const double top = problem.inlet.drive == Drive::stagnation_pressure ? std::max(problem.inlet.demand, p) : 3 * p;
  const bool gas = problem.fluid->is_gas();
  if (is_near_critical(problem, p)) {  // A generous range would take in the critical region, whose fit is costly.
    const double inlet = problem.inlet.drive == Drive::stagnation_pressure ? top : 1.1 * p;
    return {.lowest = {0.98 * p, 0.97 * T}, .highest = {1.02 * inlet, 1.1 * T}, .datum = {p, T}};
  }
  return {.lowest = {0.7 * p, (gas ? 0.7 : 0.97) * T}, .highest = {1.15 * top, (gas ? 1.3 : 1.1) * T}, .datum = {p, T}};
}

StateRange covering(StateRange range, const ThermodynamicState& lowest, const ThermodynamicState& highest) {
  const double room = 0.2 * (highest.temperature - lowest.temperature);
  if (lowest.pressure < range.lowest.pressure)
    range.lowest.pressure = 0.7 * std::max(lowest.pressure, 0.01 * range.datum.pressure);
  if (highest.pressure > range.highest.pressure) range.highest.pressure = 1.5 * highest.pressure;
  if (lowest.temperature < range.lowest.temperature)
    range.lowest.temperature = std::max(lowest.temperature - room, 0.02 * range.datum.temperature);
  if (highest.temperature > range.highest.temperature) range.highest.temperature = highest.temperature + room;
  return range;
}

StateRange covering(const StateRange& range, const Estimate& estimate) {
  const auto [p, T] = range.datum;
  const double highest = std::ranges::max(estimate.pressure.points, {}, &AxialProfile::Point::value).value;
  return covering(range, {p + estimate.lowest_pressure, T + 1.3 * estimate.coldest},
                  {p + 1.1 * std::max(estimate.stagnation_pressure, highest), T + 1.1 * estimate.hottest});
}

StateRange covering(const StateRange& range, const Equations& equations) {
  const auto [p, T] = range.datum;
  const Field& q = equations.state();
  ThermodynamicState lowest = range.datum;
  ThermodynamicState highest{p + equations.inlet().state().stagnation_pressure, T};
  for (int i = 0; i < q.columns(); ++i) {
    const RingsOfExtremes rings = extreme_rings(equations, i);
    lowest = {std::min(lowest.pressure, p + q(i, pressure, rings.lowest)),
              std::min(lowest.temperature, T + q(i, temperature, rings.coldest))};
    highest = {std::max(highest.pressure, p + q(i, pressure, rings.lowest)),
               std::max(highest.temperature, T + q(i, temperature, rings.hottest))};
  }
  return covering(range, lowest, highest);
}

void refuse_impossible_heat(const Case& problem, const Estimate& estimate) {
  if (problem.wall.inlet_end_temperature || problem.wall.outlet_end_temperature) return;  // The estimate ignores them.
  const double T_stg = problem.inlet.stagnation_temperature;
  if (T_stg + estimate.coldest_bulk <= 0) {
    throw InputError(fmt::format(
        "the wall takes out more heat than the flow holds: the fluid would be cooled below 0 K; {}", cooling_remedy));
  }
  if (problem.fluid->is_gas() && problem.inlet.drive == Drive::stagnation_pressure &&
      estimate.hottest_bulk > 100 * T_stg) {
    throw InputError(
        "no steady flow exists: heating expands the gas, which slows the flow, which heats it more; lower the heat "
        "input, or raise inlet.p_stg");
  }
  refuse_leaving_the_phase(problem, estimate);
}

void refuse_cooling_to_zero(const Equations& equations) {
  const auto takes_heat = [](const Heating& heating) {
    return std::ranges::min(heating.value.points, {}, &AxialProfile::Point::value).value < 0;
  };
  const Case& problem = equations.model().problem();
  if (!takes_heat(problem.wall.heating) && !takes_heat(problem.rod)) return;
  const Mesh& mesh = equations.mesh();
  for (int i = 0; i < mesh.columns(); ++i) {
    const double* T = equations.state().row(i, temperature);
    const double* coldest = std::min_element(T, T + mesh.rings());
    if (*coldest < -0.998 * problem.inlet.stagnation_temperature) {
      throw InputError(fmt::format("the wall's heat flux would cool the tube below 0 K at {}; {}",
                                   place_of(mesh, i, static_cast<int>(coldest - T)), cooling_remedy));
    }
  }
}

std::optional<std::string> inadmissible_state(const Equations& equations) {
  const InletState& inlet = equations.inlet().state();
  if (inlet.velocity > equations.model().fluid().at_excess(inlet.pressure, inlet.temperature).sound_speed) {
    return "the flow chokes at the inlet, so the flow ahead of the inlet must be solved too; set inlet.mouth, lengthen "
           "the tube, or lower the pressure ratio";
  }
  const Field& q = equations.state();
  const ThermodynamicState& datum = equations.model().datum();
  const Fluid& fluid = *equations.model().problem().fluid;
  const int throat = choked_throat(equations);
  // The outlet plane is not checked, because its state is extrapolated and can be far from a real one at a choked exit
  // with long columns. The outlet reservoir only gets a warning, since the tube's results hardly depend on it.
  for (int i = 0; i < equations.mesh().exit(); ++i) {
    const RingsOfExtremes rings = extreme_rings(equations, i);
    for (const int j : {rings.coldest, rings.hottest, rings.lowest}) {
      const ThermodynamicState state{datum.pressure + q(i, pressure, j), datum.temperature + q(i, temperature, j)};
      // A vapour passes a small nozzle in microseconds, too soon to condense.
      if (i >= throat && is_overcooled(fluid, state, datum.temperature)) continue;
      if (const auto reason = fluid.objection(state.pressure, state.temperature)) {
        if (state.pressure <= 0 && !fluid.is_gas()) {
          return fmt::format(
              "at {}: the liquid would cavitate, as its pressure falls to {:.3g} Pa; raise outlet.pressure, or lower "
              "the flow",
              place_of(equations.mesh(), i, j), state.pressure);
        }
        return fmt::format("at {}: {}{}", place_of(equations.mesh(), i, j), *reason,
                           hint_of_phase(equations.model().problem(), datum.pressure + inlet.pressure, state));
      }
    }
  }
  if (fluid.critical_point() && liquid_chokes(equations))
    return "the flow would choke, but the solver lets only a gas choke; if it is supercritical, set fluid.phase = "
           "\"gas\"";
  return std::nullopt;
}

}  // namespace microtube
