#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "solver/linear/gmres.hpp"

namespace microtube {
namespace {

// A wall that conducts far better than the fluid leaves such a spectrum: a tight cluster, and a few slow modes. In
// exact arithmetic each slow mode costs a few iterations.
TEST(Gmres, FindsSlowModesBesideATightCluster) {
  Field direction(20, 4, 10);
  Field product = direction;
  Field scale = direction;
  std::ranges::fill(scale.all(), 1.0);
  std::ranges::fill(product.all(), 1.0);
  const auto eigenvalue = [](std::size_t n) { return n < 10 ? std::pow(0.5, n + 1.0) : 1 + 0.002 * std::sin(1.0 * n); };
  const auto multiply = [&] {
    for (std::size_t n = 0; n < product.all().size(); ++n) product.all()[n] = eigenvalue(n) * direction.all()[n];
  };
  const Gmres::Outcome outcome = Gmres(60).solve(multiply, direction, product, scale, [](double) { return 1e-7; });
  EXPECT_LT(outcome.iterations, 30);
  for (std::size_t n = 0; n < direction.all().size(); ++n) EXPECT_NEAR(eigenvalue(n) * direction.all()[n], 1, 1e-3);
}

}  // namespace
}  // namespace microtube
