#pragma once

#include "solver/case/case.hpp"

namespace microtube {

/// The axial velocity across the inlet plane in irrotational flow that enters along the grid's rings, up to a factor.
/// Its x runs from 0 at the axis or the rod to 1 at the bore. It is uniform in a straight tube, and that of a sink at
/// the apex in a long cone.
///
/// Only this profile gives every streamline the same total pressure where the bore slopes or narrows near the inlet.
AxialProfile potential_inflow(const Geometry& tube);

}  // namespace microtube
