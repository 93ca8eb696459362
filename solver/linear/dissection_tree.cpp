#include "solver/linear/dissection_tree.hpp"

#include <algorithm>
#include <utility>

#include "solver/grid/field.hpp"

namespace microtube::kernels {
namespace {

class Dissector {
 public:
  Dissector(int columns, int variables, int rings, const std::vector<unsigned char>& coupled)
      : columns_(columns),
        variables_(variables),
        rings_(rings),
        waiting_(coupled),
        place_(coupled.size(), -1),
        heights_(columns) {
    for (int i = 0; i < columns; ++i) {
      for (int j = 0; j < rings; ++j) note_cell(i, j, coupled);
    }
  }

  DissectionTree tree() {
    const auto has_east_wall = [&](int unknown) {
      return waiting_[unknown - (pressure - axial_velocity) * rings_] == 0;
    };
    dissect({0, columns_, 0, rings_}, 0, true, hold_back(has_east_wall));
    seen_.assign(place_.size(), -1);
    for (int f = 0; f < std::ssize(tree_.fronts); ++f) find_border(f);
    return std::move(tree_);
  }

 private:
  using Front = DissectionTree::Front;
  struct Rectangle {
    int west, east, south, north;
  };
  static constexpr int leaf_cells = 3;
  static constexpr int trunk_levels = 3;

  int unknown(int i, int variable, int j) const { return (i * variables_ + variable) * rings_ + j; }

  void note_cell(int i, int j, const std::vector<unsigned char>& coupled) {
    const auto has = [&](int variable, int ring) { return coupled[unknown(i, variable, ring)] != 0; };
    for (int variable = 0; variable < variables_; ++variable) {
      if (has(variable, j)) heights_[i] = j + 1;
    }
    if (j > 0 && has(pressure, j) && !has(radial_velocity, j) && has(radial_velocity, j - 1))
      under_wall_.push_back(unknown(i, pressure, j));
  }

  /// A cell owns its east and north faces. If the north face is a wall, the pressure level of a flat subdomain is
  /// nearly undetermined, and single precision would lose it. The pressure of such a cell is therefore eliminated
  /// later, with the separator that spans all the rings, or with the root separator if the east face is a wall too.
  std::vector<int> hold_back(auto chosen) {
    std::vector<int> held;
    for (const int unknown : under_wall_) {
      if (chosen(unknown) && std::exchange(waiting_[unknown], 0) != 0) held.push_back(unknown);
    }
    return held;
  }

  /// Returns the number of the rectangle's last front, which also takes the `held` unknowns.
  // NOLINTNEXTLINE(misc-no-recursion) It is as deep as the logarithm of the cells.
  int dissect(Rectangle cells, int level, bool has_all_rings, std::vector<int> held = {}) {
    const int first = static_cast<int>(tree_.fronts.size());
    cells.north = std::min(cells.north, *std::max_element(&heights_[cells.west], &heights_[cells.east - 1] + 1));
    const auto [west, east, south, north] = cells;
    std::vector<Rectangle> halves;
    const bool by_column = east - west >= north - south;
    if (north > south && (east - west) * (north - south) > leaf_cells) {
      const int middle = by_column ? (west + east) / 2 : (south + north) / 2;
      halves = by_column ? std::vector<Rectangle>{{west, middle, south, north}, {middle + 1, east, south, north}}
                         : std::vector<Rectangle>{{west, east, south, middle}, {west, east, middle + 1, north}};
      cells = by_column ? Rectangle{middle, middle + 1, south, north} : Rectangle{west, east, middle, middle + 1};
    }
    if (has_all_rings && !by_column) {
      const std::vector<int> more =
          hold_back([low = unknown(west, 0, 0), high = unknown(east, 0, 0)](int n) { return n >= low && n < high; });
      held.insert(held.end(), more.begin(), more.end());
    }
    std::vector<int> children;
    for (const Rectangle& half : halves) {
      if (half.east > half.west && half.north > half.south)
        children.push_back(dissect(half, level + 1, has_all_rings && by_column));
    }
    const int root = add_front(cells, held, std::move(children));
    if (level < trunk_levels) tree_.trunk.push_back(root);
    if (level == trunk_levels) tree_.subtrees.push_back({first, root});
    return root;
  }

  int add_front(const Rectangle& cells, const std::vector<int>& held, std::vector<int> children) {
    const int number = static_cast<int>(tree_.fronts.size());
    Front front{.children = std::move(children)};
    for_unknowns(cells, [&](int n) {
      if (std::exchange(waiting_[n], 0) != 0) front.unknowns.push_back(n);
    });
    front.unknowns.insert(front.unknowns.end(), held.begin(), held.end());
    front.own = front.size();
    for (const int n : front.unknowns) {
      place_[n] = static_cast<int>(order_.size());
      order_.push_back(n);
    }
    for (const int child : front.children) tree_.fronts[child].parent = number;
    tree_.fronts.push_back(std::move(front));
    ends_.push_back(static_cast<int>(order_.size()));
    return number;
  }

  void for_unknowns(const Rectangle& cells, auto visit) const {
    for (int i = std::max(cells.west, 0); i < std::min(cells.east, columns_); ++i) {
      for (int j = std::max(cells.south, 0); j < std::min(cells.north, rings_); ++j) {
        for (int variable = 0; variable < variables_; ++variable) visit(unknown(i, variable, j));
      }
    }
  }

  /// The border is in the order of elimination, so that most of a child's lies in a few runs.
  void find_border(int f) {
    Front& front = tree_.fronts[f];
    std::vector<int> border;
    const auto include = [&](int n) {
      if (place_[n] >= ends_[f] && std::exchange(seen_[n], f) != f) border.push_back(place_[n]);
    };
    for (int last_cell = -1; const int n : front.unknowns) {
      const int i = n / (variables_ * rings_);
      const int j = n % rings_;
      if (std::exchange(last_cell, i * rings_ + j) != i * rings_ + j)
        for_unknowns({i - 1, i + 2, j - 1, j + 2}, include);
    }
    const std::vector<int> beside = border;
    for (const int child : front.children)
      std::for_each(tree_.fronts[child].unknowns.begin() + tree_.fronts[child].own, tree_.fronts[child].unknowns.end(),
                    include);
    std::ranges::sort(border);
    for (const int place : border) front.unknowns.push_back(order_[place]);

    slots_.resize(place_.size());
    for (int slot = 0; slot < front.size(); ++slot) slots_[front.unknowns[slot]] = slot;
    for (const int place : beside) front.touching.push_back(slots_[order_[place]]);
    for (const int child : front.children) link_to_parent(tree_.fronts[child]);
  }

  void link_to_parent(Front& child) const {
    std::vector<DissectionTree::Run>& runs = child.in_parent;
    for (int n = child.own; n < child.size(); ++n) {
      const int slot = slots_[child.unknowns[n]];
      if (runs.empty() || slot != runs.back().to + runs.back().length) runs.push_back({n, slot, 0});
      ++runs.back().length;
    }
  }

  int columns_, variables_, rings_;
  std::vector<unsigned char> waiting_;  ///< The coupled unknowns that no front has taken yet.
  std::vector<int> place_, order_;      ///< From an unknown to its place in the elimination, and back.
  std::vector<int> ends_;               ///< The place after each front's last.
  std::vector<int> heights_, under_wall_, seen_, slots_;
  DissectionTree tree_;
};

}  // namespace

DissectionTree DissectionTree::of(int columns, int variables, int rings, const std::vector<unsigned char>& coupled) {
  return Dissector(columns, variables, rings, coupled).tree();
}

}  // namespace microtube::kernels
