#pragma once

#include <vector>

#include "post/axial/axial.hpp"
#include "post/correlations/correlations.hpp"

namespace microtube {

/// The flow at mid-length, as the correlations want it.
FlowConditions flow_conditions(const Solution& solution, const AxialResults& axial);

struct Prediction {
  const Correlation* correlation;
  double value;
};

/// What each published correlation whose range admits this flow gives for it. They are for straight tubes.
std::vector<Prediction> predict_by_correlations(const Solution& solution, const AxialResults& axial);

}  // namespace microtube
