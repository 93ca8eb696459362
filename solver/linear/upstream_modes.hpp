#pragma once

#include <algorithm>
#include <vector>

#include "solver/linear/line_solver.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube {

/// The few radial shapes through which a column is felt upstream.
///
/// A disturbance with radial wavenumber κ reaches upstream over a length 1/κ. So a column longer than the tube is wide
/// passes on its mean pressure alone, and a short one a few cosines more. The other variables join in where axial
/// diffusion competes with the flow: in creeping flow, in a conducting wall, and in an inlet's large eddies.
struct UpstreamModes {
  struct Mode {
    int variable = 0;
    int order = 0;
    std::vector<double> shape;   ///< By ring.
    std::vector<double> weight;  ///< Its dot product with a profile is the mode's amplitude there.
  };

  std::vector<std::vector<Mode>> of_column;  ///< The list after the last column is empty.

  /// By column: the variables whose rest, beyond the modes, is taken to change alike there and in the next column. That
  /// of the others is taken not to change in the next.
  std::vector<VariableSet> lumped;

  /// Where no few shapes would do, as around a step and in backflow, several columns are solved together. Only the
  /// first has modes.
  struct Block {
    int first = 0, last = 0;

    int size() const { return last + 1 - first; }
    bool operator==(const Block&) const = default;
  };
  std::vector<Block> blocks;

  /// Whether column i has a mode like this one.
  bool has(int i, const Mode& mode) const {
    return std::ranges::any_of(
        of_column[i], [&](const Mode& other) { return other.variable == mode.variable && other.order == mode.order; });
  }
};

/// For the present state. `mass_flux` is the mean ρu. With `wholly`, all the tube is one block.
UpstreamModes choose_upstream_modes(const Frame& frame, double mass_flux, bool wholly);

}  // namespace microtube
