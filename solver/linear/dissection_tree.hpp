#pragma once

#include <array>
#include <vector>

namespace microtube::kernels {

/// The order of elimination for a rectangle of cells: George's (1973) nested dissection. The rectangle is halved again
/// and again by a column or a ring, and each separator is eliminated after its two halves. Unknowns are numbered as in
/// a Field.
struct DissectionTree {
  /// Consecutive unknowns of a front's border that are consecutive in its parent too.
  struct Run {
    int from, to, length;
  };
  struct Front {
    std::vector<int> unknowns;  ///< Its own, and then its border: the later ones that those are coupled to.
    int own = 0;
    std::vector<int> touching{};  ///< The places of the border's unknowns that lie in cells beside its own.
    std::vector<int> children{};
    int parent = -1;
    std::vector<Run> in_parent{};

    int size() const { return static_cast<int>(unknowns.size()); }
  };

  std::vector<Front> fronts;  ///< Each comes after its children.
  /// `subtrees` can be factored in parallel, and each is given by its first front and its root. `trunk` lists the
  /// fronts above them.
  std::vector<std::array<int, 2>> subtrees;
  std::vector<int> trunk;

  /// Only the `coupled` unknowns are in it.
  static DissectionTree of(int columns, int variables, int rings, const std::vector<unsigned char>& coupled);
};

}  // namespace microtube::kernels
