#pragma once

#include "post/axial/axial.hpp"
#include "post/axial/extrapolation.hpp"

namespace microtube {

/// The results on the columns of `output`, with the differences added.
AxialResults extrapolated_axial(const Solution& output, const Extrapolation& extrapolation);

}  // namespace microtube
