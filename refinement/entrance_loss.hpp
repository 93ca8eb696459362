#pragma once

#include <optional>

#include "refinement/extrapolate.hpp"

namespace microtube {

/// The loss of a mouth, in velocity heads: by how much less the reservoir's pressure could be if the same flow came
/// through an ideal inlet. That takes a second solution. Nothing if there is none, as when that inlet would choke.
std::optional<double> find_entrance_loss(const Extrapolated& with_mouth, Observer& observer);

}  // namespace microtube
