#include "solver/linear/multifrontal_lu.hpp"

#include <algorithm>
#include <limits>
#include <ranges>
#include <utility>

#include "solver/numerics/threads.hpp"

namespace microtube::kernels {
namespace {

using Front = DissectionTree::Front;

constexpr int no_slot = std::numeric_limits<int>::max();

void add_to_parent(const Front& child, const double* from, double* to) {
  for (const DissectionTree::Run& run : child.in_parent) {
    for (int n = 0; n < run.length; n += lanes)
      store(to + run.to + n, load(to + run.to + n) + load(from + run.from + n), run.length - n);
  }
}

}  // namespace

void MultifrontalLU::towards_root(auto work) {
  share_tasks(static_cast<int>(tree_.subtrees.size()), threads_, [&](int n, int thread) {
    for (int front = tree_.subtrees[n][0]; front <= tree_.subtrees[n][1]; ++front) work(front, scratch_[thread]);
  });
  for (const int front : tree_.trunk) work(front, scratch_.front());
}

void MultifrontalLU::towards_leaves(auto work) {
  std::for_each(tree_.trunk.rbegin(), tree_.trunk.rend(), [&](int front) { work(front, scratch_.front()); });
  share_tasks(static_cast<int>(tree_.subtrees.size()), threads_, [&](int n, int thread) {
    for (int front = tree_.subtrees[n][1]; front >= tree_.subtrees[n][0]; --front) work(front, scratch_[thread]);
  });
}

void MultifrontalLU::factor(const BlockMatrix& matrix, int threads) {
  threads_ = threads;
  if (std::vector<unsigned char> coupled = matrix.coupled_rows(); coupled != coupled_)
    analyse(matrix, std::move(coupled));
  scratch_.resize(threads, {.slots = std::vector<int>(matrix.size() + 2 * margin_, no_slot)});
  equilibrate(matrix);
  towards_root([&](int front, Scratch& scratch) { factor_front(front, matrix, scratch); });
  factors_.back().matrix = {};
}

void MultifrontalLU::analyse(const BlockMatrix& matrix, std::vector<unsigned char> coupled) {
  coupled_ = std::move(coupled);
  margin_ = matrix.reach();
  tree_ = DissectionTree::of(matrix.columns(), matrix.variables(), matrix.rings(), coupled_);
  factors_.resize(tree_.fronts.size());
  for (std::size_t n = 0; n < factors_.size(); ++n) {
    factors_[n].pivots.resize(tree_.fronts[n].own);
    factors_[n].first = n == 0 ? 0 : factors_[n - 1].first + tree_.fronts[n - 1].size();
  }
}

// Equilibration makes the magnitudes of candidate pivots comparable, and keeps the factors in the range of single
// precision.
void MultifrontalLU::equilibrate(const BlockMatrix& matrix) {
  constexpr int passes = 4;
  row_scale_.assign(coupled_.begin(), coupled_.end());
  column_scale_.assign(matrix.size() + 2 * margin_, 0.0);
  std::ranges::copy(row_scale_, &column_scale_[margin_]);
  for (int pass = 0; pass < passes; ++pass) matrix.equilibrate(row_scale_.data(), &column_scale_[margin_]);
  uncoupled_.clear();
  for (int n = 0; n < matrix.size(); ++n) {
    if (coupled_[n] == 0) uncoupled_.emplace_back(n, 1 / matrix.line(n / matrix.rings()).values[n % matrix.rings()]);
  }
}

// An entry belongs to the front that first eliminates its row or its column.
FrontalMatrix MultifrontalLU::assemble(int front, const BlockMatrix& matrix, Scratch& scratch) {
  const Front& shape = tree_.fronts[front];
  FrontalMatrix dense(shape.size());
  int* slots = &scratch.slots[margin_];
  for (int slot = 0; slot < shape.size(); ++slot) slots[shape.unknowns[slot]] = slot;
  const int rings = matrix.rings();
  const auto add_row = [&](int slot, int columns) {
    const int row = shape.unknowns[slot];
    const BlockMatrix::Line& line = matrix.line(row / rings);
    const double scale = row_scale_[row];
    const double* column_scale = &column_scale_[margin_ + row];
    for (const double* value = &line.values[row % rings]; const int offset : line.offsets) {
      if (const int column = slots[row + offset]; column < columns)
        dense.column(column)[slot] += *value * scale * column_scale[offset];
      value += rings;
    }
  };
  for (int slot = 0; slot < shape.own; ++slot) add_row(slot, shape.size());
  for (const int slot : shape.touching) add_row(slot, shape.own);
  for (const int unknown : shape.unknowns) slots[unknown] = no_slot;

  for (const int child : shape.children) {
    const FrontalMatrix complement = std::exchange(factors_[child].matrix, {});
    for (const DissectionTree::Run& run : tree_.fronts[child].in_parent) {
      for (int n = 0; n < run.length; ++n)
        add_to_parent(tree_.fronts[child], complement.column(run.from + n), dense.column(run.to + n));
    }
  }
  return dense;
}

void MultifrontalLU::factor_front(int front, const BlockMatrix& matrix, Scratch& scratch) {
  const int own = tree_.fronts[front].own;
  Factors& factors = factors_[front];
  FrontalMatrix& dense = factors.matrix = assemble(front, matrix, scratch);
  dense.eliminate(factors.pivots);
  factors.forward.assign(dense.column(0), dense.size(), own, dense.stride());
  factors.backward.assign(dense.column(own), own, dense.size() - own, dense.stride());
}

void MultifrontalLU::solve(double* x, int sets) {
  const std::ptrdiff_t fronts = std::ssize(factors_);
  values_.resize((factors_.back().first + tree_.fronts.back().size()) * sets + fronts * lanes);
  towards_root([&](int front, Scratch& scratch) { pass_forward(front, x, sets, scratch); });
  towards_leaves([&](int front, Scratch& scratch) { pass_backward(front, x, sets, scratch); });
  for (int set = 0; set < sets; ++set) {
    for (const auto& [unknown, inverse] : uncoupled_) x[set * coupled_.size() + unknown] *= inverse;
  }
}

// Leaves -A⁻¹ b in the front's own values, and in the rest what it adds to the right side of its border.
void MultifrontalLU::pass_forward(int front, const double* x, int sets, Scratch& scratch) {
  const Front& shape = tree_.fronts[front];
  const Factors& factors = factors_[front];
  double* all_values = values_of(front, sets);
  std::fill_n(all_values, shape.size() * sets + lanes, 0.0);
  scratch.own.resize(std::max<std::size_t>(scratch.own.size(), shape.own * sets + lanes));
  bool is_loaded = false;
  for (int set = 0; set < sets; ++set, x += coupled_.size()) {
    double* values = all_values + set * shape.size();
    for (const int child : shape.children)
      add_to_parent(tree_.fronts[child], values_of(child, sets) + set * tree_.fronts[child].size(), values);
    for (int k = 0; k < shape.own; ++k) {
      const int slot = factors.pivots[k];
      const int row = shape.unknowns[slot];
      const double side = std::exchange(values[slot], 0.0) + x[row] * row_scale_[row];
      scratch.own[set * shape.own + k] = side;
      is_loaded = is_loaded || side != 0;
    }
  }
  // A right side that acts at one end of the rectangle leaves most fronts nothing to do.
  if (is_loaded) factors.forward.add_product(scratch.own.data(), all_values, sets);
}

// Leaves the negative of the solution in all the front's values.
void MultifrontalLU::pass_backward(int front, double* x, int sets, Scratch& scratch) {
  const Front& shape = tree_.fronts[front];
  const Factors& factors = factors_[front];
  const int border = shape.size() - shape.own;
  scratch.own.resize(std::max<std::size_t>(scratch.own.size(), shape.own * sets + lanes));
  scratch.border.resize(std::max<std::size_t>(scratch.border.size(), border * sets));
  for (int set = 0; set < sets; ++set) {
    double* values = values_of(front, sets) + set * shape.size();
    for (const auto& [from, to, length] : shape.in_parent)
      std::copy_n(values_of(shape.parent, sets) + set * tree_.fronts[shape.parent].size() + to, length, values + from);
    std::copy_n(values, shape.own, scratch.own.data() + set * shape.own);
    std::copy_n(values + shape.own, border, scratch.border.data() + set * border);
  }
  factors.backward.add_product(scratch.border.data(), scratch.own.data(), sets);
  for (int set = 0; set < sets; ++set, x += coupled_.size()) {
    double* values = values_of(front, sets) + set * shape.size();
    for (int k = 0; k < shape.own; ++k) {
      values[k] = scratch.own[set * shape.own + factors.pivots[k]];
      x[shape.unknowns[k]] = -values[k] * column_scale_[margin_ + shape.unknowns[k]];
    }
  }
}

}  // namespace microtube::kernels
