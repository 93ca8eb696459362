#include "solver/estimate/leaving_the_phase.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fluid/catalogue.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr int path_steps = 400;

bool passes_no_heat(const Heating& heating) {
  return heating.kind == Heating::Kind::heat_flux &&
         std::ranges::all_of(heating.value.points, [](const AxialProfile::Point& point) { return point.value == 0; });
}

/// Throws InputError if 70 % of the estimated change of the bulk temperature already takes the fluid out of its phase,
/// at both the inlet pressure and the back pressure.
void follow_bulk(const Case& problem, double inlet_pressure, double change) {
  const auto at_both_ends = [&](int step) -> std::optional<std::string> {
    const double T = problem.inlet.stagnation_temperature + 0.7 * change * step / path_steps;
    if (!problem.fluid->objection(inlet_pressure, T)) return std::nullopt;
    return problem.fluid->objection(problem.back_pressure, T);
  };
  if (!at_both_ends(path_steps)) return;
  for (int step = 1; step <= path_steps; ++step) {
    if (const auto reason = at_both_ends(step)) throw InputError("on its way along the tube, " + *reason);
  }
}

/// Follows the isenthalp. A real flow, which also gains speed, is colder still.
void follow_throttling(const Case& problem, double inlet_pressure, double exit_pressure) {
  const double fall = std::max(inlet_pressure - exit_pressure, 0.0) / path_steps;
  ThermodynamicState state{inlet_pressure, problem.inlet.stagnation_temperature};
  for (int step = 0; step < path_steps && fall > 0; ++step) {
    if (const auto reason = problem.fluid->objection(state.pressure, state.temperature))
      throw InputError("as it expands along the tube, " + *reason + hint_of_phase(problem, inlet_pressure, state));
    state.temperature -= fall * problem.fluid->at(state.pressure, state.temperature).joule_thomson(state.temperature);
    state.pressure -= fall;
  }
}

}  // namespace

bool is_near_critical(const Case& problem, double pressure) {
  const auto critical = problem.fluid->critical_point();
  if (!critical || pressure < 0.25 * critical->pressure) return false;
  const double reduced = problem.inlet.stagnation_temperature / critical->temperature;
  return reduced > 0.9 && reduced < 1.5;
}

void refuse_leaving_the_phase(const Case& problem, const Estimate& estimate) {
  const double inlet_pressure = problem.back_pressure + estimate.stagnation_pressure;
  if (problem.solver.end_time || !is_near_critical(problem, inlet_pressure)) return;
  if (problem.wall.outside || !passes_no_heat(problem.wall.heating) || !passes_no_heat(problem.rod)) {
    follow_bulk(problem, inlet_pressure, estimate.hottest_bulk);
    follow_bulk(problem, inlet_pressure, estimate.coldest_bulk);
  } else if (problem.inlet.drive == Drive::stagnation_pressure) {
    // Only the excess of a choked exit over the back pressure is uncertain.
    const double at_exit = 1.5 * estimate.pressure.points.back().value;
    // Behind a choked throat the gas may be supersaturated.
    const double at_throat = estimate.choking ? estimate.pressure.before(estimate.choking->x) : at_exit;
    follow_throttling(problem, inlet_pressure, problem.back_pressure + std::max(at_exit, at_throat));
  }
}

std::string hint_of_phase(const Case& problem, double inlet_pressure, const ThermodynamicState& refused) {
  const auto critical = problem.fluid->critical_point();
  if (!critical || inlet_pressure < critical->pressure || refused.pressure < 0.9 * critical->pressure) return "";
  const bool gas = problem.fluid->is_gas();
  const auto other = in_phase(problem.fluid, gas ? Phase::liquid : Phase::gas);
  if (other->objection(refused.pressure, refused.temperature)) return "";
  return fmt::format(
      "; if it is {} the critical temperature where it falls below the critical pressure, set fluid.phase = \"{}\"",
      gas ? "below" : "above", gas ? "liquid" : "gas");
}

}  // namespace microtube
