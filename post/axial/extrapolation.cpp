#include "post/axial/extrapolation.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {
namespace {

using Faces = std::vector<double>;

constexpr double sliver = 1e-9;  ///< Of a column: round-off.

double centre_of(const Faces& grid, int k) { return (grid[k - 1] + grid[k]) / 2; }

/// Adds the stretch `part` of the other grid's column k, with the slope between its neighbours. A face that both grids
/// have may be the edge of a heater, and no slope is taken across it.
void add_part(const Faces& ours, const Faces& other, int k, Span part, double share, std::vector<Overlap>& parts) {
  const double dx = other[k] - other[k - 1];
  const auto is_shared = [&](double face) {
    const auto next = std::ranges::lower_bound(ours, face - sliver * dx);
    return next != ours.end() && *next < face + sliver * dx;
  };
  parts.push_back({k, share});
  const double offset = (part.from + part.to) / 2 - centre_of(other, k);
  const int before = k == 1 || is_shared(other[k - 1]) ? k : k - 1;
  const int after = k == std::ssize(other) - 1 || is_shared(other[k]) ? k : k + 1;
  if (before == after || std::abs(offset) < sliver * dx) return;
  const double tilt = share * offset / (centre_of(other, after) - centre_of(other, before));
  parts.push_back({after, tilt});
  parts.push_back({before, -tilt});
}

}  // namespace

std::vector<std::vector<Overlap>> overlaps(const Faces& ours, const Faces& other) {
  std::vector<std::vector<Overlap>> all(ours.size() - 1);
  for (int i = 1, first = 1; i < std::ssize(ours); ++i) {
    while (first < std::ssize(other) - 1 && other[first] <= ours[i - 1]) ++first;
    for (int k = first; k < std::ssize(other) && other[k - 1] < ours[i]; ++k) {
      const Span part{std::max(other[k - 1], ours[i - 1]), std::min(other[k], ours[i])};
      const double share = (part.to - part.from) / (ours[i] - ours[i - 1]);
      if (share > sliver) add_part(ours, other, k, part, share, all[i - 1]);
    }
  }
  return all;
}

}  // namespace microtube
