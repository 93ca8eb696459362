#pragma once

#include "solver/stencil/cell.hpp"

/// Where the bore varies, ∂/∂x = ∂/∂ξ - s ∂/∂r, where ξ runs along the ring and s is its slope. The equations pass the
/// terms in s through these helpers, which omit them at compile time in a straight tube.
namespace microtube::kernels {

/// Returns `term + addition(c)` in a varying bore, and `term` in a straight tube.
template <class C>
auto with_slope(C c, const auto& term, auto addition) {
  if constexpr (C::curved) {
    return term + addition(c);
  } else {
    return term;
  }
}

/// (1 + s²) `term`. The area of a sloping face and the gradient normal to it each contribute a factor of √(1 + s²).
template <class C>
auto steepened(const auto& term, C /*cell*/, const Real& slope) {
  if constexpr (C::curved) {
    return (1 + square(slope)) * term;
  } else {
    return term;
  }
}

/// √(1 + s²) `term`
template <class C>
auto slanted(const auto& term, C /*cell*/, const Real& slope) {
  if constexpr (C::curved) {
    return sqrt(1 + square(slope)) * term;
  } else {
    return term;
  }
}

/// Returns `exact(c)`, except that the preconditioner gets `compact(c)`, an approximation that fits in its smaller
/// stencil. Simply truncating the exact stencil would leave an inconsistent difference.
template <class C>
auto or_compact(C c, auto exact, auto compact) {
  if constexpr (C::curved && C::mode == Mode::jacobian) {
    return compact(c);
  } else {
    return exact(c);
  }
}

}  // namespace microtube::kernels
