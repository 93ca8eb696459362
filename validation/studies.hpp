#pragma once

#include <span>
#include <string_view>

#include "validation/harness/report.hpp"

namespace microtube {

struct Study {
  std::string_view name, title;
  void (*run)(Report&);
  bool by_default = true;  ///< The others are long, and run only when named or in their short form.
};

std::span<const Study> studies();

/// Throws InputError, with the names that there are, if there is none of this name.
const Study& study_named(std::string_view name);

}  // namespace microtube
