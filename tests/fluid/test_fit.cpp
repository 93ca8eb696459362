#include <gtest/gtest.h>

#include <array>
#include <random>

#include "fluid/catalogue.hpp"
#include "tests/fluid/reference_table.hpp"

namespace microtube {
namespace {

constexpr ThermodynamicState room{1e5, 300};
constexpr StateRange usual_range{{5e4, 170}, {3e6, 650}, room};
constexpr StateRange narrow_range{room, {1e5 + 1, 300.01}, room};
constexpr StateRange vast_range{{1, 10}, {2e8, 3000}, room};

std::vector<ThermodynamicState> random_states(const StateRange& range, int count) {
  std::mt19937 generator(7);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::uniform_real_distribution<>(0, 1)(generator));
  };
  std::vector<ThermodynamicState> states(count);
  for (ThermodynamicState& state : states) {
    state = {between(range.lowest.pressure, range.highest.pressure),
             between(range.lowest.temperature, range.highest.temperature)};
  }
  return states;
}

/// Density, enthalpy, viscosity and conductivity, each followed by its slopes in p and T: one column a state.
std::array<std::vector<double>, 12> evaluated(const FluidFit& fit, const std::vector<ThermodynamicState>& states) {
  std::vector<double> p;
  std::vector<double> T;
  for (const ThermodynamicState& state : states) {
    p.push_back(state.pressure - fit.datum().pressure);
    T.push_back(state.temperature - fit.datum().temperature);
  }
  std::array<std::vector<double>, 12> out;
  out.fill(p);
  const auto row = [&](size_t k) { return PropertyRow{out[k].data(), out[k + 1].data(), out[k + 2].data()}; };
  fit.evaluate(p.data(), T.data(), static_cast<int>(p.size()), {row(0), row(3), row(6), row(9)});
  return out;
}

void expect_faithful(const Fluid& fluid, const StateRange& range, double tolerance) {
  const auto fit = fluid.fit(range);
  const double datum_enthalpy = fluid.at(room.pressure, room.temperature).enthalpy;
  WorstErrors worst;
  for (const auto& [p, T] : random_states(range, 3000)) {
    if (fluid.objection(p, T)) continue;
    const Properties exact = fluid.at(p, T);
    worst.include(fit->at(p, T), exact, T);
    ASSERT_NEAR(fit->at(p, T).enthalpy, exact.enthalpy - datum_enthalpy, tolerance * exact.cp * T / 5);
  }
  EXPECT_GT(worst.states, 100);
  EXPECT_LT(worst.density, tolerance);
  EXPECT_LT(std::max(worst.cp, worst.sound_speed), 3e-3);
  EXPECT_LT(worst.transport, 1e-2);
  EXPECT_LT(worst.joule_thomson, 2e-2);
}

TEST(Fit, FollowsTheFormulation) {
  for (const std::string_view name : reference_fluid_names()) {
    SCOPED_TRACE(name);
    expect_faithful(*real_fluid(name), usual_range, 1e-5);
    expect_faithful(*real_fluid(name), narrow_range, 1e-9);
    expect_faithful(*real_fluid(name), vast_range, 1e-4);
  }
}

TEST(Fit, FollowsAGasUpToSaturation) {
  expect_faithful(*real_fluid("nitrogen"), {{1e5, 75}, {1e6, 110}, room}, 2e-5);
  expect_faithful(*real_fluid("carbon-dioxide"), {{3e6, 270}, {9e6, 330}, room}, 2e-4);
}

/// To 0.1 % in density and 1 % in cp.
void expect_accurate(const Fluid& fluid, const ThermodynamicState& lowest, const ThermodynamicState& highest) {
  const StateRange range{lowest, highest, lowest};
  const auto fit = fluid.fit(range);
  WorstErrors worst;
  for (const auto& [p, T] : random_states(range, 3000)) {
    if (!fluid.objection(p, T)) worst.include(fit->at(p, T), fluid.at(p, T), T);
  }
  EXPECT_GT(worst.states, 100);
  EXPECT_LT(worst.density, 1e-3);
  EXPECT_LT(std::max(worst.cp, worst.transport), 1e-2);
}

TEST(Fit, FollowsEitherPhaseAroundTheCriticalPoint) {
  for (const std::string_view name : reference_fluid_names()) {
    SCOPED_TRACE(name);
    const auto [p, T] = real_fluid(name)->critical_point().value();
    for (const Phase phase : {Phase::gas, Phase::liquid})
      expect_accurate(*real_fluid(name, phase), {0.8 * p, 0.97 * T}, {1.4 * p, 1.06 * T});
    expect_accurate(*real_fluid(name, Phase::liquid), {0.05 * p, 0.4 * T}, {10 * p, 0.95 * T});
  }
}

TEST(Fit, FollowsAGasIntoVacuum) {
  for (const std::string_view name : reference_fluid_names()) {
    SCOPED_TRACE(name);
    const auto gas = real_fluid(name, Phase::gas);
    expect_accurate(*gas, {1e-3, 60}, {1e6, 400});
    const auto fit = gas->fit({{0, 200}, {1e6, 400}, {0, 300}});
    EXPECT_NEAR(fit->at(1e-9, 300).density / gas->at(1e-9, 300).density, 1, 1e-6);
  }
}

TEST(Fit, IsTameEverywhere) {
  const StateRange two_phase{{2e6, 90}, {2.1e6, 95}, {2e6, 90}};
  const StateRange too_hot{{1e3, 4000}, {1e4, 5000}, {1e3, 4000}};
  for (const std::string_view name : reference_fluid_names()) {
    for (const StateRange& range : {usual_range, narrow_range, vast_range, two_phase, too_hot}) {
      const auto fit = real_fluid(name)->fit(range);
      for (const StateRange& visited : {range, StateRange{{1e-2, 1}, {1e10, 1e5}}}) {
        const auto out = evaluated(*fit, random_states(visited, 5000));
        for (const size_t positive : {0, 1, 5, 6, 9}) {
          EXPECT_TRUE(std::all_of(out[positive].begin(), out[positive].end(),
                                  [](double x) { return x > 0 && std::isfinite(x); }))
              << name << ", output " << positive << ", range from " << range.lowest.temperature << " K";
        }
      }
    }
  }
}

TEST(Fit, GivesItsOwnSlopesInsideAndOutsideItsRange) {
  for (const std::string_view name : {"carbon-dioxide", "water"}) {
    const auto fit = real_fluid(name)->fit(usual_range);
    for (const auto& [p, T] : random_states({{1e4, 100}, {1e7, 900}}, 500)) {
      const double step = 1e-6;
      const auto out =
          evaluated(*fit, {{p, T}, {p * (1 + step), T}, {p * (1 - step), T}, {p, T * (1 + step)}, {p, T * (1 - step)}});
      for (size_t k = 0; k < out.size(); k += 3) {
        const double scale = std::abs(out[k][0]) + std::abs(T * out[k + 2][0]);
        ASSERT_NEAR((out[k][1] - out[k][2]) / (2 * step), p * out[k + 1][0], 1e-6 * scale);
        ASSERT_NEAR((out[k][3] - out[k][4]) / (2 * step), T * out[k + 2][0], 1e-6 * scale);
      }
    }
  }
}

TEST(Fit, GivesAStateTheSameValuesInAnyRun) {
  const auto fit = real_fluid("nitrogen")->fit(usual_range);
  const auto states = random_states(vast_range, 200);
  const auto together = evaluated(*fit, states);
  for (size_t n = 0; n < states.size(); ++n) {
    const auto alone = evaluated(*fit, {states[n]});
    EXPECT_DOUBLE_EQ(alone[0][0], together[0][n]);
    EXPECT_DOUBLE_EQ(alone[3][0], together[3][n]);
  }
}

TEST(Fit, KeepsTheDigitsOfASmallExcess) {
  for (const std::string_view name : reference_fluid_names()) {
    const auto fit = real_fluid(name)->fit(usual_range);
    const Properties datum = fit->at_excess(0, 0);
    EXPECT_EQ(datum.enthalpy, 0);
    EXPECT_NEAR(fit->at_excess(0, -1e-12).enthalpy / (-1e-12 * datum.cp), 1, 1e-9);
  }
}

}  // namespace
}  // namespace microtube
