#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "solver/numerics/large_arrays.hpp"
#include "solver/numerics/pack.hpp"

namespace microtube::kernels {

/// The dense matrix of one front, [A B; C D], stored by columns. Gauss-Jordan elimination turns it in place into
///
///     [ -A⁻¹    -A⁻¹ B      ]
///     [ -C A⁻¹   D - C A⁻¹ B ]
///
/// No rows are swapped: the row of unknown k, and the equation that column k multiplies, are both `pivots[k]`.
/// Most fronts have under a hundred rows, where this is several times faster than Eigen's inverse and products.
class FrontalMatrix {
 public:
  FrontalMatrix() = default;
  /// A matrix of zeros. The last column is followed by padding.
  explicit FrontalMatrix(int size) : size_(size), rows_((size + lanes - 1) / lanes * lanes), stride_(rows_) {
    constexpr int aliasing_period = 32;  // Columns a multiple of this apart would compete for the same cache sets.
    if (stride_ % aliasing_period == 0) stride_ += lanes;
    values_.resize(std::ptrdiff_t{stride_} * (size + 1) + lanes);
    std::fill_n(values_.data(), values_.size(), 0.0);
  }

  int size() const { return size_; }
  int stride() const { return stride_; }
  double* column(int c) { return values_.data() + std::ptrdiff_t{c} * stride_; }
  const double* column(int c) const { return values_.data() + std::ptrdiff_t{c} * stride_; }

  /// A has as many rows as there are `pivots`. They are chosen among those rows by magnitude.
  void eliminate(std::span<int> pivots) {
    const int own = static_cast<int>(pivots.size());
    pivots_ = pivots.data();
    is_candidate_.assign((own + lanes - 1) / lanes * lanes, 0.0);
    std::fill_n(is_candidate_.begin(), own, 1.0);
    const int panels = (own + widest_panel - 1) / widest_panel;
    for (int panel = 0; panel < panels; ++panel) {
      const Range columns{own * panel / panels, own * (panel + 1) / panels};
      eliminate_panel(columns);
      update({0, columns.first}, columns);
      update({columns.end, size_}, columns);
    }
  }

 private:
  struct Range {
    int first, end;
    int size() const { return end - first; }
  };
  static constexpr int widest_panel = 64;  ///< It stays in the second-level cache.
  static constexpr int narrowest_panel = 6;
  /// A tile of the matrix fills three quarters of the vector registers.
  static constexpr int tile_packs = lanes == 8 ? 4 : 2;
  static constexpr int tile_columns = 6;

  // NOLINTNEXTLINE(misc-no-recursion) It is as deep as the logarithm of the panel's width.
  void eliminate_panel(Range panel) {
    if (panel.size() <= narrowest_panel) {
      for (int k = panel.first; k < panel.end; ++k) eliminate_column(k, panel);
      return;
    }
    const int middle = panel.first + (panel.size() + narrowest_panel) / (2 * narrowest_panel) * narrowest_panel;
    eliminate_panel({panel.first, middle});
    update({middle, panel.end}, {panel.first, middle});
    eliminate_panel({middle, panel.end});
    update({panel.first, middle}, {middle, panel.end});
  }

  int choose_pivot(const double* values) const {
    int best = 0;
    double largest = -1;
    for (int row = 0; row < std::ssize(is_candidate_); ++row) {
      // Any candidate beats any other row, also if its value is zero or not a number.
      const double size = std::max(0.0, std::abs(values[row])) * is_candidate_[row] + (is_candidate_[row] - 1);
      if (size > largest) largest = size, best = row;
    }
    return best;
  }

  void eliminate_column(int k, Range panel) {
    double* own = column(k);
    const int pivot = pivots_[k] = choose_pivot(own);
    is_candidate_[pivot] = 0;
    const double factor = -1 / std::exchange(own[pivot], 1.0);
    for (int row = 0; row < rows_; row += lanes) store(own + row, factor * load(own + row));
    for (int c = panel.first; c < panel.end; ++c) {
      if (c == k) continue;
      double* other = column(c);
      const double multiple = other[pivot];
      for (int row = 0; row < rows_; row += lanes) store(other + row, load(other + row) + multiple * load(own + row));
      other[pivot] = multiple * factor;
    }
  }

  /// Applies the elimination of the `panel` to the `target` columns.
  void update(Range target, Range panel) {
    int c = target.first;
    for (; c + tile_columns <= target.end; c += tile_columns) update_columns<tile_columns>(c, panel);
    for (; c + 2 <= target.end; c += 2) update_columns<2>(c, panel);
    if (c < target.end) update_columns<1>(c, panel);
  }

  template <int Columns>
  void update_columns(int first, Range panel) {
    std::array<double, widest_panel * Columns> multiples;
    for (int k = 0; k < panel.size(); ++k) {
      for (int c = 0; c < Columns; ++c)
        multiples[k * Columns + c] = std::exchange(column(first + c)[pivots_[panel.first + k]], 0.0);
    }
    int row = 0;
    for (; row + tile_packs * lanes <= rows_; row += tile_packs * lanes)
      update_tile<tile_packs, Columns>(column(first) + row, column(panel.first) + row, multiples.data(), panel.size());
    for (; row + 2 * lanes <= rows_; row += 2 * lanes)
      update_tile<2, Columns>(column(first) + row, column(panel.first) + row, multiples.data(), panel.size());
    if (row < rows_)
      update_tile<1, Columns>(column(first) + row, column(panel.first) + row, multiples.data(), panel.size());
  }

  template <int Packs, int Columns>
  void update_tile(double* target, const double* panel, const double* multiples, int depth) const {
    std::array<Pack, Packs * Columns> tile;
    const std::ptrdiff_t stride = stride_;
    const auto place = [=](int n) { return target + n / Packs * stride + n % Packs * lanes; };
#pragma GCC unroll 24
    for (int n = 0; n < Packs * Columns; ++n) tile[n] = load(place(n));
    for (int k = 0; k < depth; ++k, panel += stride, multiples += Columns) {
#pragma GCC unroll 24
      for (int n = 0; n < Packs * Columns; ++n) tile[n] += load(panel + n % Packs * lanes) * multiples[n / Packs];
    }
#pragma GCC unroll 24
    for (int n = 0; n < Packs * Columns; ++n) store(place(n), tile[n]);
  }

  int size_ = 0, rows_ = 0, stride_ = 0;
  LargeArray<double> values_;
  int* pivots_ = nullptr;
  std::vector<double> is_candidate_;  ///< 1 for each row of A that is no pivot yet.
};

}  // namespace microtube::kernels
