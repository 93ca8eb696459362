#pragma once

#include <span>
#include <vector>

#include "post/fields/region.hpp"

/// A region with steps as an unstructured mesh. Its arrays have places inside the wall, which ParaView must not see as
/// cells: they would spoil every integral.
namespace microtube {

bool has_blocked_cells(const Region& region);

struct QuadMesh {
  std::vector<double> points;  ///< x, r and 0 for each.
  std::vector<long> quads;     ///< The four points of each cell, anticlockwise.

  QuadMesh(const Grid& grid, const Region& region);

  std::size_t count_points() const { return points.size() / 3; }
  std::size_t count_cells() const { return quads.size() / 4; }
};

/// An array over the region's columns and rings, with the cells of its QuadMesh alone.
std::vector<double> without_blocked_cells(const Region& region, std::span<const double> values);

}  // namespace microtube
