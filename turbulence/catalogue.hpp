#pragma once

#include <string_view>
#include <vector>

#include "turbulence/closure.hpp"

namespace microtube {

struct ClosureInfo : ClosureTraits {
  std::string_view name;
  double (*scale_from)(double k, double epsilon) = nullptr;

  bool is_default() const;
  /// A variable's value in isotropic turbulence, far from any wall.
  double isotropic(const ClosureVariable& variable, double k, double epsilon) const;
};

/// Every value of `turbulence.model` but "auto", beginning with "laminar".
const std::vector<ClosureInfo>& closure_catalogue();

/// What "auto" stands for, unless the flow is laminar throughout.
const ClosureInfo& default_closure();

/// Throws InputError if there is none of that name.
const ClosureInfo& closure_named(std::string_view name);

}  // namespace microtube
