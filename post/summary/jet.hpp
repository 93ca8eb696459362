#pragma once

#include <string>
#include <vector>

#include "post/axial/axial.hpp"

/// The results in the reservoir behind the exit. They are those of the output grid.
namespace microtube {

struct JetPoint {
  double x = 0;  ///< From the exit.
  double u = 0;
  double p = 0;
  double T = 0;
  double T_total = 0;
  double Ma = 0;
};

/// Along the axis; around a rod, in the fastest ring of each column. It is empty without a jet.
std::vector<JetPoint> jet_centreline(const Solution& solution);

/// From the exit to where the centreline's Mach number falls through 1 in a shock. Undefined if it does not.
double mach_disk_distance(const Solution& solution);

std::vector<std::string> jet_warnings(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
