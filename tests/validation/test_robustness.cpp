#include "validation/exact/robustness.hpp"

#include <gtest/gtest.h>

namespace microtube {
namespace {

TEST(Robustness, TheFirstRandomCasesAllConverge) {
  Report report;
  check_random_cases(report, 30);
  EXPECT_TRUE(report.passed()) << report.notes().front();
}

TEST(Report, FailsOnAMissedRequirementButNotOnADisagreement) {
  Report report;
  report.compare("a claim", 2, Expected::within(1, 0.5), "");
  EXPECT_TRUE(report.passed());
  report.require("not a number", undefined, Expected::at_most(1), "");
  EXPECT_FALSE(report.passed());
}

}  // namespace
}  // namespace microtube
