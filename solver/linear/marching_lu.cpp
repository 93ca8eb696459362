#include "solver/linear/marching_lu.hpp"

#include <Eigen/LU>
#include <list>
#include <utility>

#include "solver/linear/column_block.hpp"
#include "solver/linear/responses.hpp"
#include "solver/linear/upstream_coupling.hpp"

namespace microtube {
namespace kernels {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

class ModalMarchingLU final : public MarchingLU {
 public:
  ModalMarchingLU(int columns, int variables, int rings, int threads)
      : variables_(variables),
        rings_(rings),
        size_(variables * rings),
        threads_(threads),
        upstream_(2, variables, rings) {
    columns_.reserve(columns);
    for (int i = 0; i < columns; ++i) columns_.push_back({LineSolver(variables, rings)});
  }

  void set_modes(UpstreamModes modes) override {
    modes_ = std::move(modes);
    // A block that stays as it is keeps its order of elimination.
    blocks_.remove_if([&](const ColumnBlock& block) { return std::ranges::count(modes_.blocks, block.extent()) == 0; });
    for (Column& column : columns_) column.block = nullptr;
    for (const UpstreamModes::Block& extent : modes_.blocks) {
      const auto kept = std::ranges::find(blocks_, extent, &ColumnBlock::extent);
      ColumnBlock& block = kept != blocks_.end() ? *kept : blocks_.emplace_back(extent, variables_, rings_);
      for (int i = extent.first; i <= extent.last; ++i) columns_[i].block = &block;
    }
  }

  void factor(int i, ColumnWorkspace& work, const double* shift) override {
    Column& here = columns_[i];
    here.block ? here.block->take(i, work.jacobian, shift, modes_.lumped[i])
               : here.line.factor(work, shift, modes_.lumped[i]);
    // Only the first two columns of a block reach the columns before it.
    if (!here.block || i <= here.block->first() + 1) here.coupling.assign(work.jacobian, variables_);

    const auto& felt = modes_.of_column[i + 1];
    const int next = static_cast<int>(felt.size());
    double* by_next = zeros(work.responses, next);
    for (int n = 0; n < next; ++n) {
      if (!modes_.lumped[i][felt[n].variable] || modes_.has(i, felt[n]))
        add_downstream(-1, work.jacobian, felt[n], by_next + n * size_);
    }
    if (!here.block) {
      here.line.solve(by_next, next, work.scratch);
      here.amplitudes_by_next = amplitudes_of(i, by_next, next);
    }
    here.by_next.assign(by_next, size_, next);
    unlump_modes(i, work);
  }

  void eliminate(int i, ColumnWorkspace& work) override {
    Column& here = columns_[i];
    if (here.block) {
      if (i == here.block->last()) eliminate_block(*here.block, work);
      return;
    }
    const int own = count_modes(i);
    double* by_own = pushed_from_upstream(i, work);
    here.line.solve(by_own, own, work.scratch);
    here.by_own.assign(by_own, size_, own);
    find_gain(i, amplitudes_of(i, by_own, own));
    close_loop(i, here.amplitudes_by_next, work);
  }

  void forward(int i, Field& x, ColumnWorkspace& work, Prefetcher upcoming) override {
    ColumnBlock* block = columns_[i].block;
    if (block && i < block->last()) return;
    const int first = block ? block->first() : i;
    Column& here = columns_[first];
    if (first > 0) {
      std::copy_n(x.column(first - 2), 2 * size_, upstream_.column(0));
      if (first > 1)
        columns_[first - 2].by_next.add_product(columns_[first - 1].amplitudes.data(), upstream_.column(0));
      here.coupling.subtract_product(upstream_.column(0), x.column(first));
      if (block) reach_second_column(first, x.column(first - 1), x.column(first + 1));
    }
    if (i + 1 < std::ssize(columns_)) columns_[i + 1].add_to(upcoming);
    block ? block->solve(x.column(first)) : here.line.solve(x.column(i), work.scratch, upcoming);
    work.scratch.resize(std::max<std::size_t>(work.scratch.size(), here.amplitudes.size()));
    measure(first, x.column(first), work.scratch.data());
    here.amplitudes = here.gain.lazyProduct(Eigen::Map<const VectorXd>(work.scratch.data(), here.amplitudes.size()));
    for (int k = first; k <= i; ++k) {
      columns_[k].by_own.add_product(here.amplitudes.data(), x.column(k));
      if (k > first) columns_[k].amplitudes.setZero();
    }
  }

  void skip(int i) override { columns_[i].amplitudes.setZero(); }

  void find_amplitudes() override {
    for (std::size_t i = columns_.size() - 1; i > 0; --i)
      columns_[i - 1].amplitudes += columns_[i - 1].amplitudes_by_next.lazyProduct(columns_[i].amplitudes);
  }

  void backward(int i, Field& x) const override {
    if (i + 1 < std::ssize(columns_)) columns_[i].by_next.add_product(columns_[i + 1].amplitudes.data(), x.column(i));
  }

 private:
  /// The letters are those of the equations in the header.
  struct Column {
    LineSolver line;                ///< D⁻¹
    ColumnBlock* block = nullptr;   ///< Replaces `line` if the column belongs to a block.
    UpstreamCoupling coupling{};    ///< A and B
    Responses by_next{};            ///< Z: the column's response to the next one's amplitudes.
    MatrixXd amplitudes_by_next{};  ///< W Z: the response of its own amplitudes to those.
    Responses by_own{};             ///< R: its response to its own amplitudes, via the upstream columns.
    MatrixXd gain{};                ///< G = (I - W R)⁻¹
    VectorXd amplitudes{};          ///< c

    void add_to(Prefetcher& upcoming) const {
      coupling.add_to(upcoming);
      by_own.add_to(upcoming);
      by_next.add_to(upcoming);
    }
  };

  double* zeros(std::vector<double>& room, int columns) const {
    room.assign(size_ * columns + lanes, 0.0);
    return room.data();
  }

  int count_modes(int i) const { return static_cast<int>(modes_.of_column[i].size()); }

  /// The right-hand side for R: the column's modes change the columns upstream, which act back on it.
  double* pushed_from_upstream(int i, ColumnWorkspace& work) {
    const int own = count_modes(i);
    double* by_own = zeros(work.responses, own);
    columns_[i].by_own.copy(0, own, by_own);
    double* farther_responses = zeros(farther_responses_, own);
    if (i > 1) columns_[i - 2].by_next.add_product(columns_[i - 1].amplitudes_by_next.data(), farther_responses, own);
    for (int n = 0; n < own; ++n) {
      std::copy_n(farther_responses + n * size_, size_, upstream_.column(0));
      columns_[i - 1].by_next.copy(n, 1, upstream_.column(1));
      columns_[i].coupling.subtract_product(upstream_.column(0), by_own + n * size_);
    }
    return by_own;
  }

  /// Second-order upwinding also couples a block's second column to the column before the block.
  void reach_second_column(int first, const double* before, double* second) {
    std::copy_n(before, size_, upstream_.column(0));
    std::fill_n(upstream_.column(1), size_, 0.0);
    columns_[first + 1].coupling.subtract_product(upstream_.column(0), second);
  }

  void find_gain(int i, const MatrixXd& amplitudes_by_own) {
    Column& here = columns_[i];
    here.gain = (MatrixXd::Identity(count_modes(i), count_modes(i)) - amplitudes_by_own).inverse();
    here.amplitudes_by_next = here.gain * here.amplitudes_by_next;
    here.amplitudes.resize(count_modes(i));
  }

  /// Z = Z′ + R W Z
  void close_loop(int i, const MatrixXd& amplitudes_by_next, ColumnWorkspace& work) {
    const int next = static_cast<int>(amplitudes_by_next.cols());
    double* by_next = zeros(work.responses, next);
    columns_[i].by_next.copy(0, next, by_next);
    columns_[i].by_own.add_product(amplitudes_by_next.data(), by_next, next);
    columns_[i].by_next.assign(by_next, size_, next);
  }

  /// Solves for `count` right sides, which `fill(n, block's columns)` writes, and keeps each column's part of the
  /// answers. Returns their amplitudes in the first.
  MatrixXd respond(ColumnBlock& block, int count, Responses Column::*kept, auto fill) {
    const int length = block.last() + 1 - block.first();
    std::vector<double> answers(static_cast<std::size_t>(count) * length * size_ + lanes);
    const auto part = [&](int n, int column) { return &answers[(n * length + column - block.first()) * size_]; };
    for (int n = 0; n < count; ++n) fill(n, part(n, block.first()));
    for (int n = 0; n < count; n += 8) block.solve(part(n, block.first()), std::min(8, count - n));
    double* gathered = zeros(farther_responses_, count);
    for (int column = block.last(); column >= block.first(); --column) {
      for (int n = 0; n < count; ++n) std::copy_n(part(n, column), size_, gathered + n * size_);
      (columns_[column].*kept).assign(gathered, size_, count);
    }
    return amplitudes_of(block.first(), gathered, count);
  }

  /// A block is eliminated like a single large column. Its columns after the first only pass on the amplitudes from
  /// downstream of it.
  void eliminate_block(ColumnBlock& block, ColumnWorkspace& work) {
    block.factor(threads_);
    const int first = block.first();
    const int next = count_modes(block.last() + 1);
    columns_[first].amplitudes_by_next = respond(block, next, &Column::by_next, [&](int n, double* side) {
      columns_[block.last()].by_next.copy(n, 1, side + (block.last() - first) * size_);
    });
    const double* pushed = pushed_from_upstream(first, work);
    std::vector<double> before(size_);
    find_gain(first, respond(block, count_modes(first), &Column::by_own, [&](int n, double* side) {
                std::copy_n(pushed + n * size_, size_, side);
                columns_[first - 1].by_next.copy(n, 1, before.data());
                reach_second_column(first, before.data(), side + size_);
              }));
    for (int i = first; i <= block.last(); ++i) close_loop(i, columns_[first].amplitudes_by_next, work);
    for (int i = first + 1; i <= block.last(); ++i) {
      columns_[i].amplitudes_by_next = MatrixXd::Identity(next, next);
      columns_[i].amplitudes.resize(next);
    }
  }

  /// A mode that the next column carries explicitly must not be lumped as well. This starts the right-hand side for R
  /// with E, which removes such modes from the lumped part.
  void unlump_modes(int i, ColumnWorkspace& work) {
    const auto& modes = modes_.of_column[i];
    const int own = static_cast<int>(modes.size());
    double* by_own = zeros(work.responses, own);
    for (int n = 0; n < own; ++n) {
      if (modes_.lumped[i][modes[n].variable] && modes_.has(i + 1, modes[n]))
        add_downstream(1, work.jacobian, modes[n], by_own + n * size_);
    }
    columns_[i].by_own.assign(by_own, size_, own);
  }

  void measure(int i, const double* column, double* amplitudes) const {
    for (const UpstreamModes::Mode& mode : modes_.of_column[i]) {
      const double* weight = mode.weight.data();
      const double* profile = column + mode.variable * rings_;
      Pack sums{};
      int j = 0;
      for (; j + lanes <= rings_; j += lanes) sums += load(weight + j) * load(profile + j);
      double sum = 0;
#pragma GCC unroll 8
      for (int lane = 0; lane < lanes; ++lane) sum += sums[lane];
      for (; j < rings_; ++j) sum += weight[j] * profile[j];
      *amplitudes++ = sum;
    }
  }

  MatrixXd amplitudes_of(int i, const double* columns, int count) const {
    MatrixXd result(modes_.of_column[i].size(), count);
    for (int n = 0; n < count; ++n) measure(i, columns + n * size_, result.col(n).data());
    return result;
  }

  void add_downstream(double sign, const ColumnJacobian& jacobian, const UpstreamModes::Mode& mode,
                      double* column) const {
    for (std::size_t n = 0; n < jacobian.entries().size(); ++n) {
      const auto [equation, variable, di, dj] = jacobian.entries()[n];
      if (di != 1 || variable != mode.variable) continue;
      const double* diagonal = jacobian.diagonal(n);
      double* row = column + equation * rings_;
      const int last = std::min(rings_, rings_ - dj);
      const double* shape = mode.shape.data();
      const int offset = dj;
#pragma omp simd
      for (int j = std::max(0, -offset); j < last; ++j) row[j] += sign * diagonal[j] * shape[j + offset];
    }
  }

  UpstreamModes modes_;
  int variables_, rings_, size_, threads_;
  std::vector<Column> columns_;
  std::list<ColumnBlock> blocks_;
  Field upstream_;
  std::vector<double> farther_responses_;
};

}  // namespace
}  // namespace kernels

std::unique_ptr<MarchingLU> make_marching_lu(int columns, int variables, int rings, int threads) {
  return std::make_unique<kernels::ModalMarchingLU>(columns, variables, rings, threads);
}

}  // namespace microtube
