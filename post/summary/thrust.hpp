#pragma once

#include "post/axial/axial.hpp"

/// The tube as a nozzle.
namespace microtube {

/// The exit plane's flow of axial momentum, and its pressure's force against the back pressure.
double thrust(const Solution& solution, const AxialResults& axial);

/// In seconds.
double specific_impulse(const Solution& solution, const AxialResults& axial);

/// The thrust over p_stg and the narrowest area.
double thrust_coefficient(const Solution& solution, const AxialResults& axial);

/// With the bulk's viscosity at the narrowest place; undefined in a straight tube.
double throat_reynolds(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
