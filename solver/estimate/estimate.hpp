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
  AxialProfile temperature;   ///< The bulk temperature, as a difference from the datum.
  double stagnation_pressure = 0;
  double coldest = 0;  ///< Excess temperatures, walls included.
  double hottest = 0;
  double coldest_bulk = 0;  ///< Unlike the others, these two are not limited to BulkFlow's floor and ceiling.
  double hottest_bulk = 0;
  double lowest_pressure = 0;

  /// Describes a gas that chokes at a throat. A normal shock stands where the subsonic and supersonic solutions have
  /// the same impulse p + ρu².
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
