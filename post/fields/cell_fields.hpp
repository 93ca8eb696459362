#pragma once

#include <string_view>
#include <vector>

#include "solver/solution/solution.hpp"

namespace microtube {

/// A quantity at the centres of the fluid's cells, under its name in the files.
struct CellField {
  std::string_view name, units, description;
  double (*value)(const Solution&, int i, int j);
  bool is_exact = false;
  bool spans_decades = false;  ///< It keeps its sign, and near a wall follows a power of the distance.
};

/// That of a conducting wall, on its own rings.
const CellField& solid_temperature();

/// Of the centres, where the bore varies.
const CellField& cell_radius();

/// Those that the fluid has in this solution.
std::vector<CellField> cell_fields(const Solution& solution);

}  // namespace microtube
