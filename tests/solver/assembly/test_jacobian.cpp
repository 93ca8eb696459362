#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "fluid/catalogue.hpp"
#include "solver/assembly/update.hpp"
#include "tests/solver/cases.hpp"

namespace microtube {
namespace {

/// Each unknown changes by up to its own size, or its scale.
Field random_direction(const Equations& equations) {
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> share(-1, 1);
  Field direction = equations.blank();
  for (int i = 0; i < direction.columns(); ++i) {
    write_change_scales(equations, i, direction.column(i));
    for (int variable = laminar_variables; variable < direction.rows(); ++variable) {
      std::copy_n(equations.state().row(i, variable), direction.rings(), direction.row(i, variable));
    }
    for (int j = 0; j < direction.rings(); ++j) direction(i, radial_velocity, j) *= 1e-4;
    // Upwinding has a kink where nothing flows, as into a step's face, and a central difference would straddle it.
    const int next = std::min(i + 1, direction.columns() - 1);
    for (int j = 1; j <= std::max(equations.mesh().nr(i), equations.mesh().nr(next)); ++j) {
      if (std::abs(equations.state()(i, axial_velocity, j)) < 1e-9) direction(i, axial_velocity, j) = 0;
    }
  }
  direction.inlet() = equations.inlet().parameter_scale();
  direction.outlet() = equations.scales().pressure_drop;
  for (double& change : direction.all()) change *= share(engine);
  return direction;
}

Field residual_along(Equations& equations, const Field& state, const Field& direction, double step) {
  std::ranges::transform(state.all(), direction.all(), equations.state().all().begin(),
                         [&](double x, double dx) { return x + step * dx; });
  equations.refresh();
  Field residual = equations.blank();
  equations.residual(residual);
  return residual;
}

void expect_jacobian_matches_differences(const Case& problem) {
  const Solution solution = solve(problem);
  ASSERT_TRUE(solution.converged());
  const Checkpoint& at = solution.checkpoint;
  Equations equations(*solution.model, closure_named(at.closure), at.scales, at.grid);
  equations.state() = at.state;
  equations.refresh();
  const Field direction = equations.frame().direction = random_direction(equations);
  Field product = equations.blank();
  equations.tangent(product);

  constexpr double step = 1e-7;
  const Field above = residual_along(equations, at.state, direction, step);
  const Field below = residual_along(equations, at.state, direction, -step);
  // Upwinding and limiters have kinks, at which the derivative lies between the differences to either side. Elsewhere
  // those two agree.
  const Field here = residual_along(equations, at.state, direction, 0);
  for (int i = 0; i < product.columns(); ++i) {
    for (int equation = 0; equation < product.rows(); ++equation) {
      // Surfaces and cells have different units, so each entry is measured against its neighbours on the same side.
      for (int j = 0; j < product.rings(); ++j) {
        const double forward = (above(i, equation, j) - here(i, equation, j)) / step;
        const double backward = (here(i, equation, j) - below(i, equation, j)) / step;
        const double difference =
            std::clamp(product(i, equation, j), std::min(forward, backward), std::max(forward, backward));
        const double size =
            std::abs(difference) + (j > 1 && j < equations.mesh().nr() ? std::abs(product(i, equation, j - 1)) : 0);
        ASSERT_NEAR(product(i, equation, j), difference, 1e-4 * size)
            << "equation " << equation << " of cell " << i << ", " << j;
      }
    }
  }
  EXPECT_NEAR(product.inlet(), (above.inlet() - below.inlet()) / (2 * step), 1e-6);
  EXPECT_NEAR(product.outlet(), (above.outlet() - below.outlet()) / (2 * step), 1e-6);
}

TEST(Jacobian, MatchesFiniteDifferencesWithEachClosure) {
  for (const ClosureInfo& closure : closure_catalogue()) {
    SCOPED_TRACE(closure.name);
    Case problem = test::heated_tube(30, 24);
    problem.turbulence_model = closure.name;
    expect_jacobian_matches_differences(problem);
  }
}

TEST(Jacobian, MatchesFiniteDifferencesWhenChokedAndRough) {
  Case problem = test::heated_tube(30, 24);
  problem.inlet = {.drive = Drive::reynolds, .demand = 3e4};
  problem.geometry.roughness = 8e-6;
  for (const char* model : {"auto", "sst"}) {
    problem.turbulence_model = model;
    expect_jacobian_matches_differences(problem);
  }
}

TEST(Jacobian, MatchesFiniteDifferencesInTransition) {
  Case problem = test::heated_tube(30, 24);
  problem.inlet = {.demand = 170e3, .loss_coefficient = 0.5};
  problem.geometry.roughness = 8e-6;
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesWithStressesInAnAnnulus) {
  Case problem = test::heated_tube(30, 32);
  problem.geometry.diameter = 800e-6;
  problem.geometry.rod_diameter = 400e-6;
  problem.turbulence_model = "reynolds-stress";
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesOnASlopingWallWithGravity) {
  Case problem = test::heated_tube(16, 8);
  problem.geometry = {
      .diameter = 20e-6, .length = 1e-4, .bore = AxialProfile{{{0, 20e-6}, {1e-4, 8e-6}}}, .gravity = 1e6};
  problem.inlet.demand = 120e3;
  problem.wall.slip = true;
  problem.wall.thermal_creep = 1.175;
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesWhereARealGasExpandsAtTheInlet) {
  Case problem = test::heated_tube(30, 8);
  problem.geometry.length = 1e-3;
  problem.fluid = real_fluid("nitrogen");
  problem.inlet.demand = 100e3 + 0.1;
  problem.wall.heating = {Heating::Kind::temperature, AxialProfile::constant(450)};
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesAtAMouth) {
  Case problem = test::heated_tube(16, 8);
  problem.geometry.length = 4e-3;
  problem.inlet = {.demand = 103e3, .mouth = 0};
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesInTheBackflowBehindAStep) {
  Case problem = test::heated_tube(30, 8);
  problem.geometry = {
      .diameter = 4e-4, .length = 0.02, .bore = AxialProfile{{{0, 4e-4}, {4e-3, 4e-4}, {4e-3, 8e-4}, {0.02, 8e-4}}}};
  problem.inlet.demand = 150e3;
  const Solution solution = solve(problem);
  const auto has_backflow = [&](int i) { return solution.u(i, solution.mesh.nr(i)) < 0; };
  ASSERT_TRUE(solution.has_turbulence_model() && std::ranges::any_of(solution.mesh.tube_columns(), has_backflow));
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesInASupersonicJet) {
  Case problem = test::heated_tube(12, 8);
  problem.geometry.length = 2e-3;
  problem.inlet.demand = 300e3;
  problem.outlet_reservoir = true;
  expect_jacobian_matches_differences(problem);
}

TEST(Jacobian, MatchesFiniteDifferencesInARig) {
  Case problem = test::heated_tube(30, 16);
  problem.geometry = {.diameter = 20e-6, .length = 1e-3, .rod_diameter = 10e-6, .outer_diameter = 40e-6};
  problem.viscous_dissipation = false;
  problem.wall = {.heating = {.value = AxialProfile::constant(1e3)},
                  .outside = Surroundings{.ambient_temperature = AxialProfile::constant(290),
                                          .heat_transfer_coefficient = AxialProfile::constant(20),
                                          .emissivity = 0.8},
                  .conductivity = 1.4,
                  .outlet_end_temperature = 310,
                  .slip = true};
  problem.rod = {Heating::Kind::temperature, AxialProfile::constant(320), Span{2e-4, 6e-4}};
  expect_jacobian_matches_differences(problem);
  problem.wall.kinetic = true;
  expect_jacobian_matches_differences(problem);
}

}  // namespace
}  // namespace microtube
