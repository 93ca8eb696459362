#pragma once

#include <array>

#include "solver/numerics/large_arrays.hpp"
#include "solver/numerics/pack.hpp"
#include "solver/numerics/prefetch.hpp"

namespace microtube::kernels {

/// The responses of a column to a set of mode amplitudes: a tall matrix, stored by columns. Single precision halves the
/// memory traffic, which limits the speed of a sweep. The arithmetic is in double precision.
class Responses {
 public:
  void assign(const double* values, int size, int count) {
    size_ = size;
    count_ = count;
    const int total = size * count;
    values_.resize(total + lanes);
    float* stored = values_.data();
#pragma omp simd
    for (int n = 0; n < total; ++n) stored[n] = static_cast<float>(values[n]);
    std::fill_n(stored + total, lanes, 0.0F);
  }

  /// The same from columns that lie `stride` apart, and have room for a pack after.
  void assign(const double* values, int size, int count, int stride) {
    using Single = float __attribute__((vector_size(lanes * sizeof(float))));
    size_ = size;
    count_ = count;
    values_.resize(size * count + lanes);
    for (int k = 0; k < count; ++k) {
      for (int row = 0; row < size; row += lanes) {
        const Single single = __builtin_convertvector(load(values + k * stride + row), Single);
        std::memcpy(&values_[k * size + row], &single, sizeof single);
      }
    }
    std::fill_n(&values_[size * count], lanes, 0.0F);
  }

  /// Writes `count` of the responses, from the `first`.
  void copy(int first, int count, double* to) const {
    const float* stored = values_.data() + first * size_;
    const int total = size_ * count;
#pragma omp simd
    for (int n = 0; n < total; ++n) to[n] = stored[n];
  }

  /// Adds the product with `sets` consecutive sets of amplitudes to as many columns, which need room for a pack after.
  void add_product(const double* amplitudes, double* sums, int sets = 1) const {
    int set = 0;
    for (; set + 4 <= sets; set += 4) add_products<4, 4>(amplitudes + set * count_, sums + set * size_);
    for (; set < sets; ++set) add_products<4, 1>(amplitudes + set * count_, sums + set * size_);
  }

  void add_to(Prefetcher& upcoming) const { upcoming.add(values_.data(), values_.size()); }

 private:
  template <int Packs, int Sets>
  void add_products(const double* amplitudes, double* sums) const {
    int row = 0;
    for (; row + Packs * lanes <= size_; row += Packs * lanes) add_tile<Packs, Sets>(row, amplitudes, sums, lanes);
    for (; row < size_; row += lanes) add_tile<1, Sets>(row, amplitudes, sums, size_ - row);
  }

  /// A tile of the sums stays in registers while the responses pass. Each of its packs has `filled` rows.
  template <int Packs, int Sets>
  void add_tile(int row, const double* amplitudes, double* sums, int filled) const {
    std::array<Pack, Packs * Sets> tile;
    const auto place = [&, size = size_](int n) { return sums + n / Packs * size + row + n % Packs * lanes; };
#pragma GCC unroll 16
    for (int n = 0; n < Packs * Sets; ++n) tile[n] = load(place(n));
    for (int k = 0; k < count_; ++k) {
      const float* response = values_.data() + k * size_ + row;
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
