#include "refinement/grid_convergence.hpp"

#include <gtest/gtest.h>

namespace microtube {
namespace {

using Verdict = GridConvergence::Verdict;

TEST(GridConvergence, RecoversASecondOrderLimit) {
  const GridConvergence result = GridConvergence::of({10 + 1.6, 10 + 0.4, 10 + 0.1}, 1e-7);
  EXPECT_EQ(result.verdict, Verdict::asymptotic);
  EXPECT_NEAR(result.order, 2, 1e-12);
  EXPECT_NEAR(result.extrapolated, 10, 1e-12);
  EXPECT_NEAR(result.gci, 1.25 * 0.1 / 10.1, 1e-12);
}

TEST(GridConvergence, TwoGridsStateThreeTimesTheErrorOfTheAssumedOrder) {
  const std::array second_order{Level{12, 1.0 / (12 * 12)}, Level{16, 1.0 / (16 * 16)}};
  const std::array first_order{Level{12, -1.0 / 12}, Level{16, -1.0 / 16}};
  EXPECT_NEAR(two_grid_error(second_order, 2), 3.0 / (16 * 16), 1e-12);
  EXPECT_NEAR(two_grid_error(first_order, 1), 3.0 / 16, 1e-12);
}

TEST(GridConvergence, SaysWhenTheGridsAreNotAsymptotic) {
  EXPECT_EQ(GridConvergence::of({10.4, 10.2, 10.1}, 1e-7).verdict, Verdict::wrong_order);
  EXPECT_EQ(GridConvergence::of({10.4, 9.9, 10.1}, 1e-7).verdict, Verdict::oscillating);
  EXPECT_EQ(GridConvergence::of({10.1, 10.2, 10.4}, 1e-7).verdict, Verdict::diverging);
  EXPECT_EQ(GridConvergence::of({10, 10 + 1e-9, 10}, 1e-7).verdict, Verdict::unchanged);
  EXPECT_EQ(GridConvergence::of({undefined, 1, 1}, 1e-7).verdict, Verdict::undefined_value);
}

}  // namespace
}  // namespace microtube
