#pragma once

#include <string>

#include "post/summary.hpp"

namespace microtube {

/// One object and a line end. Undefined values are null.
std::string summary_as_json(const Summary& summary);

}  // namespace microtube
