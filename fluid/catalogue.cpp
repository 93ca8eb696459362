#include "fluid/catalogue.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "fluid/gases/virial_gas.hpp"
#include "fluid/state/two_phase_fluid.hpp"
#include "fluid/substances/phase_region.hpp"
#include "fluid/substances/substance.hpp"
#include "fluid/table/sampling.hpp"
#include "fluid/table/spline_fit.hpp"
#include "fluid/table/tabulated.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

struct CatalogueEntry {
  std::string_view name;
  Substance (*formulation)();
};

constexpr std::array<CatalogueEntry, 7> substances{{{"nitrogen", nitrogen},
                                                    {"air", air},
                                                    {"argon", argon},
                                                    {"helium", helium},
                                                    {"hydrogen", hydrogen},
                                                    {"carbon-dioxide", carbon_dioxide},
                                                    {"water", water}}};

class RealFluid final : public TwoPhaseFluid {
 public:
  RealFluid(std::string_view name, Substance substance, std::optional<Phase> phase = {})
      : name_(name), substance_(std::move(substance)), region_(substance_, phase.value_or(substance_.usual_phase)) {}
  RealFluid(const RealFluid&) = delete;  // The region refers to the substance.
  RealFluid& operator=(const RealFluid&) = delete;

  std::string name() const override { return name_; }
  bool is_gas() const override { return region_.is_gas(); }

  std::optional<ThermodynamicState> critical_point() const override {
    if (substance_.gas_only) return std::nullopt;
    return ThermodynamicState{substance_.equation.critical_pressure, substance_.equation.critical_temperature};
  }

  std::optional<std::string> objection(double pressure, double temperature) const override {
    const auto reason = region_.exclusion(pressure, temperature);
    if (!reason) return std::nullopt;
    return fmt::format("{} at {:.6g} K and {:.6g} Pa {}", name_, temperature, pressure, *reason);
  }

  Properties at(double pressure, double temperature) const override {
    if (const auto reason = objection(pressure, temperature)) throw InputError(*reason);
    return region_.properties(pressure, temperature).value();
  }

  std::unique_ptr<FluidFit> fit(const StateRange& range) const override {
    return std::make_unique<SplineFit>(sample(region_, range), range.datum);
  }

  double dew_pressure(double temperature) const override {
    if (substance_.gas_only) return substance_.gas_only->dew_pressure(temperature);
    return temperature < substance_.equation.critical_temperature ? substance_.saturation_pressure(temperature)
                                                                  : HUGE_VAL;
  }

  Phase phase_at(const ThermodynamicState& state) const override {
    return !substance_.gas_only && state.pressure > dew_pressure(state.temperature) ? Phase::liquid : Phase::gas;
  }

  std::shared_ptr<const Fluid> other_phase() const override {
    if (substance_.gas_only) return nullptr;
    return std::make_shared<RealFluid>(name_, substance_, is_gas() ? Phase::liquid : Phase::gas);
  }

  std::optional<std::string> doubt(const ThermodynamicState& state) const override {
    return substance_.gas_only ? virial_gas_doubt(substance_, state) : std::nullopt;
  }

 private:
  std::string name_;
  Substance substance_;
  PhaseRegion region_;
};

/// Dry air is the mixture of Lemmon et al. (2000).
std::vector<MoleFraction> constituents_of(std::string_view name) {
  if (name == "air") return {{"nitrogen", 0.7812}, {"argon", 0.0092}, {"oxygen", 0.2096}};
  return {{name, 1}};
}

Composition composition_of(const std::vector<MoleFraction>& parts) {
  double total = 0;
  std::map<std::string_view, double> fractions;
  for (const auto& [name, fraction] : parts) {
    total += fraction;
    for (const auto& [constituent, share] : constituents_of(name)) fractions[constituent] += fraction * share;
  }
  Composition composition;
  for (const GasConstants& gas : gas_table()) {
    if (fractions[gas.name] > 1e-15) composition.push_back({&gas, fractions[gas.name] / total});
  }
  return composition;
}

}  // namespace

std::shared_ptr<const Fluid> real_fluid(std::string_view name, std::optional<Phase> phase) {
  for (const CatalogueEntry& entry : substances) {
    if (entry.name == name) return std::make_shared<RealFluid>(name, entry.formulation(), phase);
  }
  for (const GasConstants& gas : gas_table()) {
    if (gas.name == name) return std::make_shared<RealFluid>(name, virial_gas({{&gas, 1}}));
  }
  return nullptr;
}

std::shared_ptr<const Fluid> gas_mixture(std::string_view name, const std::vector<MoleFraction>& parts) {
  return std::make_shared<RealFluid>(name, virial_gas(composition_of(parts)));
}

Phase phase_at(const Fluid& fluid, const ThermodynamicState& state) {
  if (const auto* known = dynamic_cast<const TwoPhaseFluid*>(&fluid)) return known->phase_at(state);
  const auto other = fluid.objection(state.pressure, state.temperature) ? other_phase_of_table(fluid) : nullptr;
  const Fluid& holder = other && !other->objection(state.pressure, state.temperature) ? *other : fluid;
  return holder.is_gas() ? Phase::gas : Phase::liquid;
}

std::shared_ptr<const Fluid> in_phase(const std::shared_ptr<const Fluid>& fluid, Phase phase) {
  if (fluid->is_gas() == (phase == Phase::gas)) return fluid;
  const auto* known = dynamic_cast<const TwoPhaseFluid*>(fluid.get());
  const auto other = known != nullptr ? known->other_phase() : other_phase_of_table(*fluid);
  return other ? other : fluid;
}

const std::vector<BuiltInName>& built_in_names() {
  static const std::vector<BuiltInName> names = [] {
    std::vector<BuiltInName> all{{"air", "air"}};
    for (const GasConstants& gas : gas_table()) all.push_back({gas.name, gas.formula});
    return all;
  }();
  return names;
}

std::vector<std::string_view> reference_fluid_names() {
  std::vector<std::string_view> names;
  names.reserve(substances.size());
  for (const CatalogueEntry& entry : substances) names.push_back(entry.name);
  return names;
}

}  // namespace microtube
