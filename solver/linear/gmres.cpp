#include "solver/linear/gmres.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

/// Calls `work(column, offset, size)` on each column of `Field::all()`; the last takes the two scalars too.
void for_stretches(const Field& field, auto work) {
  for_columns(field, [&](int i, int /*thread*/) {
    const std::ptrdiff_t offset = i * field.column_size();
    work(i, offset, i + 1 < field.columns() ? field.column_size() : std::ssize(field.all()) - offset);
  });
}

void add_multiple(double factor, const float* vector, double* sum, std::ptrdiff_t size) {
#pragma omp simd
  for (std::ptrdiff_t n = 0; n < size; ++n) sum[n] += factor * vector[n];
}

template <class Number>
double dot(const Number* a, const double* b, std::ptrdiff_t size) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::ptrdiff_t n = 0; n < size; ++n) sum += a[n] * b[n];
  return sum;
}

/// The least-squares problem of the Arnoldi process, kept triangular by Givens rotations.
class HessenbergProblem {
 public:
  explicit HessenbergProblem(double length) : right_side_{length} {}

  void add_column(std::vector<double> column) {
    const std::size_t k = columns_.size();
    note_contraction(column);
    for (std::size_t n = 0; n < k; ++n) rotations_[n].apply(column[n], column[n + 1]);
    const double radius = std::hypot(column[k], column[k + 1]);
    rotations_.push_back({column[k] / radius, column[k + 1] / radius});
    column[k] = radius;
    right_side_.push_back(0);
    rotations_[k].apply(right_side_[k], right_side_[k + 1]);
    columns_.push_back(std::move(column));
  }

  double residual() const { return std::abs(right_side_.back()); }

  std::vector<double> solution() const {
    std::vector<double> y(right_side_.begin(), right_side_.end() - 1);
    for (std::size_t k = y.size(); k-- > 0;) {
      y[k] /= columns_[k][k];
      for (std::size_t n = 0; n < k; ++n) y[n] -= columns_[k][n] * y[k];
    }
    return y;
  }

  /// The components of the residual in the Krylov basis, including the next basis vector.
  std::vector<double> residual_parts() const {
    std::vector<double> parts(right_side_.size());
    parts.back() = right_side_.back();
    for (std::size_t n = rotations_.size(); n-- > 0;)
      Rotation{rotations_[n].cosine, -rotations_[n].sine}.apply(parts[n], parts[n + 1]);
    return parts;
  }

  /// The factor by which a final Richardson step, which adds the residual to the solution, is expected to reduce the
  /// residual. It is estimated from the norm of (I - operator) on the basis vectors, and is 1 if the step is not safe.
  double last_step_gain() const { return columns_.empty() || !(contraction_ < 0.7) ? 1 : std::max(contraction_, 0.1); }

 private:
  void note_contraction(std::vector<double> column) {
    column[columns_.size()] -= 1;
    contraction_ = std::max(contraction_, std::sqrt(dot(column.data(), column.data(), std::ssize(column))));
  }

  struct Rotation {
    double cosine, sine;
    void apply(double& a, double& b) const {
      const double rotated = cosine * a + sine * b;
      b = cosine * b - sine * a;
      a = rotated;
    }
  };
  std::vector<std::vector<double>> columns_;
  std::vector<Rotation> rotations_;
  std::vector<double> right_side_;
  double contraction_ = 0;
};

}  // namespace

// With a good preconditioner the product is nearly the last basis vector, so that vector is subtracted first. Classical
// Gram-Schmidt would otherwise lose orthogonality through that cancellation, and GMRES would stagnate.
std::vector<double> Gmres::orthogonalise(Field& product, const Field& scale, int count) {
  const int columns = product.columns();
  partial_sums_.resize(static_cast<std::size_t>(columns) * (count + 1));
  const auto total = [&](int k) {
    return std::accumulate(&partial_sums_[k * columns], &partial_sums_[k * columns] + columns, 0.0);
  };

  for_stretches(product, [&](int i, std::ptrdiff_t offset, std::ptrdiff_t size) {
    double* w = product.column(0) + offset;
    const double* s = scale.column(0) + offset;
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) w[n] /= s[n];
    if (count > 0) add_multiple(-1, &basis_[count - 1][offset], w, size);
    for (int k = 0; k < count; ++k) partial_sums_[k * columns + i] = dot(&basis_[k][offset], w, size);
  });
  std::vector<double> parts(count + 1);
  for (int k = 0; k < count; ++k) parts[k] = total(k);

  for_stretches(product, [&](int i, std::ptrdiff_t offset, std::ptrdiff_t size) {
    double* w = product.column(0) + offset;
    for (int k = 0; k < count; ++k) add_multiple(-parts[k], &basis_[k][offset], w, size);
    partial_sums_[count * columns + i] = dot(w, w, size);
  });
  parts[count] = std::sqrt(total(count));
  if (count > 0) parts[count - 1] += 1;
  return parts;
}

void Gmres::extend_basis(int index, const Field& vector, double length, const Field& scale, Field& direction) {
  if (index == std::ssize(basis_)) basis_.emplace_back(vector.all().size());
  for_stretches(vector, [&](int /*i*/, std::ptrdiff_t offset, std::ptrdiff_t size) {
    const double* w = vector.column(0) + offset;
    const double* s = scale.column(0) + offset;
    float* unit = &basis_[index][offset];
    double* d = direction.column(0) + offset;
    const double per_length = 1 / length;
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) {
      unit[n] = static_cast<float>(w[n] * per_length);
      d[n] = unit[n] * s[n];
    }
  });
}

void Gmres::combine(const std::vector<double>& weights, const Field& last, const Field& scale, Field& direction) const {
  for_stretches(direction, [&](int /*i*/, std::ptrdiff_t offset, std::ptrdiff_t size) {
    double* d = direction.column(0) + offset;
    const double* s = scale.column(0) + offset;
    const double* w = last.column(0) + offset;
    const double last_weight = weights.back();
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) d[n] = last_weight * w[n];
    for (std::size_t k = 0; k + 1 < weights.size(); ++k) add_multiple(weights[k], &basis_[k][offset], d, size);
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) d[n] *= s[n];
  });
}

Gmres::Outcome Gmres::solve(const std::function<void()>& apply, Field& direction, Field& product, const Field& scale,
                            const std::function<double(double)>& tolerance) {
  const double start = orthogonalise(product, scale, 0).back();
  const double target = start * tolerance(start / std::sqrt(product.all().size()));
  HessenbergProblem problem(start);
  double length = start;
  int k = 0;
  for (; k < most_iterations_ && problem.last_step_gain() * problem.residual() > target; ++k) {
    extend_basis(k, product, length, scale, direction);
    apply();
    std::vector<double> column = orthogonalise(product, scale, k + 1);
    length = column.back();
    problem.add_column(std::move(column));
  }
  std::vector<double> weights = problem.solution();
  weights.push_back(0);
  if (problem.last_step_gain() < 1 && length > 0) {
    std::ranges::transform(weights, problem.residual_parts(), weights.begin(), std::plus{});
    weights.back() /= length;
  }
  combine(weights, product, scale, direction);
  return {.iterations = k, .reduction = start == 0 ? 0 : problem.residual() / start};
}

}  // namespace microtube
