#pragma once

#include "solver/grid/grid.hpp"

namespace microtube {

/// Lays out the rings of a grid that has its faces and its bore, with steps.
///
/// Steps divide the tube into lengths. One that is narrower than both its neighbours has `nr` rings. At a step the
/// narrower length's rings run on, and the wider one adds a band that ends on the step's face. Some diameters away, all
/// of them ease into the spacing of a plain tube. A conducting wall takes up the rings that the fluid leaves.
void lay_out_stepped_rings(const Case& problem, int nr, double viscous_length, Grid& grid);

}  // namespace microtube
