#pragma once

#include "solver/case/case.hpp"

namespace microtube {

/// The free-molecular conductance of a bore with a diffuse wall (Clausing's problem), over that which Knudsen's law for
/// a long tube gives when it is integrated along the bore. It is the same in both directions. It is within 0.5 % for
/// straight tubes and cones; a wall that hides part of itself counts only at the throat. An annulus is taken as the
/// tube of its hydraulic diameter.
double clausing_over_long_tube(const Geometry& tube);

}  // namespace microtube
