#pragma once

#include "solver/grid/grid.hpp"

namespace microtube {

/// Lays out the rings of a grid with steps, whose axial faces and bore radii are already set.
///
/// Steps divide the tube into segments. A segment that is narrower than both its neighbours has `nr` rings. At a step,
/// the narrow segment's rings continue, and the wide segment adds a band of rings that ends on the face of the step.
/// Some diameters away, the spacing blends into that of a plain tube. A conducting wall uses the rings that the fluid
/// does not.
void lay_out_stepped_rings(const Case& problem, int nr, double viscous_length, Grid& grid);

}  // namespace microtube
