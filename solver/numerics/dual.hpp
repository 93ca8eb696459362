#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "solver/numerics/pack.hpp"

/// Dual numbers whose sparsity is part of their type.
///
/// A number carries a derivative for each unknown that it depends on, and for no other. The set of those unknowns is a
/// compile-time bit mask, which every operation unites. One evaluation of an equation thus yields its row of the
/// Jacobian, at the cost of the entries that exist.
namespace microtube::kernels {

__extension__ using Keys = unsigned __int128;

constexpr Keys key_bit(int key) { return Keys{1} << key; }

constexpr int count_keys(Keys keys) {
  return std::popcount(static_cast<std::uint64_t>(keys)) + std::popcount(static_cast<std::uint64_t>(keys >> 64));
}

constexpr int nth_key(Keys keys, std::size_t n) {
  for (; n > 0; --n) keys &= keys - 1;
  return count_keys((keys & -keys) - 1);
}

template <Keys K>
struct Dual {
  Pack value;
  std::array<Pack, count_keys(K)> derivatives;  ///< In the order of the keys.
};

/// A number that depends on no unknown.
using Real = Dual<0>;

/// A derivative that is known to vanish, and so costs nothing.
struct Zero {};
inline Zero operator*(const Pack& /*factor*/, Zero /*zero*/) { return {}; }
inline Pack operator+(const Pack& pack, Zero /*zero*/) { return pack; }
inline Pack operator+(Zero /*zero*/, const Pack& pack) { return pack; }
inline Pack as_pack(Zero /*zero*/) { return Pack{}; }
inline Pack as_pack(const Pack& pack) { return pack; }

template <int Key, Keys K>
auto derivative(const Dual<K>& x) {
  if constexpr ((K & key_bit(Key)) != 0) {
    return x.derivatives[count_keys(K & (key_bit(Key) - 1))];
  } else {
    return Zero{};
  }
}

template <Keys K>
using KeyIndices = std::make_index_sequence<count_keys(K)>;

/// The chain rule for f(x), given f and f'.
template <Keys K>
Dual<K> chain(const Pack& f, const Pack& f_x, const Dual<K>& x) {
  return [&]<std::size_t... n>(std::index_sequence<n...>) { return Dual<K>{f, {(f_x * x.derivatives[n])...}}; }
  (KeyIndices<K>{});
}

/// The chain rule for f(x, y).
template <Keys X, Keys Y>
Dual<X | Y> chain(const Pack& f, const Pack& f_x, const Dual<X>& x, const Pack& f_y, const Dual<Y>& y) {
  return [&]<std::size_t... n>(std::index_sequence<n...>) {
    return Dual<X | Y>{f, {(f_x * derivative<nth_key(X | Y, n)>(x) + f_y * derivative<nth_key(X | Y, n)>(y))...}};
  }
  (KeyIndices<X | Y>{});
}

template <Keys X, Keys Y>
Dual<X | Y> select(const PackMask& take_x, const Dual<X>& x, const Dual<Y>& y) {
  return [&]<std::size_t... n>(std::index_sequence<n...>) {
    return Dual<X | Y>{
        take_x ? x.value : y.value,
        {(take_x ? as_pack(derivative<nth_key(X | Y, n)>(x)) : as_pack(derivative<nth_key(X | Y, n)>(y)))...}};
  }
  (KeyIndices<X | Y>{});
}

inline Real real(const Pack& value) { return {value, {}}; }
inline Real real(double value) { return {broadcast(value), {}}; }

// clang-format off
template <Keys X, Keys Y> auto operator+(const Dual<X>& x, const Dual<Y>& y) { return chain(x.value + y.value, broadcast(1), x, broadcast(1), y); }
template <Keys X, Keys Y> auto operator-(const Dual<X>& x, const Dual<Y>& y) { return chain(x.value - y.value, broadcast(1), x, broadcast(-1), y); }
template <Keys X, Keys Y> auto operator*(const Dual<X>& x, const Dual<Y>& y) { return chain(x.value * y.value, y.value, x, x.value, y); }
template <Keys X, Keys Y> auto operator/(const Dual<X>& x, const Dual<Y>& y) {
  const Pack reciprocal = 1 / y.value;
  const Pack quotient = x.value * reciprocal;
  return chain(quotient, reciprocal, x, -quotient * reciprocal, y);
}
template <Keys X> auto operator-(const Dual<X>& x) { return chain(-x.value, broadcast(-1), x); }

template <Keys X> auto operator+(const Dual<X>& x, double c) { return Dual<X>{x.value + c, x.derivatives}; }
template <Keys X> auto operator+(double c, const Dual<X>& x) { return x + c; }
template <Keys X> auto operator-(const Dual<X>& x, double c) { return x + -c; }
template <Keys X> auto operator-(double c, const Dual<X>& x) { return -x + c; }
template <Keys X> auto operator*(double c, const Dual<X>& x) { return chain(c * x.value, broadcast(c), x); }
template <Keys X> auto operator*(const Dual<X>& x, double c) { return c * x; }
template <Keys X> auto operator/(const Dual<X>& x, double c) { return (1 / c) * x; }
template <Keys X> auto operator/(double c, const Dual<X>& x) { return real(c) / x; }

template <Keys X, Keys Y> auto max(const Dual<X>& x, const Dual<Y>& y) { return select(x.value > y.value, x, y); }
template <Keys X, Keys Y> auto min(const Dual<X>& x, const Dual<Y>& y) { return select(x.value < y.value, x, y); }
template <Keys X> auto max(const Dual<X>& x, double c) { return max(x, real(c)); }
template <Keys X> auto min(const Dual<X>& x, double c) { return min(x, real(c)); }

template <Keys X> auto square(const Dual<X>& x) { return chain(x.value * x.value, 2 * x.value, x); }
template <Keys X> auto cube(const Dual<X>& x) { return chain(x.value * x.value * x.value, 3 * x.value * x.value, x); }
template <Keys X> auto log(const Dual<X>& x) { return chain(log(x.value), 1 / x.value, x); }
// clang-format on

/// The offset keeps the derivative finite at zero, where k and the strain rate can be.
template <Keys X>
auto sqrt(const Dual<X>& x) {
  const Pack root = sqrt((x.value > 0 ? x.value : Pack{}) + 1e-200);
  return chain(root, 0.5 / root, x);
}

/// The bound keeps a vanishing exponential out of the slow subnormal numbers.
template <Keys X>
auto exp(const Dual<X>& x) {
  const Pack power = exp(x.value > -100 ? x.value : broadcast(-100));
  return chain(power, power, x);
}

template <Keys X>
auto tanh(const Dual<X>& x) {
  const Pack f = tanh(x.value < 50 ? x.value : broadcast(50));
  return chain(f, 1 - f * f, x);
}

/// x + weight (y - x)
auto mix(const auto& x, const auto& y, const Real& weight) {
  return chain(x.value + weight.value * (y.value - x.value), 1 - weight.value, x, weight.value, y);
}
auto mix(const auto& x, const auto& y, double weight) { return mix(x, y, real(weight)); }
auto mean(const auto& x, const auto& y) { return mix(x, y, 0.5); }

}  // namespace microtube::kernels
