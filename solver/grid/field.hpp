#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "solver/numerics/large_arrays.hpp"
#include "solver/numerics/threads.hpp"

namespace microtube {

/// The unknowns of a cell. The equation that determines each has the same index. The velocities are stored on the
/// cell's east and north faces. Pressure and temperature are "excesses": differences from the case's datum, which is
/// the back pressure and T_stg. ψ, the turbulent scale, is the closure's second variable (ε or ω). The Reynolds-stress
/// closure adds vv, ww, uv (at the cell's corner) and its blending function.
enum Variable {
  axial_velocity,
  radial_velocity,
  pressure,
  temperature,
  turbulent_energy,
  turbulent_scale,
  radial_stress,
  azimuthal_stress,
  shear_stress,
  stress_blending
};
constexpr int laminar_variables = 4;
constexpr int turbulent_variables = 6;
constexpr int most_variables = 10;

/// Values by column, row and ring, with the rings contiguous so that kernels vectorise along the radius.
///
/// Columns of zeros lie beyond both ends, so a stencil may reach past a boundary with a weight of zero. Two scalars
/// follow the columns: the unknowns of the inlet and outlet conditions, which belong to no cell.
class Field {
 public:
  Field() = default;
  Field(int columns, int rows, int rings)
      : columns_(columns), rows_(rows), rings_(rings), values_(2 * margin() + columns * column_size() + ends) {
    constexpr std::ptrdiff_t block = 1 << 16;
    const std::ptrdiff_t size = std::ssize(values_);
    const int blocks = static_cast<int>((size + block - 1) / block);
    share_tasks(blocks, blocks > 6 ? std::min(blocks, available_threads()) : 1, [&](int n, int /*thread*/) {
      std::fill_n(&values_[n * block], std::min(block, size - n * block), 0.0);
    });
  }

  int columns() const { return columns_; }
  int rows() const { return rows_; }
  int rings() const { return rings_; }
  std::ptrdiff_t column_size() const { return std::ptrdiff_t{rows_} * rings_; }

  double* column(int i) { return values_.data() + margin() + i * column_size(); }
  const double* column(int i) const { return values_.data() + margin() + i * column_size(); }
  double* row(int i, int row) { return column(i) + row * rings_; }
  const double* row(int i, int row) const { return column(i) + row * rings_; }
  double& operator()(int i, int r, int j) { return row(i, r)[j]; }
  double operator()(int i, int r, int j) const { return row(i, r)[j]; }

  double& inlet() { return column(columns_)[0]; }
  double inlet() const { return column(columns_)[0]; }
  double& outlet() { return column(columns_)[1]; }
  double outlet() const { return column(columns_)[1]; }

  /// Every column, then the two scalars.
  std::span<double> all() { return {column(0), static_cast<std::size_t>(columns_ * column_size() + ends)}; }
  std::span<const double> all() const { return {column(0), static_cast<std::size_t>(columns_ * column_size() + ends)}; }

 private:
  static constexpr int ends = 2;
  static constexpr int widest_vector = 8;
  std::ptrdiff_t margin() const { return 2 * column_size() + 2 * widest_vector; }

  int columns_ = 0;
  int rows_ = 0;
  int rings_ = 0;
  LargeArray<double> values_;
};

}  // namespace microtube
