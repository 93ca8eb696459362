#include <gmock/gmock.h>

#include "refinement/solutions.hpp"
#include "solver/solve.hpp"
#include "tests/solver/cases.hpp"

namespace microtube {
namespace {

TEST(Solutions, TwoGridsGiveTheFinerResultWithAWarning) {
  Solutions solved;
  for (const int scale : {1, 2}) {
    Case problem = test::creeping_liquid(10 * scale, 6 * scale);
    problem.solver.extrapolates = true;
    solved.add(solve(problem));
  }
  ASSERT_TRUE(solved.can_compare() && !solved.can_estimate());
  const Extrapolated result = std::move(solved).unextrapolated({40, 24});
  EXPECT_EQ(result.output.size.nr, 12);
  EXPECT_TRUE(result.extrapolation.differences.empty());
  EXPECT_THAT(accuracy_shortfall(result.output, axial_results(result.output), result.extrapolation.errors),
              testing::Optional(testing::HasSubstr("the grid of 40 x 24 cells did not converge")));
}

TEST(OptionalGrid, IsGivenUpWithoutTheFallback) {
  Case problem = test::creeping_liquid(10, 6);
  const Solution coarse = solve(problem);
  problem.solver.tolerance = 1e-300;
  FallbackWatch watch;
  EXPECT_FALSE(GridFamily(problem).refine({14, 8}, watch, coarse.checkpoint, true).converged());
  EXPECT_FALSE(watch.fell_back);
}

}  // namespace
}  // namespace microtube
