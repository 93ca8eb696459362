#pragma once

#include <string>
#include <vector>

#include "post/axial/axial.hpp"

namespace microtube {

/// The results of one length between steps: a row of segments.csv.
struct SegmentResults {
  Span span;
  double diameter = 0;  ///< The narrowest.
  double Re = 0;        ///< At that place, or at mid-length if the segment is straight.
  /// Between the openings of its two steps. The first segment's starts at p_stg and the last one's ends at the back
  /// pressure, so that they add up to the whole.
  double pressure_drop = 0;
  double end_pressure = 0;
  double heat_rate = 0;  ///< A step's face counts with the wider segment.
  double residence_time = 0;
  std::string regime;
};

/// One for a bore without steps.
std::vector<SegmentResults> segment_results(const Solution& solution, const AxialResults& axial);

/// The mass in this part of the tube over the mass flow.
double residence_time(const Solution& solution, const AxialResults& axial, const Span& span);

}  // namespace microtube
