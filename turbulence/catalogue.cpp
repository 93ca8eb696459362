#include "turbulence/catalogue.hpp"

#include <algorithm>
#include <string>

#include "microtube/error.hpp"
#include "turbulence/closures.hpp"

namespace microtube {

double ClosureInfo::isotropic(const ClosureVariable& variable, double k, double epsilon) const {
  if (variable.kind == ClosureVariable::Kind::scale) return scale_from(k, epsilon);
  return variable.kind == ClosureVariable::Kind::blending ? 1 : variable.isotropic_share * k;
}

const std::vector<ClosureInfo>& closure_catalogue() {
  static const std::vector<ClosureInfo> catalogue = [] {
    std::vector<ClosureInfo> closures;
    for_each_closure([&]<class Closure>(Closure /*tag*/) {
      closures.push_back({Closure::traits, Closure::name, Closure::scale_from});
    });
    return closures;
  }();
  return catalogue;
}

bool ClosureInfo::is_default() const { return name == PipeKEpsilon::name; }

const ClosureInfo& default_closure() { return closure_named(PipeKEpsilon::name); }

const ClosureInfo& closure_named(std::string_view name) {
  const auto found = std::ranges::find(closure_catalogue(), name, &ClosureInfo::name);
  if (found == closure_catalogue().end())
    throw InputError("no turbulence model is named \"" + std::string(name) + "\"");
  return *found;
}

}  // namespace microtube
