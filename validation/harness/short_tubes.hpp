#pragma once

#include "validation/harness/report.hpp"

namespace microtube {

/// Requires the flow of vacuum/short_tube.toml, 5 and 10 radii long, within `percent` of Varoutis et al. (2008), at
/// those of their rarefactions δ that lie in this range.
/// A `bound` above `percent` is that of a known disagreement.
void check_short_tubes(Report& report, const std::vector<Override>& changes, double least, double most, double percent,
                       double bound = 0);

}  // namespace microtube
