#pragma once

#include <optional>

#include "refinement/extrapolate.hpp"

namespace microtube {

/// The loss coefficient of a mouth: the stagnation pressure that an ideal inlet would save at the same mass flow,
/// divided by the dynamic pressure. This takes a second solution. Returns nothing if that solution fails, for example
/// because the ideal inlet would choke.
std::optional<double> find_entrance_loss(const Extrapolated& with_mouth, Observer& observer);

}  // namespace microtube
