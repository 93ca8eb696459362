#include "solver/grid/stepped_rings.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "solver/grid/jet_shape.hpp"
#include "solver/grid/stretching.hpp"

namespace microtube {
namespace {

/// The radial positions of the faces, as fractions of a width from 0 to 1.
using Shares = std::vector<double>;

Shares shares_of(std::vector<double> faces) {
  const double first = faces.front();
  const double width = faces.back() - first;
  for (double& face : faces) face = (face - first) / width;
  return faces;
}

class RingLayout {
 public:
  RingLayout(const Case& problem, int nr, double viscous_length, const Grid& grid)
      : problem_(problem),
        geometry_(problem.geometry),
        nr_(nr),
        viscous_length_(viscous_length),
        grid_(grid),
        radii_(grid.x.size()) {
    for (int face = 0, first = 0; face <= grid.nx(); ++face) {
      if (face < grid.nx() && !is_step(face)) continue;
      lengths_.push_back({{first, face}, nr});
      first = face + 1;
    }
    count_rings();
  }

  void write(Grid& grid) {
    std::vector<Length> by_rings = lengths_;
    std::ranges::stable_sort(by_rings, {}, &Length::rings);
    for (const Length& length : by_rings) is_in_jet(length.ends[0]) ? lay_out_jet(length) : lay_out_fluid(length);
    const int all_rings = by_rings.back().rings + grid.n_solid();
    for (const std::vector<double>& fluid : radii_) grid.fluid_rings.push_back(static_cast<int>(fluid.size()) - 1);
    std::ranges::reverse(by_rings);
    for (const Length& length : by_rings) {
      if (geometry_.has_solid_wall()) lay_out_solid(length, all_rings);
    }
    for (std::vector<double>& faces : radii_) {
      faces.resize(all_rings + 1, faces.back());
      grid.radii.insert(grid.radii.end(), faces.begin(), faces.end());
    }
  }

 private:
  struct Length {
    std::array<int, 2> ends;  ///< Its first face and its last.
    int rings;
  };
  using EndShares = std::array<std::optional<Shares>, 2>;

  bool is_step(int face) const {
    return grid_.x[face] == grid_.x[face + 1] && grid_.bore[face] != grid_.bore[face + 1];
  }
  bool is_in_jet(int face) const { return face > grid_.exit_face(); }
  bool is_in_reservoir(int face) const { return grid_.x[face] <= 0 || is_in_jet(face); }
  double gap(int face) const { return grid_.bore[face] - geometry_.rod_diameter / 2; }

  /// The face on the other side of the step at one end.
  std::optional<int> across(const Length& length, int end) const {
    const int face = length.ends.at(end) + (end == 0 ? -1 : 1);
    return face >= 0 && face <= grid_.nx() ? std::optional(face) : std::nullopt;
  }

  /// The number of rings that a step adds, as a fraction of `nr`. It is a multiple of 1/4, so that the usual grids of a
  /// family are exactly in proportion.
  double band_share(int face) const {
    if (grid_.x[face] <= 0) return 0.5;
    if (is_in_jet(face + 1)) return 0.75;
    return std::clamp(std::round(3.5 * std::sqrt(std::abs(std::log(gap(face + 1) / gap(face))))), 1.0, 4.0) / 4;
  }

  /// Each of several successive expansions adds a band of rings, so a long series gets fewer rings in each band.
  void count_rings() {
    constexpr double most_bands = 3;
    const double highest = std::ranges::max(climb([&](int face) { return band_share(face); }));
    const double thinning = std::min(1.0, most_bands / highest);
    const std::vector<double> added =
        climb([&](int face) { return std::max(std::round(thinning * band_share(face) * nr_), 2.0); });
    for (std::size_t k = 0; k < lengths_.size(); ++k) lengths_[k].rings += static_cast<int>(added[k]);
  }

  /// The smallest number of added rings for each segment, such that it exceeds that of a narrower neighbour by
  /// `rise(face)` of the step between them.
  std::vector<double> climb(auto rise) const {
    std::vector<double> levels(lengths_.size());
    const auto raise = [&](std::size_t k, std::size_t neighbour, int face, bool is_wider) {
      if (is_wider) levels[k] = std::max(levels[k], levels[neighbour] + rise(face));
    };
    for (std::size_t k = 1; k < lengths_.size(); ++k) {
      const int face = lengths_[k - 1].ends[1];
      raise(k, k - 1, face, gap(face + 1) > gap(face));
    }
    for (std::size_t k = lengths_.size() - 1; k > 0; --k) {
      const int face = lengths_[k - 1].ends[1];
      raise(k - 1, k, face, gap(face) > gap(face + 1));
    }
    return levels;
  }

  /// The narrow side's rings, plus a band across the step. At the corner, the band's rings are fine enough for a free
  /// shear layer. They are also clustered at the outer wall, except in a reservoir, which has no boundary layer there.
  Shares with_band(int narrow, int wide, int rings) const {
    std::vector<double> faces = radii_[narrow];
    const int band = rings + 1 - static_cast<int>(faces.size());
    const double height = grid_.bore[wide] - grid_.bore[narrow];
    const double uniform = height / (band * reference_rings / nr_);
    const double on_wall = wall_ring_share(geometry_, viscous_length_);
    const double first = std::min(std::max(on_wall, 0.006) * gap(narrow) / uniform, 1.0);
    const double last = is_in_reservoir(wide) ? 4 : std::min(on_wall * gap(wide) / uniform, 1.0);
    const Shares outer = two_sided_faces(band, first, last);
    for (int n = 1; n <= band; ++n) faces.push_back(std::lerp(grid_.bore[narrow], grid_.bore[wide], outer[n]));
    return shares_of(std::move(faces));
  }

  /// The ring spacing at a face. Near a step it is the spacing that the step requires. Farther away it blends into that
  /// of the other end, or of a plain tube.
  Shares blend(const Length& length, int face, const Shares& plain, const EndShares& asked) const {
    const double west = grid_.x[length.ends[0]];
    const double towards_east = smoothstep((grid_.x[face] - west) / (grid_.x[length.ends[1]] - west));
    Shares shares = plain;
    for (const int end : {0, 1}) {
      const std::optional<Shares>& own = asked.at(end);
      if (!own) continue;
      const double gaps = std::abs(grid_.x[face] - grid_.x[length.ends.at(end)]) / gap(length.ends.at(end));
      const double yielded = !asked.at(1 - end) ? 0 : end == 0 ? towards_east : 1 - towards_east;
      const double weight = (1 - smoothstep((gaps - 10) / 60)) * (1 - yielded);
      for (std::size_t j = 0; j < shares.size(); ++j) shares[j] += weight * ((*own)[j] - plain[j]);
    }
    return shares;
  }

  void lay_out_fluid(const Length& length) {
    EndShares asked;
    for (const int end : {0, 1}) {
      const int own = length.ends.at(end);
      if (const auto other = across(length, end); other && gap(*other) < gap(own))
        asked.at(end) = with_band(*other, own, length.rings);
    }
    const Shares plain = shares_of(radial_faces(geometry_, length.rings, viscous_length_));
    for (int face = length.ends[0]; face <= length.ends[1]; ++face) {
      radii_[face] = blend(length, face, plain, asked);
      for (double& r : radii_[face]) r = std::lerp(geometry_.rod_diameter / 2, grid_.bore[face], r);
    }
  }

  void lay_out_jet(const Length& length) {
    const auto [first, last] = length.ends;
    std::vector<double> on_face = with_band(first - 1, first, length.rings);
    for (double& r : on_face) r = std::lerp(geometry_.rod_diameter / 2, grid_.bore[first], r);
    const JetShape shape(problem_);
    for (int face = first; face <= last; ++face)
      radii_[face] = shape.rings_at(grid_.x[face], on_face, static_cast<int>(radii_[first - 1].size()) - 1);
  }

  /// Spaces the rings of the conducting wall in ln r. A reservoir has no such wall, and its solid rings are only
  /// placeholders.
  void lay_out_solid(const Length& length, int all_rings) {
    EndShares asked;
    for (const int end : {0, 1}) {
      const auto other = across(length, end);
      if (!other || gap(*other) < gap(length.ends.at(end)) || is_in_reservoir(*other)) continue;
      std::vector<double> logarithms(radii_[*other].begin() + length.rings, radii_[*other].end());
      for (double& r : logarithms) r = std::log(r);
      asked.at(end) = shares_of(std::move(logarithms));
    }
    std::vector<double> even(all_rings - length.rings + 1);
    std::iota(even.begin(), even.end(), 0.0);
    even = shares_of(std::move(even));
    for (int face = length.ends[0]; face <= length.ends[1]; ++face) {
      const double bore = grid_.bore[face];
      const double ratio = geometry_.outer_diameter / 2 > bore ? geometry_.outer_diameter / 2 / bore : 2;
      const Shares shares = blend(length, face, even, asked);
      for (std::size_t n = 1; n < shares.size(); ++n) radii_[face].push_back(bore * std::pow(ratio, shares[n]));
    }
  }

  const Case& problem_;
  const Geometry& geometry_;
  int nr_;
  double viscous_length_;
  const Grid& grid_;
  std::vector<Length> lengths_;
  std::vector<std::vector<double>> radii_;  ///< By face.
};

}  // namespace

void lay_out_stepped_rings(const Case& problem, int nr, double viscous_length, Grid& grid) {
  RingLayout(problem, nr, viscous_length, grid).write(grid);
}

}  // namespace microtube
