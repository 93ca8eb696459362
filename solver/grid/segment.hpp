#pragma once

#include <array>

namespace microtube {

/// A run of rings in one column, on which one set of equations holds.
struct Patch {
  enum class Kind {
    fluid,
    // The fluid's boundaries around the axis.
    axis,
    rod,
    wall,
    slip_wall,  ///< It guides the flow towards a mouth, and exerts no shear.
    open,       ///< Around a jet, which draws the still fluid in through it.
    // Its boundaries on a plane.
    inflow,
    outflow,
    open_outflow,     ///< The far end of a jet's reservoir, which the fluid may cross either way.
    outflow_surface,  ///< Where the axis, a wall or the solid meets the outflow.
    step_facing_east,
    step_facing_west,
    step_edge,  ///< The line where a step meets a surface around the axis.
    // Beyond the fluid.
    solid,
    outer_surface,
    idle  ///< The rings that a narrow segment does not use, and the clamped end of a conducting wall.
  };
  Kind kind = Kind::idle;
  int first = 0, last = 0;
};

/// The patches of one column, from the axis outward. They cover each of its rings once.
class Patches {
 public:
  /// Leaves out a patch with no rings.
  void add(Patch::Kind kind, int first, int last) {
    if (first <= last) patches_.at(count_++) = {kind, first, last};
  }
  const Patch* begin() const { return patches_.data(); }
  const Patch* end() const { return patches_.data() + count_; }

 private:
  std::array<Patch, 6> patches_{};
  int count_ = 0;
};

/// The columns between two planes, which all have the same number of rings. A plane belongs to the segment upstream of
/// it, except that the exit plane belongs to the outlet reservoir.
struct Segment {
  enum class Kind { mouth, tube, jet };
  Kind kind = Kind::tube;
  int first = 0, last = 0;
  int rings = 0;  ///< Of the fluid.
  Patch::Kind outer_boundary = Patch::Kind::wall;
};

}  // namespace microtube
