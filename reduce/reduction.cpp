#include "reduce/reduction.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "microtube/error.hpp"
#include "reduce/reduction_steps.hpp"
#include "reduce/uncertainty.hpp"

namespace microtube {
namespace {

void check_readings(const ReductionInfo& info, const Rig& rig, const Readings& run) {
  for (const std::vector<Reading>& group : info.needs) {
    if (std::ranges::any_of(group, [&](Reading reading) { return (run.*reading).has_value(); })) continue;
    std::vector<std::string_view> names(group.size());
    std::ranges::transform(group, names.begin(), name_of);
    throw InputError(fmt::format("there is no value of {}; fill it in", fmt::join(names, " or ")));
  }
  for (const auto& [name, reading] : all_readings()) {
    const double value = (run.*reading).value_or(1);
    if (value != 0 && (std::abs(value) < 1e-20 || std::abs(value) > 1e20)) {
      throw InputError(fmt::format("{} is {:g} in SI, which no rig measures; check its exponent", name, value));
    }
    if (std::isfinite(value) && (value > 0 || reading == &Readings::power)) continue;
    throw InputError(fmt::format("{} is {:g} in SI, and must be above zero; check its sign and unit{}", name, value,
                                 name.starts_with("p_") ? ", and that it is not a gauge pressure" : ""));
  }
  const double back_pressure = back_pressure_of(run);
  if (back_pressure <= 0) throw InputError("dp exceeds the inlet pressure; give absolute pressures, not gauge");
  if ((run.p_in || run.p_stg) && upstream_pressure_of(run) <= back_pressure) {
    throw InputError(
        fmt::format("the inlet pressure, {:g} Pa, is not above the outlet's, {:g} Pa; give absolute pressures",
                    upstream_pressure_of(run), back_pressure));
  }
  if (const auto reason = rig.fluid->objection(upstream_pressure_of(run), run.T_in.value())) throw InputError(*reason);
  if (const auto reason = rig.fluid->objection(back_pressure, run.T_out.value_or(run.T_in.value()))) {
    throw InputError(*reason);
  }
}

Reduced reduce_alone(ReductionMethod method, const Rig& rig, const Measurement& run) {
  switch (method) {
    case ReductionMethod::friction:
      return with_uncertainty(reduce_friction, rig, run);
    case ReductionMethod::lmtd:
      return with_uncertainty(reduce_lmtd, rig, run);
    case ReductionMethod::enthalpy:
      return with_uncertainty(reduce_enthalpy, rig, run);
    case ReductionMethod::inverse_nu:
      return with_uncertainty(reduce_inverse_nu, rig, run);
    default:
      return {};  // A Wilson plot takes all the runs together.
  }
}

/// The limits on κ, M and Gz are those of Parlak et al., equations 1-3.
void warn_of_scaling_effects(ReductionMethod method, const Fluid& fluid, Reduced& reduced) {
  const auto warn = [&](std::string text) { reduced.warnings.push_back(std::move(text)); };
  if (const double kappa = reduced["kappa"].value; kappa > 0.1 && method != ReductionMethod::enthalpy) {
    warn(fmt::format("viscous heating: kappa = {:.3g} (Br = {:.3g}) is above 0.1, so {}", kappa, reduced["Br"].value,
                     fluid.is_gas() ? "friction and expansion shape the gas's temperature and Nu is biased"
                                    : "friction makes a notable part of the temperature change and Nu is biased"));
  }
  if (const double M = reduced["M"].value; M > 0.01 && method != ReductionMethod::enthalpy) {
    warn(fmt::format("axial conduction: M = {:.3g} is above 0.01, so heat spreads along the wall and {}", M,
                     method == ReductionMethod::inverse_nu ? "Nu_traditional is biased" : "Nu is biased"));
  }
  if (const double Gz = reduced["Gz"].value; Gz > 10 && reduced.conditions.reynolds < 2300) {
    warn(fmt::format("entrance effect: Gz = {:.3g} is above 10, so the temperature profile is still developing", Gz));
  }
  const UncertainValue balance = reduced["heat_balance"];
  if (std::abs(balance.value - 1) > std::max(0.05, balance.uncertainty)) {
    warn(
        fmt::format("energy balance: the fluid takes up {:.0f} % of the stated power; check the flow rate, the "
                    "diameter and the heat losses",
                    100 * balance.value));
  }
}

}  // namespace

const UncertainValue& Reduced::operator[](std::string_view name) const {
  if (!fault.empty()) throw InputError(fault);
  const auto found = std::ranges::find(results, name, &UncertainValue::name);
  if (found == results.end()) throw std::out_of_range(fmt::format("the reduction has no result {}", name));
  return *found;
}

const std::vector<ReductionInfo>& reduction_methods() {
  using R = Readings;
  constexpr auto nusselt = Correlation::Gives::nusselt;
  static const std::vector<Reading> flow{&R::mass_flow, &R::reynolds};
  static const std::vector<ReductionInfo> methods{
      {ReductionMethod::friction,
       "friction",
       Correlation::Gives::friction,
       {flow, {&R::dp, &R::p_in, &R::p_stg}, {&R::T_in}},
       {&R::p_out, &R::T_out}},
      {ReductionMethod::lmtd,
       "lmtd",
       nusselt,
       {flow, {&R::T_in}, {&R::T_out}, {&R::T_wall, &R::T_bath}},
       {&R::T_bath_out, &R::power, &R::p_stg, &R::p_in, &R::p_out, &R::dp}},
      {ReductionMethod::wilson,
       "wilson",
       nusselt,
       {flow, {&R::T_in}, {&R::T_out}, {&R::T_bath}},
       {&R::T_bath_out, &R::power, &R::p_stg, &R::p_in, &R::p_out, &R::dp}},
      {ReductionMethod::enthalpy,
       "enthalpy",
       nusselt,
       {flow, {&R::p_stg}, {&R::T_in}, {&R::T_out}},
       {&R::p_out, &R::dp, &R::T_wall, &R::T_bath, &R::power}},
      {ReductionMethod::inverse_nu,
       "inverse-nu",
       nusselt,
       {flow, {&R::power}, {&R::T_in}, {&R::dT_wall, &R::T_heater_end}, {&R::dT_wall, &R::T_downstream}},
       {&R::T_out, &R::T_wall, &R::p_stg, &R::p_in, &R::p_out, &R::dp}}};
  return methods;
}

const ReductionInfo& info_of(ReductionMethod method) {
  return *std::ranges::find(reduction_methods(), method, &ReductionInfo::method);
}

std::span<const NamedReading> all_readings() {
  using R = Readings;
  static constexpr auto readings = std::to_array<NamedReading>({{"mass_flow", &R::mass_flow},
                                                                {"reynolds", &R::reynolds},
                                                                {"p_stg", &R::p_stg},
                                                                {"p_in", &R::p_in},
                                                                {"p_out", &R::p_out},
                                                                {"dp", &R::dp},
                                                                {"T_in", &R::T_in},
                                                                {"T_out", &R::T_out},
                                                                {"T_wall", &R::T_wall},
                                                                {"T_bath", &R::T_bath},
                                                                {"T_bath_out", &R::T_bath_out},
                                                                {"power", &R::power},
                                                                {"T_heater_end", &R::T_heater_end},
                                                                {"T_downstream", &R::T_downstream},
                                                                {"dT_wall", &R::dT_wall}});
  return readings;
}

std::string_view name_of(Reading reading) {
  return std::ranges::find(all_readings(), reading, &NamedReading::reading)->name;
}

std::vector<Reduced> reduce(ReductionMethod method, const Rig& rig, const std::vector<Measurement>& runs) {
  std::vector<Reduced> reduced(runs.size());
  for (size_t n = 0; n < runs.size(); ++n) {
    try {
      check_readings(info_of(method), rig, runs[n].value);
      reduced[n] = reduce_alone(method, rig, runs[n]);
    } catch (const InputError& error) {
      reduced[n].fault = error.what();
    }
  }
  if (method == ReductionMethod::wilson) reduce_wilson(rig, runs, reduced);
  for (Reduced& run : reduced) {
    if (run.fault.empty() && method != ReductionMethod::friction) warn_of_scaling_effects(method, *rig.fluid, run);
  }
  return reduced;
}

Reduced reduce(ReductionMethod method, const Rig& rig, const Readings& readings, const Readings& uncertainty) {
  return reduce(method, rig, std::vector<Measurement>{{readings, uncertainty}}).front();
}

}  // namespace microtube
