#pragma once

#include "solver/assembly/rows.hpp"

namespace microtube::kernels {

/// Adds the convection terms for reverse flow, cross-flow and radial shock capturing, and imposes u on steps and slip
/// walls. Call it after the column's equations have been filled in.
template <Mode M, int N>
void amend_for_separation(const Frame& frame, int i, typename Rows<M>::Target* target);

}  // namespace microtube::kernels
