#pragma once

#include "solver/assembly/rows.hpp"

namespace microtube::kernels {

/// Fills the mean-flow equations on the open boundaries and in the sponge layer of the outlet reservoir, and the
/// pressure condition of a supersonic outlet.
template <Mode M, int N>
void fill_open_rows(const Frame& frame, int i, typename Rows<M>::Target* target);

}  // namespace microtube::kernels
