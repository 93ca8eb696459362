#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fluid/catalogue.hpp"
#include "io/text/words.hpp"

namespace microtube {

/// The built-in fluid that has this name or formula, in any letter case.
std::optional<BuiltInName> find_built_in(std::string_view typed);

Names built_in_fluid_names();

/// The nearest built-in fluid or other choice, or all of them, and then the ways to a fluid that is not built in.
std::string fluid_suggestion(std::string_view typed, const Names& other_choices);

}  // namespace microtube
