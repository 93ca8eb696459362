#include <gtest/gtest.h>

#include "post/axial/extrapolation.hpp"

namespace microtube {
namespace {

TEST(Overlaps, GiveTheMeansOfAStraightLineOnColumnsThatAreNotNested) {
  Grid ours;
  Grid other;
  for (int i = 0; i <= 10; ++i) ours.x.push_back(i / 10.0);
  for (int i = 0; i <= 13; ++i) other.x.push_back(i / 13.0);
  for (int i = 0; const std::vector<Overlap>& parts : overlaps(ours.x, other.x)) {
    double mean = 0;
    for (const Overlap& part : parts) mean += part.share * (part.column - 0.5) / 13;
    EXPECT_NEAR(mean, (i++ + 0.5) / 10, 1e-14);
  }
}

}  // namespace
}  // namespace microtube
