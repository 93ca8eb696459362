#pragma once

#include <map>
#include <memory>
#include <string_view>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// Mole fractions, by the formulas of built-in fluids.
using Fractions = std::map<std::string_view, double>;

/// From "Ar=0.95,H2=0.05". Throws InputError.
Fractions parse_fractions(std::string_view text);

double total_of(const Fractions& fractions);

/// Throws InputError unless the fractions add up to one, within the rounding of a gas's analysis.
void require_whole(const Fractions& fractions);

std::shared_ptr<const Fluid> mixture_of(const Fractions& fractions);

}  // namespace microtube
