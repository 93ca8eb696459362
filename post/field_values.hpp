#pragma once

#include <vector>

#include "post/fields/cell_fields.hpp"
#include "post/fields/region.hpp"
#include "post/results.hpp"

/// Fields as they are output: at the centres of the cells, with the radius running fastest, and extrapolated.
namespace microtube {

/// Undefined where the region has no cell. A stepped grid's rings do not line up with another's, so its fields are
/// its own.
std::vector<double> field_values(const Results& results, const CellField& field,
                                 Region::Kind kind = Region::Kind::fluid);

}  // namespace microtube
