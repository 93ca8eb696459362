#pragma once

#include "solver/case/case.hpp"

/// The three heat rates that Hong et al. (2022) compare, equations 13-19.
namespace microtube {

struct HeatRates {
  double reynolds = 0;  ///< With the viscosity of the inlet plane, as in the paper's table 6.
  double inlet_mach = 0;
  double enthalpy_rise = 0;  ///< h_T,out - h_stg
  double cp = 0;             ///< The mean of the stagnation and the baffle state.

  double Q_h = 0;  ///< Equation 13, from total enthalpy: the true one.
  double Q_T = 0;  ///< Equation 15, from total temperature: it misses the Joule-Thomson drop.

  double X_star = 0;                 ///< Equation 19.
  double mean_nusselt = 0;           ///< Equation 18.
  double T_bulk_incompressible = 0;  ///< Equation 17.
  double Q_slow = 0;                 ///< Equation 16: what a slow flow would take up.
};

/// `baffle` is the gas at rest behind the tube. A wall temperature of NaN leaves the last two results NaN.
HeatRates heat_rates(const Fluid& fluid, const Geometry& tube, double mass_flow, const ThermodynamicState& stagnation,
                     const ThermodynamicState& baffle, double wall_temperature);

}  // namespace microtube
