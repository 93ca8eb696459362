#pragma once

#include <cmath>
#include <random>

namespace microtube {

/// The standard fixes the engine's numbers, but not those of its distributions.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) {}
  double uniform(double low, double high) {
    return std::lerp(low, high, std::ldexp(static_cast<double>(engine_() >> 11), -53));
  }
  double logarithmic(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
  bool chance(double share) { return uniform(0, 1) < share; }
  auto one_of(const auto& choices) { return choices[engine_() % choices.size()]; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace microtube
