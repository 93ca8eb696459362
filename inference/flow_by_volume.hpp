#pragma once

#include <functional>
#include <optional>

#include "inference/open_case.hpp"

namespace microtube {

/// A flow that was given in a unit such as sccm or ml/min stands for a mass flow only at the density with which it was
/// read. A search changes that density when it varies a mixture's fraction, or the temperature of a liquid.
class FlowByVolume {
 public:
  /// Of any other value, which no key changes.
  FlowByVolume() = default;

  /// `read` converts the value to SI in a context. The density that its unit uses is the one that the value follows.
  FlowByVolume(const UnitContext& context, const std::function<double(const UnitContext&)>& read);

  /// The factor by which the value in SI has grown in this case, since it was read.
  double growth(const LoadedCase& loaded) const;

  /// The derivative of the logarithm of that factor by a key.
  double growth_rate(const OpenCase& source, const Key& key) const;

 private:
  std::optional<double> UnitContext::*density_ = nullptr;
  double as_read_ = 1;
};

}  // namespace microtube
