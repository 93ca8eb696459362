#pragma once

#include <algorithm>
#include <vector>

#include "solver/linear/line_solver.hpp"
#include "solver/stencil/frame.hpp"

namespace microtube {

/// The few radial modes through which a column influences the column upstream of it.
///
/// A disturbance with the radial wavenumber κ decays upstream over a length of 1/κ. A column that is longer than the
/// gap therefore needs only the mean pressure, and a shorter one a few cosine modes more. The other variables need
/// modes where axial diffusion competes with convection: in creeping flow, in a conducting wall, and where the inlet's
/// eddy viscosity is large.
struct UpstreamModes {
  struct Mode {
    int variable = 0;
    int order = 0;
    std::vector<double> shape;   ///< By ring.
    std::vector<double> weight;  ///< Its dot product with a profile is the mode's amplitude there.
  };

  std::vector<std::vector<Mode>> of_column;  ///< The list after the last column is empty.

  /// For each column, the variables whose correction, apart from the modes, is assumed to be the same in the next
  /// column. For the other variables it is assumed to be zero there.
  std::vector<VariableSet> lumped;

  /// Where a few modes are not enough, as around a step and in reverse flow, a block of columns is factored exactly.
  /// Only its first column has modes.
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

/// Chooses the modes for the present state. `mass_flux` is the mean ρu. With `wholly`, the entire grid is one block.
UpstreamModes choose_upstream_modes(const Frame& frame, double mass_flux, bool wholly);

}  // namespace microtube
