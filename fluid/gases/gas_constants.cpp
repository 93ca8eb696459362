#include "fluid/gases/gas_constants.hpp"

namespace microtube {

std::span<const GasConstants> gas_table() {
  static const std::vector<GasConstants> table{
#include "fluid/gases/gas_table.inc"
  };
  return table;
}

double mean_of(const Composition& composition, double GasConstants::*constant) {
  double sum = 0;
  for (const auto& [gas, fraction] : composition) sum += fraction * gas->*constant;
  return sum;
}

}  // namespace microtube
