#include "io/result/quad_mesh.hpp"

#include <algorithm>
#include <map>

namespace microtube {

bool has_blocked_cells(const Region& region) {
  return std::ranges::any_of(region.columns(), [&](int i) { return region.rings(i) < region.rings(); });
}

// The cells on the two sides of a step share the points that they have in common, so that the mesh is connected.
QuadMesh::QuadMesh(const Grid& grid, const Region& region) {
  std::map<std::pair<double, double>, long> numbers;
  const auto points_on = [&](int face) {
    std::vector<long> on_face;
    for (const double r : region.kind() == Region::Kind::solid ? grid.solid_faces(face) : grid.fluid_faces(face)) {
      const auto [point, is_new] = numbers.try_emplace({grid.x[face], r}, std::ssize(numbers));
      if (is_new) points.insert(points.end(), {grid.x[face], r, 0.0});
      on_face.push_back(point->second);
    }
    return on_face;
  };
  for (const int i : region.columns()) {
    const std::vector<long> west = points_on(i - 1);
    const std::vector<long> east = points_on(i);
    for (int j = 0; j < region.rings(i); ++j)
      quads.insert(quads.end(), {west.at(j), east.at(j), east.at(j + 1), west.at(j + 1)});
  }
}

std::vector<double> without_blocked_cells(const Region& region, std::span<const double> values) {
  std::vector<double> kept;
  for (const int i : region.columns()) {
    kept.insert(kept.end(), values.begin(), values.begin() + region.rings(i));
    values = values.subspan(region.rings());
  }
  return kept;
}

}  // namespace microtube
