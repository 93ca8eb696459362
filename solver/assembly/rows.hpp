#pragma once

#include <algorithm>

#include "solver/stencil/cell.hpp"

// Inlining a whole equation lets the compiler share its terms and drop unused derivatives.
#ifdef __SANITIZE_ADDRESS__
#define MICROTUBE_KERNEL
#else
#define MICROTUBE_KERNEL [[gnu::flatten, gnu::noinline]]
#endif

namespace microtube::kernels {

/// Where the equations of one column go: their values, their tangents, or their rows of the Jacobian.
template <Mode M>
class Rows {
 public:
  using Target = std::conditional_t<M == Mode::jacobian, ColumnJacobian, double>;

  Rows(Target* target, const Origin& origin, int count) : target_(target), origin_(origin), count_(count) {}

  void set(Variable equation, const auto& residual) const { write<false>(equation, residual); }
  /// Adds a term to an equation that has already been set.
  void add(Variable equation, const auto& term) const { write<true>(equation, term); }

  /// Sets consecutive equations at once: a store between them would stop the compiler from sharing their terms.
  void set_from(Variable first, const auto&... residuals) const {
    int equation = first;
    (set(static_cast<Variable>(equation++), residuals), ...);
  }

 private:
  template <bool Adds, Keys K>
  void write(Variable equation, const Dual<K>& residual) const {
    if constexpr (M == Mode::jacobian) {
      [&]<std::size_t... n>(std::index_sequence<n...>) {
        [[maybe_unused]] static constexpr std::array<int, sizeof...(n)> keys{nth_key(K, n)...};
        if constexpr (sizeof...(n) > 0) scatter<Adds>(equation, keys.data(), residual.derivatives.data(), sizeof...(n));
      }
      (KeyIndices<K>{});
    } else {
      put<Adds>(target_ + equation * origin_.stride,
                M == Mode::tangent ? as_pack(derivative<0>(residual)) : residual.value);
    }
  }

  template <bool Adds>
  [[gnu::noinline]] void scatter(int equation, const int* keys, const Pack* derivatives, int size) const {
    for (int n = 0; n < size; ++n) put<Adds>(target_->diagonal(equation, keys[n]), derivatives[n]);
  }

  template <bool Adds>
  void put(double* row, const Pack& values) const {
    store(row + origin_.j, Adds ? load(row + origin_.j) + values : values, count_);
  }

  Target* target_;
  const Origin& origin_;
  int count_;
};

/// Calls `kernel(cell, count)` on runs of rings from `first` to `last`, inclusive.
template <Mode M, int N, Shape S>
MICROTUBE_KERNEL void for_rings(const Frame& frame, int i, int first, int last, auto kernel) {
  for (int j = first; j <= last; j += lanes) {
    const Origin origin(frame, i, j);
    kernel(Cell<M, N, S>(origin), origin, std::min(lanes, last + 1 - j));
  }
}

/// The equations of one column, filled in by ranges of rings.
template <Mode M, int N, Shape S>
class ColumnRows {
 public:
  ColumnRows(const Frame& frame, int i, typename Rows<M>::Target* target) : frame_(frame), i_(i), target_(target) {}

  /// Calls `equations(cell, rows)`.
  void fill(int first, int last, auto equations) const {
    for_rings<M, N, S>(frame_, i_, first, last,
                       [target = target_, equations](auto cell, const Origin& origin, int count) {
                         equations(cell, Rows<M>(target, origin, count));
                       });
  }
  void fill(const Patch& patch, auto equations) const { fill(patch.first, patch.last, equations); }

  /// Overwrites one equation that has already been filled in with `residual(cell)`.
  void replace(Variable equation, int first, int last, auto residual) const {
    if constexpr (M == Mode::jacobian) target_->clear(equation, first, last);
    fill(first, last, [=](auto c, auto rows) { rows.set(equation, residual(c)); });
  }

  const Frame& frame() const { return frame_; }
  const Mesh& mesh() const { return frame_.mesh; }
  int column() const { return i_; }

 private:
  const Frame& frame_;
  int i_;
  typename Rows<M>::Target* target_;
};

}  // namespace microtube::kernels
