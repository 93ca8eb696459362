#include "fluid/table/state_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace microtube {
namespace {

/// An isobar or an isotherm of the grid.
struct GridLine {
  GridNode* first;
  size_t stride;
  const std::vector<double>& x;

  GridNode& operator[](size_t k) const { return first[k * stride]; }
  size_t size() const { return x.size(); }
};

GridLine isotherm_of(StateGrid& grid, size_t j) { return {&grid.node(0, j), grid.temperatures.size(), grid.pressures}; }
GridLine isobar_of(StateGrid& grid, size_t i) { return {&grid.node(i, 0), 1, grid.temperatures}; }

/// Differentiates, at one node, the polynomial through the nearest known nodes of a line: five if there are so many.
class Stencil {
 public:
  Stencil(const GridLine& line, size_t centre, bool is_rounded) : line_(line), begin_(centre), end_(centre + 1) {
    // Two far nodes that lie close together would magnify their rounding.
    const auto serves = [&](size_t k, size_t inner) {
      return size() < weights_.size() && line[k].known &&
             (!is_rounded || std::abs(line.x[k] - line.x[inner]) >= 0.2 * std::abs(line.x[inner] - line.x[centre]));
    };
    for (size_t round = 0; round < weights_.size(); ++round) {
      if (begin_ > 0 && serves(begin_ - 1, begin_)) --begin_;
      if (end_ < line.size() && serves(end_, end_ - 1)) ++end_;
    }
    for (size_t k = begin_; k < end_; ++k) {
      if (k == centre) continue;
      double numerator = 1;
      double denominator = line.x[k] - line.x[centre];
      for (size_t m = begin_; m < end_; ++m) {
        if (m == k || m == centre) continue;
        numerator *= line.x[centre] - line.x[m];
        denominator *= line.x[k] - line.x[m];
      }
      weights_[k - begin_] = numerator / denominator;
      weights_[centre - begin_] -= weights_[k - begin_];
    }
  }

  size_t size() const { return end_ - begin_; }

  /// Puts the derivative of `source` into those lanes of `slopes` that are missing.
  void fill(Quartet GridNode::*source, Quartet& slopes) const {
    for (size_t lane = 0; lane < slopes.size(); ++lane) {
      if (!std::isnan(slopes[lane])) continue;
      slopes[lane] = 0;
      for (size_t k = begin_; k < end_; ++k) slopes[lane] += weights_[k - begin_] * (line_[k].*source)[lane];
    }
  }

 private:
  GridLine line_;
  size_t begin_, end_;
  std::array<double, 5> weights_{};
};

template <class Action>
void for_each_known_node(StateGrid& grid, Action action) {
  for (size_t i = 0; i < grid.pressures.size(); ++i) {
    for (size_t j = 0; j < grid.temperatures.size(); ++j) {
      if (!grid.node(i, j).known) continue;
      action(grid.node(i, j), Stencil(isotherm_of(grid, j), i, grid.is_rounded),
             Stencil(isobar_of(grid, i), j, grid.is_rounded));
    }
  }
}

void find_slopes(StateGrid& grid) {
  for_each_known_node(grid, [](GridNode& node, const Stencil& in_pressure, const Stencil& in_temperature) {
    in_pressure.fill(&GridNode::value, node.per_pressure);
    in_temperature.fill(&GridNode::value, node.per_temperature);
  });
  for_each_known_node(grid, [](GridNode& node, const Stencil& in_pressure, const Stencil& in_temperature) {
    if (in_pressure.size() >= in_temperature.size()) {
      in_pressure.fill(&GridNode::per_temperature, node.twist);
    } else {
      in_temperature.fill(&GridNode::per_pressure, node.twist);
    }
  });
}

/// Far away the fluid is an ideal gas or a stiff liquid, like the known node with the least cp.
void find_far_slopes(StateGrid& grid) {
  const auto cp = [](const GridNode& node) {
    return node.known ? node.per_temperature[enthalpy_lane] : std::numeric_limits<double>::infinity();
  };
  const GridNode& mildest = *std::min_element(grid.nodes.begin(), grid.nodes.end(),
                                              [&](const GridNode& a, const GridNode& b) { return cp(a) < cp(b); });
  grid.far_per_temperature[enthalpy_lane] = cp(mildest);
  if (grid.is_gas) return;
  // A supercritical part may be soft, and its slope would empty the fluid before its pressure is gone.
  double& stiffest = grid.far_per_pressure[density_lane] = std::max(mildest.per_pressure[density_lane], 0.0);
  for (const GridNode& node : grid.nodes) {
    if (node.known) stiffest = std::min(stiffest, 0.5 * node.value[density_lane] / grid.pressures.back());
  }
  grid.far_per_pressure[enthalpy_lane] = 1 / mildest.value[density_lane];
}

/// Carries one quantity along a line into its unknown nodes. Its slope along the line passes linearly to the far one,
/// so it keeps its sign.
void continue_along(const GridLine& line, Lane lane, Quartet GridNode::*along, Quartet GridNode::*across, double far) {
  const auto step = [&](size_t from, size_t to) {
    const double start = line[from].value[lane];
    const double end = start + (line.x[to] - line.x[from]) * ((line[from].*along)[lane] + far) / 2;
    line[to].value[lane] = lane == enthalpy_lane ? end : std::max(end, start / 2);
    (line[to].*along)[lane] = far;
    (line[to].*across)[lane] = (line[from].*across)[lane];
  };
  size_t first_known = 0;
  while (!line[first_known].known) ++first_known;
  for (size_t k = first_known; k > 0; --k) step(k, k - 1);
  for (size_t k = first_known + 1; k < line.size(); ++k) {
    if (!line[k].known) step(k - 1, k);
  }
}

size_t knot_at_or_above(const std::vector<double>& knots, double x) {
  return std::lower_bound(knots.begin(), knots.end(), x) - knots.begin();
}

/// The one or two knots that a value lies on or between; none outside them.
std::vector<NodeWeight> knots_around(const std::vector<double>& knots, double x) {
  if (!(x >= knots.front() && x <= knots.back())) return {};
  const size_t high = knot_at_or_above(knots, x);
  if (knots[high] == x) return {{high, 1}};
  const double t = (x - knots[high - 1]) / (knots[high] - knots[high - 1]);
  return {{high - 1, 1 - t}, {high, t}};
}

}  // namespace

GridNode GridNode::of(const Properties& properties, const ThermodynamicState& state, bool is_gas) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  const auto [p, T] = state;
  const double rho = properties.density;
  const double beta = properties.expansivity != 0 ? properties.expansivity : unknown;
  const double a = properties.sound_speed != 0 ? properties.sound_speed : unknown;
  const double compressibility = (1 / (a * a) + T * beta * beta / properties.cp) / rho;
  const double mass = is_gas ? rho * T / p : rho;
  return {.value = {mass, properties.enthalpy, properties.viscosity, properties.conductivity},
          .per_pressure = {mass * (compressibility - (is_gas ? 1 / p : 0)), (1 - beta * T) / rho, unknown, unknown},
          .per_temperature = {mass * ((is_gas ? 1 / T : 0) - beta), properties.cp, unknown, unknown},
          .twist = {unknown, unknown, unknown, unknown},
          .known = true};
}

size_t StateGrid::index_of(const ThermodynamicState& state) const {
  return knot_at_or_above(pressures, state.pressure) * temperatures.size() +
         knot_at_or_above(temperatures, state.temperature);
}

std::vector<NodeWeight> StateGrid::nodes_around(const ThermodynamicState& state) const {
  std::vector<NodeWeight> around;
  for (const auto [i, across] : knots_around(pressures, state.pressure)) {
    for (const auto [j, along] : knots_around(temperatures, state.temperature)) {
      if (!node(i, j).known) return {};
      around.push_back({i * temperatures.size() + j, across * along});
    }
  }
  return around;
}

bool StateGrid::has_a_cell() const {
  for (size_t i = 0; i + 1 < pressures.size(); ++i) {
    for (size_t j = 0; j + 1 < temperatures.size(); ++j) {
      if (node(i, j).known && node(i + 1, j).known && node(i, j + 1).known && node(i + 1, j + 1).known) return true;
    }
  }
  return false;
}

// Enthalpy is continued along isobars, to keep cp positive, and density along isotherms, to keep dρ/dp positive.
void StateGrid::complete() {
  find_slopes(*this);
  find_far_slopes(*this);
  for (size_t i = 0; i < pressures.size(); ++i) {
    continue_along(isobar_of(*this, i), enthalpy_lane, &GridNode::per_temperature, &GridNode::per_pressure,
                   far_per_temperature[enthalpy_lane]);
  }
  for (size_t j = 0; j < temperatures.size(); ++j) {
    for (const Lane lane : {density_lane, viscosity_lane, conductivity_lane}) {
      continue_along(isotherm_of(*this, j), lane, &GridNode::per_pressure, &GridNode::per_temperature,
                     far_per_pressure[lane]);
    }
  }
}

}  // namespace microtube
