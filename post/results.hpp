#pragma once

#include "post/axial/extrapolation.hpp"
#include "post/summary.hpp"

namespace microtube {

/// A solution with all that the post-processors make of it.
struct Results {
  Solution solution;  ///< That grid's own. All below include the extrapolation, if there is one.
  Extrapolation extrapolation;
  AxialResults axial;
  Summary summary;
};

Results post_process(Solution solution, double seconds, Extrapolation extrapolation = {});

}  // namespace microtube
