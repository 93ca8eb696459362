#pragma once

#include "solver/stencil/cell.hpp"

/// Where the bore varies, a derivative along the tube is one along the ring less its slope times one across it:
/// ∂/∂x = ∂/∂ξ - s ∂/∂r. The equations name what that adds, and these leave it out of a straight tube.
namespace microtube::kernels {

/// `term + addition(c)`
template <class C>
auto with_slope(C c, const auto& term, auto addition) {
  if constexpr (C::curved) {
    return term + addition(c);
  } else {
    return term;
  }
}

/// (1 + s²) `term`: along a face's normal, distances are shorter than in r by the root of that, and the face is larger.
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

/// `exact(c)`, but for the preconditioner, which takes `compact(c)`: the same but for a shift or a small part, and
/// within its reach. A stencil that was merely cut off would no longer be a difference.
template <class C>
auto or_compact(C c, auto exact, auto compact) {
  if constexpr (C::curved && C::mode == Mode::jacobian) {
    return compact(c);
  } else {
    return exact(c);
  }
}

}  // namespace microtube::kernels
