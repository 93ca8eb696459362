#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "post/axial/section.hpp"

/// Richardson's extrapolation, and Roache's grid convergence index (GCI) as its error band: J. Fluids Eng. 116, 405
/// (1994).
namespace microtube {

/// A result on one grid of a sequence.
struct Level {
  int rings = 0;
  double value = 0;
};

/// The terms of the error in the cell size h that extrapolation removes: h², or h and h², or those and h² ln h. A
/// closure that is singular at the wall has all three.
enum class Orders { second, first_and_second, with_logarithm };

constexpr std::size_t levels_to_extrapolate(Orders orders) { return 2 + static_cast<std::size_t>(orders); }

/// An estimate needs an earlier extrapolated value to compare with, which may do without the logarithm.
constexpr std::size_t levels_to_estimate(Orders orders) { return orders == Orders::second ? 3 : 4; }

/// The weight of each level in the extrapolated value. Only the finest `levels_to_extrapolate` weights are nonzero.
std::vector<double> richardson_weights(std::span<const Level> levels, Orders orders);
double extrapolated_value(std::span<const Level> levels, Orders orders);

/// A choked exit, a rough wall or a singular heat flux adds a small error of first order, which three coarse grids do
/// not reveal. Nor do they reveal all the error of the Reynolds stresses, which converge unevenly. A corner or a shock
/// adds larger and less regular errors.
enum class Regularity { smooth, hidden_error, corners };

/// The GCI of the extrapolated value, from at least `levels_to_estimate` levels.
double extrapolation_error(std::span<const Level> levels, Orders orders, Regularity flow);

/// The GCI of the finest value itself, from the last two levels, which cannot confirm the assumed `order`.
double two_grid_error(std::span<const Level> levels, double order);

/// The observed order and the GCI of the finest value, from grids that each have twice the cells of the last in both
/// directions.
struct GridConvergence {
  enum class Verdict { asymptotic, unchanged, wrong_order, oscillating, diverging, undefined_value };

  std::array<double, 3> values{};  ///< Coarse to fine.
  Verdict verdict = Verdict::undefined_value;
  double order = undefined;
  double extrapolated = undefined;
  double gci = undefined;  ///< The relative error band of the finest value.

  /// Changes below `noise`, relative to the value, count as none.
  static GridConvergence of(const std::array<double, 3>& values, double noise);

  bool trustworthy() const { return verdict == Verdict::asymptotic || verdict == Verdict::unchanged; }
  std::string_view remark() const;
};

}  // namespace microtube
