#pragma once

#include <array>
#include <vector>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// The four quantities that are interpolated, side by side so that one vector instruction serves them all.
/// A gas holds ρT/p in place of its density, which is nearly constant.
using Quartet = std::array<double, 4>;
enum Lane : size_t { density_lane, enthalpy_lane, viscosity_lane, conductivity_lane };

/// What a bicubic Hermite spline needs at a node. A slope that is not known yet is NaN.
struct GridNode {
  Quartet value{};
  Quartet per_pressure{};
  Quartet per_temperature{};
  Quartet twist{};  ///< ∂²/∂p∂T
  bool known = false;

  /// Takes the slopes of density and enthalpy from the expansivity and the sound speed, unless those are zero.
  static GridNode of(const Properties& properties, const ThermodynamicState& state, bool is_gas);
};

struct NodeWeight {
  size_t index;
  double weight;
};

/// Properties at the crossings of isobars and isotherms. Each of those lines has at least one known node.
struct StateGrid {
  bool is_gas = true;
  bool is_rounded = false;           ///< Whether its values have few digits.
  std::vector<double> pressures;     ///< Rising.
  std::vector<double> temperatures;  ///< Rising.
  std::vector<GridNode> nodes;       ///< Isobar after isobar.

  /// The slopes toward which each quantity settles away from the known nodes. `complete` sets them.
  Quartet far_per_pressure{};
  Quartet far_per_temperature{};

  GridNode& node(size_t isobar, size_t isotherm) { return nodes[isobar * temperatures.size() + isotherm]; }
  const GridNode& node(size_t isobar, size_t isotherm) const { return nodes[isobar * temperatures.size() + isotherm]; }

  /// In `nodes`, of a state that lies on a crossing.
  size_t index_of(const ThermodynamicState& state) const;

  /// The nodes of a bilinear interpolation; none unless all are known.
  std::vector<NodeWeight> nodes_around(const ThermodynamicState& state) const;

  /// Whether all four corners of some cell are known.
  bool has_a_cell() const;

  /// Finds the missing slopes from neighbouring nodes, and gives the unknown nodes tame values.
  void complete();
};

}  // namespace microtube
