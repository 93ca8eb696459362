#pragma once

#include "post/axial/axial.hpp"
#include "post/axial/extrapolation.hpp"

namespace microtube {

/// The results on the columns of `shown`, with the differences added.
AxialResults extrapolated_axial(const Solution& shown, const Extrapolation& extrapolation);

}  // namespace microtube
