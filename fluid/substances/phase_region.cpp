#include "fluid/substances/phase_region.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace microtube {
namespace {

std::optional<std::string> freezing(const Substance& substance, double p, double T) {
  if (!(T > 0) || p > substance.highest_pressure) return std::nullopt;
  if (T >= substance.lowest_temperature) {
    if (!(p > substance.highest_pressure_at(T))) return std::nullopt;
    return fmt::format("would freeze: at that temperature it is solid above {:.5g} Pa",
                       substance.highest_pressure_at(T));
  }
  const double frost = substance.saturation_pressure(std::max(T, substance.lowest_gas_temperature));
  const bool thaws = substance.thawing_pressure && p > substance.thawing_pressure(T);
  if (!substance.freezes_below_range || !(p > frost) || thaws) return std::nullopt;
  const std::string remedy = fmt::format("would freeze: keep it above {:g} K", substance.lowest_temperature);
  return T < substance.lowest_gas_temperature ? remedy : fmt::format("{}, or a gas below {:.5g} Pa", remedy, frost);
}

std::optional<std::string> beyond_range(const Substance& substance, double p, double T) {
  if (T >= substance.lowest_gas_temperature && T <= substance.highest_temperature && p >= 0 &&
      p <= substance.highest_pressure_at(T)) {
    return std::nullopt;
  }
  return fmt::format("is out of range: its properties are given from {:g} to {:g} K{}, and from 0 to {:g} MPa",
                     substance.lowest_temperature, substance.highest_temperature,
                     substance.sublimation_pressure
                         ? fmt::format(" (a thin gas's from {:g} K)", substance.lowest_gas_temperature)
                         : "",
                     1e-6 * substance.highest_pressure);
}

std::optional<std::string> beyond_gas_model(const Substance& substance, const GasLimits& limits, double p, double T) {
  constexpr std::string_view remedy = "for a liquid or a dense gas, use fluid.coolprop";
  if (T > 0 && p > limits.dew_pressure(T)) {
    return fmt::format(
        "would condense, passing its dew point: at that temperature it is a gas only below {:.5g} Pa; {}",
        limits.dew_pressure(T), remedy);
  }
  if (!(T >= substance.lowest_temperature && T <= substance.highest_temperature && p >= 0)) {
    return fmt::format(
        "is out of range: the built-in model holds from {:g} to {:g} K; fluid.coolprop may reach further",
        substance.lowest_temperature, substance.highest_temperature);
  }
  if (p <= limits.densest(T)) return std::nullopt;
  return fmt::format("is out of range: at that temperature the built-in model holds up to {:.5g} Pa; {}",
                     limits.densest(T), remedy);
}

std::string extent_of(const CriticalNeighbourhood& critical) {
  return fmt::format("from {:.5g} to {:.5g} K and {:.5g} to {:.5g} Pa", critical.lowest.temperature,
                     critical.highest.temperature, critical.lowest.pressure, critical.highest.pressure);
}

}  // namespace

CriticalNeighbourhood::CriticalNeighbourhood(const Substance& substance)
    : lowest{substance.saturation_pressure(0.995 * substance.equation.critical_temperature),
             0.995 * substance.equation.critical_temperature},
      highest{1.02 * substance.equation.critical_pressure, 1.005 * substance.equation.critical_temperature} {
  if (substance.gas_only) lowest = highest = {HUGE_VAL, HUGE_VAL};  // Its range ends before the critical point.
}

bool CriticalNeighbourhood::holds(double pressure, double temperature) const {
  return pressure > lowest.pressure && pressure < highest.pressure && temperature > lowest.temperature &&
         temperature < highest.temperature;
}

double PhaseRegion::limiting_pressure(double temperature) const {
  if (const auto& limits = substance_.gas_only)
    return std::min(limits->dew_pressure(temperature), limits->densest(temperature));
  if (temperature <= critical_.lowest.temperature) return substance_.saturation_pressure(temperature, phase_);
  if (!is_gas()) return critical_.highest.pressure;
  return temperature < critical_.highest.temperature ? critical_.lowest.pressure : HUGE_VAL;
}

std::optional<std::string> PhaseRegion::exclusion(double pressure, double temperature) const {
  if (const auto& limits = substance_.gas_only) return beyond_gas_model(substance_, *limits, pressure, temperature);
  if (auto cause = freezing(substance_, pressure, temperature)) return cause;
  // A liquid boils long before it is too hot for the formulation.
  const bool boiled = !is_gas() && temperature > critical_.highest.temperature && !is_supercritical(pressure);
  if (auto cause = beyond_range(substance_, pressure, temperature); cause && !boiled) return cause;
  if (is_supercritical(pressure)) return std::nullopt;
  if (critical_.holds(pressure, temperature))
    return "is too near its critical point: the states " + extent_of(critical_) + " are left out";
  return change_of_phase(pressure, temperature);
}

std::optional<std::string> PhaseRegion::change_of_phase(double pressure, double temperature) const {
  const double limit = limiting_pressure(temperature);
  const bool too_cold_for_liquid = temperature < substance_.lowest_temperature;
  if (is_gas() ? pressure <= limit : pressure >= limit && !too_cold_for_liquid) return std::nullopt;
  if (pressure > substance_.equation.critical_pressure) {
    return fmt::format(
        "is reached from the {} only through the states around its critical point, {}, which are left out",
        is_gas() ? "gas" : "liquid", extent_of(critical_));
  }
  if (is_gas()) {
    return fmt::format(
        "would condense, crossing the saturation line: at that temperature it is a gas only below {:.5g} Pa", limit);
  }
  if (too_cold_for_liquid)
    return fmt::format("would boil or freeze: it is no liquid below {:g} K", substance_.lowest_temperature);
  return fmt::format(
      "would boil, crossing the saturation line: at that temperature it needs more than {:.5g} Pa to stay in one phase",
      limit);
}

std::optional<Properties> PhaseRegion::properties(double pressure, double temperature) const {
  return substance_.properties(pressure, temperature, is_supercritical(pressure) ? Phase::liquid : phase_);
}

}  // namespace microtube
