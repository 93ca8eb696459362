#include "post/fields/region.hpp"

#include <algorithm>
#include <array>

namespace microtube {

Region::Region(const Mesh& mesh, Kind kind) : mesh_(mesh), kind_(kind) {
  if (kind == Kind::fluid || kind == Kind::solid) columns_ = mesh.tube_columns();
  for (int i = 1; i <= mesh.nx(); ++i) {
    const bool belongs = (kind == Kind::mouth && mesh.in_mouth(i)) || (kind == Kind::jet && mesh.in_jet(i));
    if (belongs && !mesh.is_plane(i)) columns_.push_back(i);
  }
  for (const int i : columns_) rings_ = std::max(rings_, rings(i));
}

std::vector<double> Region::axial_centres() const {
  std::vector<double> x(columns_.size());
  std::ranges::transform(columns_, x.begin(), [&](int i) { return mesh_.station(i).x; });
  return x;
}

std::vector<double> Region::radial_centres() const {
  const int i = mesh_.is_stepped() ? std::ranges::max(columns_, {}, [&](int k) { return rings(k); }) : 0;
  const double* first = mesh_.ring(RingMetric::radius, i) + first_ring(i);
  return {first, first + rings_};
}

// A step has two faces, and the one with more rings is taken.
LargeArray<double> Region::corners() const {
  const Grid& grid = mesh_.grid();
  const auto radii = [&](int face) { return kind_ == Kind::solid ? grid.solid_faces(face) : grid.fluid_faces(face); };
  LargeArray<double> corners(3 * (columns_.size() + 1) * (rings_ + 1));
  auto next = corners.begin();
  for (std::size_t n = 0; n <= columns_.size(); ++n) {
    const int face = n < columns_.size() ? columns_[n] - 1 : columns_.back();
    std::vector<double> faces = radii(face);
    if (n > 0 && columns_[n - 1] != face && rings(columns_[n - 1]) >= std::ssize(faces)) faces = radii(columns_[n - 1]);
    faces.resize(rings_ + 1, faces.back());
    for (const double r : faces) next = std::ranges::copy(std::array{grid.x[face], r, 0.0}, next).out;
  }
  return corners;
}

}  // namespace microtube
