#include <gtest/gtest.h>

#include <algorithm>

#include "solver/grid/grid.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "tests/solver/cases.hpp"

namespace microtube {
namespace {

TEST(SequenceForAccuracy, KeepsTheWallAndEachSectionInProportion) {
  Case problem = test::heated_tube(200, 40);
  problem.geometry.outer_diameter = 800e-6;
  problem.wall.heating.span = {0.013, 0.055};
  const auto counts = [&](const GridSize& size) {
    const Grid grid = make_grid(problem, size, 1e-6);
    const auto columns_before = [&](double x) { return std::ranges::find(grid.x, x) - grid.x.begin(); };
    return std::array<long, 4>{columns_before(0.013), columns_before(0.04), columns_before(0.055), grid.n_solid()};
  };
  const std::vector<GridSize> sequence = sequence_for_accuracy(problem);
  for (const GridSize& size : sequence) {
    EXPECT_LT(counts(size)[1], size.nx) << "no face lies at mid-length";
    for (std::size_t n = 0; n < 4; ++n)
      EXPECT_EQ(counts(size)[n] * sequence.front().nr, counts(sequence.front())[n] * size.nr) << size.nr << " rings";
  }
}

TEST(SequenceForAccuracy, GivesASliverAtTheInletOneColumn) {
  Case problem = test::heated_tube(200, 40);
  problem.wall.heating.span = {1e-6, 0.055};
  EXPECT_EQ(make_grid(problem, sequence_for_accuracy(problem).front(), 1e-6).x[1], 1e-6);
}

// Extrapolation at second order would otherwise leave part of the columns' error. That reached 0.3 % in Nu where the
// gas had nearly the wall's temperature.
TEST(SequenceForAccuracy, RefinesBothDirectionsAlikeForEveryClosureOfSecondOrder) {
  Case problem = test::heated_tube(200, 40);
  for (const char* closure : {"auto", "lam-bremhorst", "launder-sharma", "reynolds-stress"}) {
    problem.turbulence_model = closure;
    for (const GridSize& size : sequence_for_accuracy(problem)) EXPECT_EQ(size.nx, 5 * size.nr) << closure;
  }
}

}  // namespace
}  // namespace microtube
