#include "io/fluid/fluid_names.hpp"

#include <fmt/format.h>

namespace microtube {

std::optional<BuiltInName> find_built_in(std::string_view typed) {
  const std::string wanted = replace_all(folded(typed), "sulphur", "sulfur");
  for (const BuiltInName& fluid : built_in_names()) {
    if (wanted == folded(fluid.name) || wanted == folded(fluid.formula)) return fluid;
  }
  return std::nullopt;
}

Names built_in_fluid_names() {
  Names names;
  for (const BuiltInName& fluid : built_in_names()) names.push_back(fluid.name);
  return names;
}

std::string fluid_suggestion(std::string_view typed, const Names& other_choices) {
  Names names = built_in_fluid_names();
  names.insert(names.end(), other_choices.begin(), other_choices.end());
  Names spellings = names;
  for (const BuiltInName& fluid : built_in_names()) spellings.push_back(fluid.formula);
  const std::string_view near = nearest(typed, spellings);
  return fmt::format(
      "{} choices are {}. For a mixture of gases use fluid.mixture, and for any other fluid use fluid.coolprop or a "
      "fluid.table",
      near.empty() ? "the" : fmt::format("did you mean \"{}\"? The", near), one_of(names));
}

}  // namespace microtube
