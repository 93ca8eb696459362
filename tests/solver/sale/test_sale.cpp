#include <gmock/gmock.h>

#include <cmath>

#include "fluid/catalogue.hpp"
#include "microtube/error.hpp"
#include "tests/solver/cases.hpp"

namespace microtube {
namespace {

TEST(Sale, KeepsTheWallsHeatFluxWhileTheGasIsCompressed) {
  Case problem = test::heated_tube(24, 12);
  problem.solver = {.method = Method::sale, .end_time = 1e-4, .start_from_rest = true};
  const double imposed = 1e4 * std::numbers::pi * 400e-6 * 0.08;
  EXPECT_NEAR(solve(problem).balance.heat_to_fluid, imposed, 1e-3 * imposed);
}

TEST(Sale, StartsAGivenFlowOfLiquid) {
  Case problem = test::creeping_liquid(16, 8);
  const Solution steady = solve(problem);
  problem.solver = {.method = Method::sale, .end_time = 0.25, .start_from_rest = true};
  const Solution started = solve(problem);
  EXPECT_TRUE(started.converged());
  EXPECT_NEAR(started.inlet.pressure / steady.inlet.pressure, 1, 0.01);
}

TEST(Sale, RefusesATransientAsSoonAsItBoils) {
  struct Clock final : Observer {
    void progress(const HistoryPoint& latest) override { time = latest.time; }
    double time = 0;
  } clock;
  Case problem = test::creeping_liquid(16, 8);
  problem.fluid = real_fluid("water");
  problem.wall.heating.value = AxialProfile::constant(1e6);
  problem.solver = {.method = Method::sale, .end_time = 0.1, .start_from_rest = true};
  EXPECT_THAT([&] { solve(problem, clock); }, testing::ThrowsMessage<InputError>(testing::HasSubstr("boil")));
  EXPECT_LT(clock.time, 0.02);  // A half-space's surface gains 73 K in 0.011 s.
}

TEST(Sale, ReachesTheImplicitSteadyStateInARigOfWater) {
  Case problem = test::creeping_liquid(16, 8);
  problem.fluid = real_fluid("water");
  problem.geometry = {.diameter = 1e-3, .length = 0.01, .rod_diameter = 0.5e-3, .outer_diameter = 1.5e-3};
  problem.inlet.demand = 100;
  problem.grid.n_solid = 3;
  problem.wall = {.heating = {.value = AxialProfile::constant(2e4), .span = Span{0.003, 0.007}},
                  .outside = Surroundings{.ambient_temperature = AxialProfile::constant(290),
                                          .heat_transfer_coefficient = AxialProfile::constant(100)},
                  .conductivity = 16};
  const Solution implicit = solve(problem);
  problem.solver.method = Method::sale;
  const Solution cycled = solve(problem);
  ASSERT_TRUE(cycled.converged()) << cycled.checkpoint.diagnosis;
  EXPECT_NEAR(cycled.inlet.pressure / implicit.inlet.pressure, 1, 1e-6);
  for (int i = 1; i <= 16; ++i)
    EXPECT_NEAR(cycled.T(i, cycled.mesh.outer_surface()), implicit.T(i, implicit.mesh.outer_surface()), 1e-4);
}

TEST(Sale, WarmsASolidWallAtTheRateOfItsHeatCapacity) {
  Case problem = test::heated_tube(8, 8);
  problem.geometry = {.diameter = 1e-3, .length = 0.02, .outer_diameter = 2e-3};
  problem.inlet = {.drive = Drive::reynolds, .demand = 1};
  problem.wall.conductivity = 400;
  problem.wall.heat_capacity = 3.4e6;
  problem.solver = {.method = Method::sale, .end_time = 0.1, .start_from_rest = true};
  const Solution solution = solve(problem);
  // The gas holds and carries away less than 0.1 % of the heat.
  const double warming = 1e4 * 2e-3 * 0.1 / (3.4e6 * (4e-6 - 1e-6) / 4);
  EXPECT_NEAR(solution.T(4, solution.mesh.bore() + 6) - 300, warming, 0.01 * warming);
}

}  // namespace
}  // namespace microtube
