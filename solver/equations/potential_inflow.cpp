#include "solver/equations/potential_inflow.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

// The Stokes stream function ψ minimises ∫∫ (ψ_x² / 2s + ψ_s²) ds dx, with s = r²/2. It is solved with linear triangles
// in x and s, for which a uniform flow is exact.
namespace microtube {
namespace {

constexpr int potential_rings = 20;
using NodeBlock = Eigen::Matrix<double, potential_rings + 1, potential_rings + 1>;
using NodeValues = Eigen::Matrix<double, potential_rings + 1, 1>;

struct NodeColumn {
  double x = 0;
  NodeValues s;
};

/// The columns of nodes reach five gaps into the tube. The effect of the bore beyond that on the inlet is below 10⁻⁸.
std::vector<NodeColumn> potential_columns(const Geometry& tube) {
  constexpr int count = 36;
  constexpr double jet_spread = 0.1;  // A jet does not follow a wall that widens faster than this.
  const double rod = tube.rod_diameter / 2;
  const double gap = tube.hydraulic_diameter() / 2;
  const double first = 0.04 * gap;
  const auto place = [&](double n) {
    return first * std::expm1(std::log1p(std::min(5 * gap, tube.length) / first) * n / count);
  };
  const double widest_slope = std::max(jet_spread, (tube.at(place(1)).diameter - tube.diameter) / (2 * place(1)));
  std::vector<NodeColumn> columns;
  double bore = tube.diameter / 2;
  for (int n = 0; n <= count; ++n) {
    const double x = place(n);
    if (const double dx = x - place(n - 1); n > 0 && tube.bore)
      bore = std::min(tube.bore->mean(x - dx / 2, x + dx / 2) / 2, bore + widest_slope * dx);
    columns.push_back({x, NodeValues::LinSpaced(rod, bore).array().square() / 2});
  }
  return columns;
}

/// The stiffness of the strip between two columns of nodes, by the column of the equation and that of the unknown.
using Strip = std::array<std::array<NodeBlock, 2>, 2>;

/// The triangle has the ring's two nodes on column `side`, and the node `apex` on the other.
void add_triangle(const std::array<const NodeColumn*, 2>& ends, int side, int ring, int apex, Strip& strip) {
  const std::array<int, 3> column{side, side, 1 - side};
  const std::array<int, 3> node{ring, ring + 1, apex};
  const NodeValues& s = ends[side]->s;
  const double apex_s = ends[1 - side]->s[apex];
  const double dx = ends[1]->x - ends[0]->x;
  const double ds = s[ring + 1] - s[ring];
  const double lean = (apex_s - s[ring]) / ds;
  const std::array<double, 3> by_s{-1 / ds, 1 / ds, 0};
  const std::array<double, 3> by_x{(lean - 1) / dx, -lean / dx, 1 / dx};
  const double twice_s = 2 * (s[ring] + s[ring + 1] + apex_s) / 3;
  for (int a = 0; a < 3; ++a) {
    for (int b = 0; b < 3; ++b) {
      // Both diagonals of each quadrilateral are used, with half the weight.
      strip[column[a]][column[b]](node[a], node[b]) += dx * ds / 4 * (by_x[a] * by_x[b] / twice_s + by_s[a] * by_s[b]);
    }
  }
}

Strip strip_between(const NodeColumn& west, const NodeColumn& east) {
  Strip strip;
  for (auto& row : strip) row.fill(NodeBlock::Zero());
  for (int ring = 0; ring < potential_rings; ++ring) {
    for (const int side : {0, 1}) {
      for (const int apex : {ring, ring + 1}) add_triangle({&west, &east}, side, ring, apex, strip);
    }
  }
  return strip;
}

/// Replaces the equations of the nodes on the two surfaces, where ψ is given.
NodeBlock with_surfaces(NodeBlock block, double diagonal) {
  for (const int node : {0, potential_rings}) block.row(node) = diagonal * NodeValues::Unit(node);
  return block;
}

/// Eliminates the columns from the far end, so that each one's ψ is a matrix times that of the one before.
NodeValues inlet_stream_function(const std::vector<NodeColumn>& columns) {
  NodeBlock downstream = NodeBlock::Zero();
  for (std::size_t n = columns.size() - 1; n > 1; --n) {
    const Strip strip = strip_between(columns[n - 1], columns[n]);
    const NodeBlock next =
        with_surfaces(strip[1][1] + downstream, 1).partialPivLu().solve(with_surfaces(-strip[1][0], 1));
    downstream = strip[0][0] + strip[0][1] * next;
  }
  // The flow enters along the rings, so the first two columns have the same ψ.
  const Strip first = strip_between(columns[0], columns[1]);
  return with_surfaces(first[1][0] + first[1][1] + downstream, 1)
      .partialPivLu()
      .solve(NodeValues::Unit(potential_rings));
}

}  // namespace

AxialProfile potential_inflow(const Geometry& tube) {
  const std::vector<NodeColumn> columns = potential_columns(tube);
  const NodeValues& s = columns.front().s;
  if (std::ranges::all_of(columns, [&](const NodeColumn& column) { return column.s.isApprox(s); }))
    return AxialProfile::constant(1);

  const NodeValues psi = inlet_stream_function(columns);
  AxialProfile profile{{}};
  for (int ring = 0; ring < potential_rings; ++ring)
    profile.points.push_back({(ring + 0.5) / potential_rings, (psi[ring + 1] - psi[ring]) / (s[ring + 1] - s[ring])});
  const double last = profile.points.back().value;
  profile.points.push_back({1, last * std::sqrt(last / profile.points[potential_rings - 2].value)});
  return profile;
}

}  // namespace microtube
