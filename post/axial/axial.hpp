#pragma once

#include <string_view>
#include <vector>

#include "post/axial/section.hpp"

namespace microtube {

/// Equations 22-34 of Hong et al. (2012) at every station.
struct AxialResults {
  Section inlet, outlet;  ///< On the planes.
  Section middle;         ///< At half the length.
  std::vector<Section> cells;
  Balance balance;
  double stagnation_pressure = 0;

  /// A quantity at x, by linear interpolation between the cells.
  double at(double x, double (*quantity)(const Section&)) const;
};

AxialResults axial_results(const Solution& solution);

/// Nu and ζ, from the rest of the results. They have poles, and so are formed after any extrapolation.
void form_ratios(const Solution& solution, AxialResults& results);

/// A column of axial.csv and of /axial in result.h5.
struct AxialColumn {
  std::string_view name, units, description;
  double (*value)(const Section&);
};

/// Those that apply to this geometry, in the order of the files.
std::vector<AxialColumn> axial_columns(const Geometry& geometry);

}  // namespace microtube
