#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fluid/state/fluid.hpp"
#include "fluid/table/state_grid.hpp"

namespace microtube {

/// One row of a property table. Its cv, sound speed and expansivity may be absent, that is, zero.
struct TabulatedState {
  double temperature = 0;
  double pressure = 0;
  Properties properties;
};

/// Throws InputError unless every value is one that a fluid can have.
void check_row(const std::string& table, const TabulatedState& row);

/// The isobars and isotherms of the rows, with no node known yet. Throws InputError if they are too many.
StateGrid empty_grid(const std::string& table, const std::vector<TabulatedState>& rows, bool is_gas);

/// A fluid that interpolates one phase of a table, the gas if it has both, and objects to the states outside it. The
/// rows are isobars or isotherms, in any order. Throws InputError if they do not make such a table.
std::shared_ptr<const Fluid> tabulated_fluid(std::string name, const std::vector<TabulatedState>& states);

/// Null unless the fluid is one phase of a table that has two.
std::shared_ptr<const Fluid> other_phase_of_table(const Fluid& fluid);

}  // namespace microtube
