#include "inference/flow_by_volume.hpp"

namespace microtube {

FlowByVolume::FlowByVolume(const UnitContext& context, const std::function<double(const UnitContext&)>& read) {
  using C = UnitContext;
  for (const auto density : {&C::standard, &C::normal, &C::actual, &C::per_pressure}) {
    const double given = (context.*density).value_or(0);
    if (given == 0) continue;
    UnitContext denser = context;
    denser.*density = 2 * given;
    if (read(denser) == read(context)) continue;
    density_ = density;
    as_read_ = given;
  }
}

double FlowByVolume::growth(const LoadedCase& loaded) const {
  return density_ == nullptr ? 1 : (unit_context(loaded).*density_).value_or(as_read_) / as_read_;
}

double FlowByVolume::growth_rate(const OpenCase& source, const Key& key) const {
  if (density_ == nullptr) return 0;
  constexpr double relative_step = 1e-5;
  const LoadedCase loaded = source.load();
  const double value = value_of(key, loaded);
  const auto rate = [&](double step) {
    return (growth(source.with(key, value + step).load()) / growth(loaded) - 1) / step;
  };
  const double step = relative_step * typical_change(key, loaded);
  try {
    return rate(step);
  } catch (const InputError&) {
    return rate(-step);  // The key is at its upper limit.
  }
}

}  // namespace microtube
