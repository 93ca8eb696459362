#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "solver/numerics/large_arrays.hpp"
#include "solver/numerics/pack.hpp"
#include "solver/numerics/prefetch.hpp"

namespace microtube::kernels {

/// The responses of a column to a set of mode amplitudes: a tall matrix. A sweep is limited by memory traffic, so the
/// matrix is kept in single precision, and in the order in which a product reads it: in tiles of a few rows, each
/// stored by columns. The arithmetic is in double precision.
class Responses {
 public:
  /// The columns of `values` lie `stride` apart, and have room for a pack after.
  void assign(const double* values, int size, int count, int stride) {
    using Single = float __attribute__((vector_size(lanes * sizeof(float))));
    size_ = size;
    count_ = count;
    values_.resize(size * count + lanes);
    for_tiles([&](int row, int height) {
      for (int k = 0; k < count; ++k) {
        for (int n = 0; n < height; n += lanes) {
          const Single single = __builtin_convertvector(load(values + k * stride + row + n), Single);
          std::memcpy(&values_[row * count + k * height + n], &single, sizeof single);
        }
      }
    });
    std::fill_n(&values_[size * count], lanes, 0.0F);
  }
  void assign(const double* values, int size, int count) { assign(values, size, count, size); }

  /// Writes `count` of the responses, from the `first`.
  void copy(int first, int count, double* to) const {
    for_tiles([&](int row, int height) {
      for (int k = 0; k < count; ++k) {
        const float* stored = &values_[row * count_ + (first + k) * height];
        for (int n = 0; n < height; n += lanes) store(to + k * size_ + row + n, load_widened(stored + n), height - n);
      }
    });
  }

  /// Adds the product with `sets` consecutive sets of amplitudes to as many columns, which need room for a pack after.
  void add_product(const double* amplitudes, double* sums, int sets = 1) const {
    int set = 0;
    for (; set + 4 <= sets; set += 4) add_products<4>(amplitudes + set * count_, sums + set * size_);
    for (; set < sets; ++set) add_products<1>(amplitudes + set * count_, sums + set * size_);
  }

  void add_to(Prefetcher& upcoming) const { upcoming.add(values_.data(), values_.size()); }

 private:
  static constexpr int tile_packs = 4;

  /// Visits the first row and the height of each tile. The rows that do not fill a tile are taken one pack at a time.
  void for_tiles(auto visit) const {
    int row = 0;
    for (; row + tile_packs * lanes <= size_; row += tile_packs * lanes) visit(row, tile_packs * lanes);
    for (; row < size_; row += lanes) visit(row, std::min<int>(lanes, size_ - row));
  }

  template <int Sets>
  void add_products(const double* amplitudes, double* sums) const {
    for_tiles([&](int row, int height) {
      height > lanes ? add_tile<tile_packs, Sets>(row, amplitudes, sums, lanes)
                     : add_tile<1, Sets>(row, amplitudes, sums, height);
    });
  }

  /// A tile of the sums stays in registers while the responses pass. Each of its packs has `filled` rows.
  template <int Packs, int Sets>
  void add_tile(int row, const double* amplitudes, double* sums, int filled) const {
    std::array<Pack, Packs * Sets> tile;
    const auto place = [&, size = size_](int n) { return sums + n / Packs * size + row + n % Packs * lanes; };
#pragma GCC unroll 16
    for (int n = 0; n < Packs * Sets; ++n) tile[n] = load(place(n));
    const float* response = values_.data() + row * count_;
    for (int k = 0; k < count_; ++k, response += Packs * filled) {
#pragma GCC unroll 16
      for (int n = 0; n < Packs * Sets; ++n)
        tile[n] += load_widened(response + n % Packs * lanes) * amplitudes[n / Packs * count_ + k];
    }
#pragma GCC unroll 16
    for (int n = 0; n < Packs * Sets; ++n) store(place(n), tile[n], filled);
  }

  int size_ = 0, count_ = 0;
  LargeArray<float> values_;
};

}  // namespace microtube::kernels
