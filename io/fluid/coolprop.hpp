#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fluid/state/fluid.hpp"

namespace microtube {

/// Five tables of numbers in SI: the vapour, the liquid and the dense fluid, in rows of `PropertyValues`; the
/// saturation line, as T, dew pressure and bubble pressure; and the critical point, as T and p.
using CoolPropSamples = std::vector<std::vector<std::vector<double>>>;

struct CoolPropFluid {
  std::shared_ptr<const Fluid> fluid;
  std::string toml;  ///< The samples, as a resolved case holds them.
};

/// Asks a Python that has CoolProp, once for each name in a process. Throws InputError if there is no such Python, or
/// if CoolProp lacks the fluid or its transport properties.
const CoolPropFluid& coolprop_fluid(const std::string& name);

/// `coolprop_fluid` then gives this, unless it has given another of that name.
void remember_coolprop_fluid(const std::string& name, CoolPropFluid fluid);

/// Throws InputError unless the samples have the form above.
CoolPropFluid stored_coolprop_fluid(const std::string& name, const CoolPropSamples& samples);

}  // namespace microtube
