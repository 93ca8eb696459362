#include <gtest/gtest.h>

#include <cmath>

#include "fluid/catalogue.hpp"

namespace microtube {
namespace {

// The bounds are those that the manual gives for the spline of any fluid.
TEST(VirialGas, TheSplineFollowsItUpToTheDewLine) {
  const StateRange range{.lowest = {1e3, 150}, .highest = {3e6, 500}, .datum = {1e5, 300}};
  for (const auto& gas : {real_fluid("xenon"), real_fluid("ammonia"), real_fluid("deuterium"),
                          gas_mixture("humid air", {{"air", 0.99}, {"water", 0.01}})}) {
    const auto fit = gas->fit(range);
    int compared = 0;
    for (int n = 0; n < 1600; ++n) {
      const int isobar = n / 40;
      const double p = 1e3 * std::pow(3e3, isobar / 39.0);
      const double T = std::lerp(150.0, 500.0, n % 40 / 39.0);
      if (gas->objection(p, T)) continue;
      const Properties exact = gas->at(p, T);
      const Properties fitted = fit->at(p, T);
      ASSERT_NEAR(fitted.density / exact.density, 1, 1e-4) << gas->name() << " at " << T << " K and " << p << " Pa";
      for (const auto property :
           {&Properties::cp, &Properties::sound_speed, &Properties::viscosity, &Properties::conductivity})
        ASSERT_NEAR(fitted.*property / exact.*property, 1, 3e-3) << gas->name() << " at " << T << " K, " << p << " Pa";
      ++compared;
    }
    EXPECT_GT(compared, 800) << gas->name();
  }
}

}  // namespace
}  // namespace microtube
