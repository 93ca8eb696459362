#pragma once

#include "solver/assembly/rows.hpp"

namespace microtube::kernels {

/// The flow's rows on the boundaries of a jet's reservoir, and the pressure's on a supersonic outlet.
template <Mode M, int N>
void fill_open_rows(const Frame& frame, int i, typename Rows<M>::Target* target);

}  // namespace microtube::kernels
