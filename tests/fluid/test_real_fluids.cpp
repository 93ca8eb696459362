#include <gmock/gmock.h>

#include "fluid/catalogue.hpp"
#include "fluid/substances/phase_region.hpp"
#include "microtube/error.hpp"
#include "tests/fluid/reference_table.hpp"

namespace microtube {
namespace {

// The tables hold the same formulations to eight digits, so any slip in a coefficient shows.
TEST(RealFluid, ReproducesItsReferenceTable) {
  for (const std::string_view name : reference_fluid_names()) {
    if (name == "hydrogen") continue;  // It has published values instead.
    SCOPED_TRACE(name);
    const auto fluid = real_fluid(name);
    WorstErrors worst;
    for (const TabulatedState& row : reference_table(std::string(name))) {
      const Properties found = fluid->at(row.pressure, row.temperature);
      worst.include(found, row.properties, row.temperature);
      EXPECT_NEAR(found.enthalpy, row.properties.enthalpy, 0.1);
      EXPECT_NEAR(found.cv / row.properties.cv, 1, 1e-6);
    }
    EXPECT_GE(worst.states, 79);
    EXPECT_LT(std::max({worst.density, worst.cp, worst.sound_speed, worst.transport, worst.joule_thomson}), 1e-6);
  }
}

TEST(RealFluid, SaturatesAtTheKnownBoilingAndTriplePoints) {
  EXPECT_NEAR(nitrogen().saturation_pressure(77.355), 101325, 30);
  EXPECT_NEAR(argon().saturation_pressure(87.302), 101325, 30);
  EXPECT_NEAR(air().saturation_pressure(81.72), 101325, 100);
  EXPECT_NEAR(carbon_dioxide().saturation_pressure(216.592), 517950, 100);
  EXPECT_NEAR(helium().saturation_pressure(4.2226), 101325, 100);
  EXPECT_NEAR(water().saturation_pressure(373.1243), 101325, 3);
}

TEST(RealFluid, NamesTheStateAndTheCause) {
  using testing::HasSubstr;
  const auto objection = [](std::string_view name, double p, double T) {
    return real_fluid(name)->objection(p, T).value_or("none");
  };
  EXPECT_THAT(objection("nitrogen", 1e6, 100), HasSubstr("nitrogen at 100 K and 1e+06 Pa would condense"));
  EXPECT_THAT(objection("carbon-dioxide", 2e6, 250), HasSubstr("would condense"));
  EXPECT_THAT(objection("carbon-dioxide", 7.4e6, 304), HasSubstr("too near its critical point"));
  EXPECT_THAT(objection("carbon-dioxide", 7.45e6, 290), HasSubstr("reached from the gas only through"));
  EXPECT_THAT(objection("carbon-dioxide", 1e5, 190), HasSubstr("would freeze"));
  EXPECT_THAT(objection("argon", 5e7, 90), HasSubstr("would freeze"));
  EXPECT_THAT(objection("water", 9e7, 270), HasSubstr("out of range"));
  EXPECT_THAT(objection("water", 1e5, 380), HasSubstr("would boil"));
  EXPECT_THAT(objection("water", 1e5, 260), HasSubstr("would freeze"));
  EXPECT_THAT(objection("water", 2e8, 300), HasSubstr("out of range"));
  EXPECT_THAT(objection("air", 1e5, 2500), HasSubstr("out of range"));
  EXPECT_THAT(objection("helium", 1e6, 2), HasSubstr("out of range"));
  EXPECT_THAT(objection("argon", -1, 300), HasSubstr("out of range"));
  EXPECT_THAT(objection("argon", 1e5, NAN), HasSubstr("out of range"));
  EXPECT_EQ(objection("nitrogen", 1e5, 80), "none");
  EXPECT_EQ(objection("carbon-dioxide", 8e6, 308), "none");
  EXPECT_EQ(objection("carbon-dioxide", 12, 212), "none");
  EXPECT_THROW(real_fluid("water")->at(1e5, 380), InputError);
  EXPECT_EQ(real_fluid("radon"), nullptr);
}

TEST(RealFluid, IsAnIdealGasInVacuum) {
  for (const std::string_view name : reference_fluid_names()) {
    const Properties gas = real_fluid(name, Phase::gas)->at(0, 300);
    EXPECT_EQ(gas.density, 0);
    EXPECT_DOUBLE_EQ(gas.expansivity, 1.0 / 300);
    EXPECT_TRUE(gas.viscosity > 0 && gas.conductivity > 0 && gas.sound_speed > 0) << name;
  }
}

void expect_solved_along_the_edges(const PhaseRegion& region) {
  const Substance& substance = region.substance();
  for (double T = substance.lowest_gas_temperature; T <= substance.highest_temperature; T *= 1.001) {
    for (const double p :
         {0.0, region.limiting_pressure(T), region.critical().highest.pressure, substance.highest_pressure_at(T)}) {
      if (region.exclusion(p, T)) continue;
      const Properties state = region.properties(p, T).value_or(Properties{});
      ASSERT_TRUE(state.cv > 0 && state.cp >= state.cv && state.viscosity > 0 && state.conductivity > 0)
          << p << " Pa, " << T << " K, with Tc " << substance.equation.critical_temperature;
    }
  }
}

TEST(RealFluid, SolvesEveryStateAlongTheEdgeOfItsRange) {
  for (const Substance& substance : {nitrogen(), air(), argon(), helium(), hydrogen(), carbon_dioxide(), water()}) {
    for (const Phase phase : {Phase::gas, Phase::liquid}) expect_solved_along_the_edges({substance, phase});
  }
}

}  // namespace
}  // namespace microtube
