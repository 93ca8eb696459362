#include "post/results.hpp"

#include <utility>

#include "post/axial/extrapolated_axial.hpp"

namespace microtube {

Results post_process(Solution solution, double seconds, Extrapolation extrapolation) {
  AxialResults axial = extrapolated_axial(solution, extrapolation);
  Summary summary = summarise(solution, axial, seconds, extrapolation.errors);
  return {std::move(solution), std::move(extrapolation), std::move(axial), std::move(summary)};
}

}  // namespace microtube
