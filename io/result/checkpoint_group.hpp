#pragma once

#include "io/result/hdf5.hpp"
#include "post/axial/extrapolation.hpp"

/// The groups /restart and /convergence of result.h5.
namespace microtube {

void store_checkpoint(const hdf5::Object& root, const Checkpoint& checkpoint);
Checkpoint load_checkpoint(const hdf5::Object& root);

/// /restart/extrapolation. A release that does not know it gives the output grid's own results, and states no error.
void store_extrapolation(const hdf5::Object& root, const Extrapolation& extrapolation);
Extrapolation load_extrapolation(const hdf5::Object& root, const Solution& output);

}  // namespace microtube
