#pragma once

#include <optional>
#include <string>

#include "solver/assembly/equations.hpp"
#include "solver/estimate/estimate.hpp"

/// Which states a case visits, and whether its fluid can exist at them.
namespace microtube {

/// A range to fit the fluid over before anything is solved.
StateRange first_range(const Case& problem);

/// The range itself if it holds the states between `lowest` and `highest`, or else a generously wider one.
StateRange covering(StateRange range, const ThermodynamicState& lowest, const ThermodynamicState& highest);

StateRange covering(const StateRange& range, const Estimate& estimate);
StateRange covering(const StateRange& range, const Equations& equations);

/// Whether a model's fits have to be made again for a wider range.
bool outgrown(const Model& model, const StateRange& needed);

/// Throws InputError if the estimate alone shows that the flow cannot supply, or carry off, the wall's heat,
/// or that it would leave its phase near the critical point.
void refuse_impossible_heat(const Case& problem, const Estimate& estimate);

/// Throws InputError if a wall that takes out a given heat flux has driven the state to absolute zero.
void refuse_cooling_to_zero(const Equations& equations);

/// Describes where and why the fluid would condense, boil or leave its valid range, or that the inlet is sonic. Returns
/// nothing if the state is admissible. Behind a choked throat a gas may be supersaturated.
std::optional<std::string> inadmissible_state(const Equations& equations);

}  // namespace microtube
