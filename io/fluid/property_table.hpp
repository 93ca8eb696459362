#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// T, p, ρ, h, c_p, c_v, sound speed, expansivity, μ and λ in SI. Where the file has no c_v, sound speed or
/// expansivity, they are zero.
using PropertyValues = std::array<double, 10>;

/// Reads a property table under our column names, or those of REFPROP, the NIST WebBook or CoolProp. Without
/// pressures it is at 1 atm.
std::vector<PropertyValues> read_property_rows(const std::filesystem::path& path);

std::shared_ptr<const Fluid> fluid_of_rows(std::string name, const std::vector<PropertyValues>& rows);

}  // namespace microtube
