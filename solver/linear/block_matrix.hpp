#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "solver/linear/line_solver.hpp"

namespace microtube::kernels {

/// The sparse matrix of a rectangle of cells, each coupled to its eight neighbours. Unknowns are numbered as in a
/// Field, and the entries are stored by diagonals that run along the rings.
class BlockMatrix {
 public:
  /// The rows of one equation in one column of cells.
  struct Line {
    std::vector<int> offsets;   ///< From a row's number to that of each entry's column.
    LargeArray<double> values;  ///< By diagonal and ring.
  };

  BlockMatrix(int columns, int variables, int rings)
      : columns_(columns), variables_(variables), rings_(rings), lines_(columns * variables) {}

  int columns() const { return columns_; }
  int variables() const { return variables_; }
  int rings() const { return rings_; }
  int size() const { return columns_ * variables_ * rings_; }
  /// The farthest that an entry lies from the main diagonal.
  int reach() const { return 2 * variables_ * rings_ + 1; }
  const Line& line(int number) const { return lines_[number]; }

  /// Stores the equations of column i, plus the diagonal `shift`. Entries for the columns before the block are left
  /// out. The `lumped` variables are assumed to have the same correction in the last column and the one after it.
  ///
  /// Second-order upwinding reaches two columns upstream. The entries of the farther column are added to those of the
  /// nearer one, which halves the width of the separators and costs GMRES hardly an iteration.
  void take(int i, const ColumnJacobian& jacobian, const double* shift, VariableSet lumped) {
    for (int equation = 0; equation < variables_; ++equation) {
      Line& line = lines_[i * variables_ + equation];
      line.offsets.clear();
      line.values.clear();
      add(line, {equation, equation, 0, 0}, shift + equation * rings_);
    }
    for (std::size_t n = 0; n < jacobian.entries().size(); ++n) {
      ColumnJacobian::Entry at = jacobian.entries()[n];
      if (i + at.di < 0 || (i + at.di == columns_ && !lumped[at.variable])) continue;
      at.di = std::clamp(at.di, -1, columns_ - 1 - i);
      add(lines_[i * variables_ + at.equation], at, jacobian.diagonal(n));
    }
  }

  /// Whether each row has an entry off the main diagonal.
  std::vector<unsigned char> coupled_rows() const {
    std::vector<unsigned char> coupled(size());
    std::vector<double> sums(rings_);
    for (int number = 0; number < std::ssize(lines_); ++number) {
      std::ranges::fill(sums, 0.0);
      for (std::size_t n = 1; n < lines_[number].offsets.size(); ++n) {
        const double* values = &lines_[number].values[n * rings_];
#pragma omp simd
        for (int j = 0; j < rings_; ++j) sums[j] += std::abs(values[j]);
      }
      for (int j = 0; j < rings_; ++j) coupled[number * rings_ + j] = sums[j] != 0 ? 1 : 0;
    }
    return coupled;
  }

  /// One pass of Ruiz's (2001) equilibration. Each scale has `reach()` values of margin at both ends, and is zero for
  /// the unknowns that are to be left out.
  void equilibrate(double* row_scale, double* column_scale) const {
    std::vector<double> of_row(size(), 1e-300);
    std::vector<double> of_column(size() + 2 * reach(), 1e-300);
    for (int number = 0; number < std::ssize(lines_); ++number) {
      const int first = number * rings_;
      for (const double* values = lines_[number].values.data(); const int offset : lines_[number].offsets) {
        double* in_row = &of_row[first];
        double* in_column = &of_column[reach() + first + offset];
#pragma omp simd
        for (int j = 0; j < rings_; ++j) {
          const double size = std::abs(values[j]) * row_scale[first + j] * column_scale[first + offset + j];
          in_row[j] = in_row[j] > size ? in_row[j] : size;
          in_column[j] = in_column[j] > size ? in_column[j] : size;
        }
        values += rings_;
      }
    }
#pragma omp simd
    for (int n = 0; n < size(); ++n) {
      row_scale[n] /= std::sqrt(of_row[n]);
      column_scale[n] /= std::sqrt(of_column[reach() + n]);
    }
  }

 private:
  void add(Line& line, const ColumnJacobian::Entry& at, const double* diagonal) const {
    const int offset = (at.di * variables_ + at.variable - at.equation) * rings_ + at.dj;
    const std::size_t n = std::ranges::find(line.offsets, offset) - line.offsets.begin();
    if (n == line.offsets.size()) {
      if (n > 0 && std::all_of(diagonal, diagonal + rings_, [](double value) { return value == 0; })) return;
      line.offsets.push_back(offset);
      line.values.resize(line.values.size() + rings_);
      std::fill_n(&line.values[n * rings_], rings_, 0.0);
    }
    double* values = &line.values[n * rings_];
    const int last = std::min(rings_, rings_ - at.dj);
#pragma omp simd
    for (int j = std::max(0, -at.dj); j < last; ++j) values[j] += diagonal[j];
  }

  int columns_, variables_, rings_;
  std::vector<Line> lines_;
};

}  // namespace microtube::kernels
