#include "fluid/state/constant_property.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "microtube/error.hpp"

namespace microtube {
namespace {

void fill_constant(const PropertyRow& row, int count, double value) {
  std::fill_n(row.value, count, value);
  std::fill_n(row.per_pressure, count, 0.0);
  std::fill_n(row.per_temperature, count, 0.0);
}

class IdealGasLaw final : public FluidFit {
 public:
  using Constants = IdealGasConstants;
  static constexpr const char* name = "ideal";
  static constexpr bool is_gas = true;

  IdealGasLaw(const Constants& gas, const ThermodynamicState& datum) : FluidFit(datum), gas_(gas) {}

  void evaluate(const double* excess_pressure, const double* excess_temperature, int count,
                const PropertyRows& out) const override {
    const double R = gas_.gas_constant;
    const double cp = gas_.gamma * R / (gas_.gamma - 1);
    const ThermodynamicState origin = datum();
#pragma omp simd
    for (int n = 0; n < count; ++n) {
      const double per_RT = 1 / (R * (origin.temperature + excess_temperature[n]));
      const double density = (origin.pressure + excess_pressure[n]) * per_RT;
      out.density.value[n] = density;
      out.density.per_pressure[n] = per_RT;
      out.density.per_temperature[n] = -density * R * per_RT;
      out.enthalpy.value[n] = cp * excess_temperature[n];
      out.enthalpy.per_pressure[n] = 0;
      out.enthalpy.per_temperature[n] = cp;
    }
    fill_constant(out.viscosity, count, gas_.viscosity);
    fill_constant(out.conductivity, count, gas_.conductivity);
  }

 private:
  Constants gas_;
};

class IncompressibleLaw final : public FluidFit {
 public:
  using Constants = LiquidConstants;
  static constexpr const char* name = "liquid";
  static constexpr bool is_gas = false;

  IncompressibleLaw(const Constants& liquid, const ThermodynamicState& datum) : FluidFit(datum), liquid_(liquid) {}

  void evaluate(const double* excess_pressure, const double* excess_temperature, int count,
                const PropertyRows& out) const override {
    const double volume = 1 / liquid_.density;
    const double c = liquid_.specific_heat;
#pragma omp simd
    for (int n = 0; n < count; ++n) {
      out.enthalpy.value[n] = c * excess_temperature[n] + volume * excess_pressure[n];
      out.enthalpy.per_pressure[n] = volume;
      out.enthalpy.per_temperature[n] = c;
    }
    fill_constant(out.density, count, liquid_.density);
    fill_constant(out.viscosity, count, liquid_.viscosity);
    fill_constant(out.conductivity, count, liquid_.conductivity);
  }

 private:
  Constants liquid_;
};

/// A fluid whose law is cheap enough to be its own fit.
template <class Law>
class ConstantPropertyFluid final : public Fluid {
 public:
  explicit ConstantPropertyFluid(const typename Law::Constants& constants) : constants_(constants) {}

  std::string name() const override { return Law::name; }
  bool is_gas() const override { return Law::is_gas; }
  bool fit_is_exact() const override { return true; }

  std::optional<std::string> objection(double pressure, double temperature) const override {
    if (pressure > 0 && temperature > 0) return std::nullopt;
    return fmt::format("the fluid cannot exist at {:.6g} K and {:.6g} Pa: both must be above zero", temperature,
                       pressure);
  }

  Properties at(double pressure, double temperature) const override {
    if (const auto reason = objection(pressure, temperature)) throw InputError(*reason);
    return Law(constants_, {}).at(pressure, temperature);
  }

  std::unique_ptr<FluidFit> fit(const StateRange& range) const override {
    return std::make_unique<Law>(constants_, range.datum);
  }

 private:
  typename Law::Constants constants_;
};

}  // namespace

std::shared_ptr<const Fluid> ideal_gas(const IdealGasConstants& constants) {
  return std::make_shared<ConstantPropertyFluid<IdealGasLaw>>(constants);
}

std::shared_ptr<const Fluid> constant_liquid(const LiquidConstants& constants) {
  return std::make_shared<ConstantPropertyFluid<IncompressibleLaw>>(constants);
}

}  // namespace microtube
