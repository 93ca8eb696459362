#pragma once

#include <optional>

#include <vector>

#include "solver/model/model.hpp"
#include "solver/model/scales.hpp"
#include "turbulence/catalogue.hpp"

namespace microtube {

/// The flow by one-dimensional balances and textbook correlations, good to a few per cent. It sizes the grid and the
/// fluid's fit, and starts the march; no result depends on it otherwise.
struct Estimate {
  Scales scales;
  double largest_reynolds = 0;
  double viscous_length = 0;  ///< The smallest ν/u_τ.
  AxialProfile pressure;      ///< Excess over the datum.
  AxialProfile temperature;   ///< Of the bulk, and likewise.
  double stagnation_pressure = 0;
  double coldest = 0;  ///< Excess temperatures, walls included.
  double hottest = 0;
  double coldest_bulk = 0;  ///< These two are not bounded as the others are.
  double hottest_bulk = 0;
  double lowest_pressure = 0;

  /// Where the gas chokes at a throat. A normal shock then stands where the two branches have the same impulse.
  struct Choking {
    double x = 0;
    std::optional<double> shock_x;  ///< Unless it is beyond the exit.
    double shock_mach = 0;
    bool needs_reservoir = false;  ///< The shock separates the flow so near the exit that it cannot reattach.
    bool exits_supersonic = false;
  };
  std::optional<Choking> choking;
};

/// Throws InputError if no steady flow can meet the case's demands.
Estimate estimate_flow(const Model& model, const ClosureInfo& closure);

}  // namespace microtube
