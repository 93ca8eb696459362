#include "post/correlations/correlations.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "microtube/error.hpp"

namespace microtube {
namespace {

std::vector<std::string_view> names_that_apply(Correlation::Gives gives, const FlowConditions& flow) {
  std::vector<std::string_view> names;
  for (const Correlation& listed : correlations()) {
    if (listed.gives == gives && listed.validity.admits(flow)) names.push_back(listed.name);
  }
  return names;
}

TEST(Correlations, FrictionMatchesTheTables) {
  EXPECT_DOUBLE_EQ(correlation("poiseuille")({.reynolds = 1600}), 0.04);
  EXPECT_NEAR(correlation("blasius")({.reynolds = 1e4}), 0.03164, 1e-12);
  // Moody's chart.
  EXPECT_NEAR(correlation("colebrook")({.reynolds = 1e5}), 0.01799, 1e-5);
  EXPECT_NEAR(correlation("colebrook")({.reynolds = 1e8, .relative_roughness = 0.01}), 0.0379, 1e-4);
  EXPECT_NEAR(correlation("filonenko")({.reynolds = 1e5}), 0.01799, 1e-4);
  // Shah and London give Fanning's f Re.
  EXPECT_NEAR(correlation("laminar-annulus")({.reynolds = 4, .rod_ratio = 0.1}), 22.343, 1e-3);
  EXPECT_NEAR(correlation("laminar-annulus")({.reynolds = 4, .rod_ratio = 0.5}), 23.813, 1e-3);
  EXPECT_NEAR(correlation("laminar-annulus")({.reynolds = 4, .rod_ratio = 1 - 1e-7}), 24, 1e-3);
}

// The expected values are the printed formulas, worked out apart from this program.
TEST(Correlations, NusseltNumbersMatchTheirFormulas) {
  const FlowConditions flow{.reynolds = 5000,
                            .prandtl = 4,
                            .diameter = 5e-4,
                            .length = 0.1,
                            .rod_ratio = 0.8,
                            .viscosity_ratio = 1.2,
                            .prandtl_ratio = 1.3};
  const std::vector<std::pair<std::string_view, double>> expected{
      {"sieder-tate", 8.85656},     {"martin-annulus", 9.80209},
      {"gnielinski", 32.9926},      {"gnielinski-liquid", 30.3755},
      {"petukhov-roizen", 26.6558}, {"adams", 43.2165},
      {"kays-crawford", 40.0524},   {"dittus-boelter", 36.4525},
      {"wu-little", 41.5963},       {"choi", 38.9159},
      {"wang-peng", 12.2824},       {"fernando", 33.9888}};
  for (const auto& [name, value] : expected) EXPECT_NEAR(correlation(name)(flow) / value, 1, 1e-5) << name;
}

TEST(Correlations, OnlyThoseInRangeApply) {
  using enum Correlation::Gives;
  using testing::ElementsAre;
  EXPECT_THAT(names_that_apply(friction, {.reynolds = 500}), ElementsAre("poiseuille"));
  EXPECT_THAT(names_that_apply(friction, {.reynolds = 5000, .rod_ratio = 0.9}),
              ElementsAre("blasius-annulus", "colebrook"));
  EXPECT_THAT(names_that_apply(nusselt, {.reynolds = 1000,
                                         .prandtl = 5,
                                         .diameter = 2e-3,
                                         .length = 0.1,
                                         .wall = ThermalCondition::uniform_temperature}),
              ElementsAre("uniform-temperature", "sieder-tate"));
  EXPECT_EQ(correlation("fernando").validity.text(), "tube, Re 2300 to 6000, Pr 1.5 to 500");
  EXPECT_THROW(correlation("moody"), InputError);
}

}  // namespace
}  // namespace microtube
