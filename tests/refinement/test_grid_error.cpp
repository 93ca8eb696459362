#include <gtest/gtest.h>

#include <cmath>

#include "refinement/grid_convergence.hpp"

namespace microtube {
namespace {

std::vector<Level> levels_of(const std::vector<int>& rings, auto error) {
  std::vector<Level> levels;
  levels.reserve(rings.size());
  for (const int count : rings) levels.push_back({count, 1 + error(1.0 / count)});
  return levels;
}

double true_error(const std::vector<Level>& levels, Orders orders = Orders::second) {
  double sum = 0;
  for (std::size_t n = 0; const double weight : richardson_weights(levels, orders)) sum += weight * levels[n++].value;
  return std::abs(sum - 1);
}

TEST(Richardson, RemovesTheOrdersThatItIsGiven) {
  EXPECT_LT(true_error(levels_of({14, 28, 40}, [](double h) { return 9 * h * h; })), 1e-14);
  EXPECT_LT(true_error(levels_of({20, 40, 80}, [](double h) { return h - 9 * h * h; }), Orders::first_and_second),
            1e-14);
}

double error_of_singular_wall(double h) { return 1.4 * h - 9.6 * h * h * std::log(11 * h); }

TEST(Richardson, RemovesTheLogarithmOfASingularWall) {
  EXPECT_LT(true_error(levels_of({20, 28, 40, 80}, error_of_singular_wall), Orders::with_logarithm), 1e-13);
  EXPECT_LT(true_error(levels_of({20, 28, 40, 80, 160}, error_of_singular_wall), Orders::with_logarithm), 1e-13);
}

// The two extrapolated values agree here, because an error of third order offsets the logarithm.
TEST(ExtrapolationError, CoversALogarithmThatIsNotRemoved) {
  const auto levels = levels_of({20, 28, 40, 80}, [](double h) { return error_of_singular_wall(h) + 110 * h * h * h; });
  EXPECT_GE(extrapolation_error(levels, Orders::first_and_second, Regularity::smooth),
            true_error(levels, Orders::first_and_second));
}

// Values that are free of different terms cannot confirm an order. Here the error is a single power of h.
TEST(ExtrapolationError, CoversAnOrderJustAboveTheFirst) {
  const auto levels = levels_of({20, 28, 40, 80}, [](double h) { return std::pow(h, 1.1); });
  EXPECT_GE(extrapolation_error(levels, Orders::with_logarithm, Regularity::smooth),
            true_error(levels, Orders::with_logarithm));
}

// The two extrapolated values agree here, because the third order offsets a small error of first order.
TEST(ExtrapolationError, CoversTheSingularityOfAChokedExit) {
  const auto levels = levels_of({20, 28, 40}, [](double h) { return 0.03 * h + 9 * h * h + 8 * h * h * h; });
  EXPECT_GE(extrapolation_error(levels, Orders::second, Regularity::hidden_error), true_error(levels));
  EXPECT_LT(extrapolation_error(levels, Orders::second, Regularity::smooth), true_error(levels));
}

TEST(ExtrapolationError, CoversARemainderOfThirdOrder) {
  const auto levels = levels_of({20, 28, 40}, [](double h) { return 9 * h * h + 30 * h * h * h; });
  EXPECT_GE(extrapolation_error(levels, Orders::second, Regularity::smooth), true_error(levels));
}

TEST(ExtrapolationError, IsMoreThanHalfOfTheTrueOneAtFirstOrder) {
  const auto levels = levels_of({12, 16, 24}, [](double h) { return h; });
  EXPECT_GT(2 * extrapolation_error(levels, Orders::second, Regularity::corners), true_error(levels));
}

// The third order offsets the corner's first order, so that the two extrapolated values nearly agree.
TEST(ExtrapolationError, CoversACornerThatTheGridsHide) {
  const auto levels = levels_of({12, 16, 24}, [](double h) { return 0.15 * h + 9 * h * h + 10.8 * h * h * h; });
  EXPECT_GE(extrapolation_error(levels, Orders::second, Regularity::corners), true_error(levels));
  EXPECT_LT(extrapolation_error(levels, Orders::second, Regularity::hidden_error), true_error(levels));
}

TEST(ExtrapolationError, AssumesNoMoreThanSecondOrderAtACorner) {
  const auto levels = levels_of({12, 16, 24}, [](double h) { return h * h * h; });
  const std::vector<Level> coarser(levels.begin(), levels.end() - 1);
  const double change = true_error(coarser) - true_error(levels);
  EXPECT_NEAR(extrapolation_error(levels, Orders::second, Regularity::corners), 3 * change, 1e-12);
}

TEST(ExtrapolationError, DoesNotVanishWhenTwoValuesAgreeByChance) {
  EXPECT_GT(extrapolation_error(levels_of({12, 16, 24}, [](double h) { return 9 * h * h; }), Orders::second,
                                Regularity::corners),
            1e-4);
}

}  // namespace
}  // namespace microtube
