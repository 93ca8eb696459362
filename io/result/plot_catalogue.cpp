#include "io/result/plot_catalogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/case/case_keys.hpp"
#include "post/correlations/correlations.hpp"

namespace microtube {
namespace {

/// One line of the Moody chart, as JSON.
std::string friction_curve(std::string_view name, double relative_roughness = 0) {
  constexpr int intervals = 80;
  const Correlation& entry = correlation(name);
  const double from = std::max(entry.validity.reynolds.from, 1e-6);
  std::vector<double> reynolds;
  std::vector<double> friction;
  for (int n = 0; n <= intervals; ++n) {
    reynolds.push_back(from * std::pow(entry.validity.reynolds.to / from, static_cast<double>(n) / intervals));
    friction.push_back(entry({.reynolds = reynolds.back(), .relative_roughness = relative_roughness}));
  }
  return fmt::format(R"({{"name": "{}", "source": "{}", "range": "{}", "roughness": {}, "Re": [{}], "f": [{}]}})", name,
                     entry.source, entry.validity.text(), relative_roughness, fmt::join(reynolds, ","),
                     fmt::join(friction, ","));
}

}  // namespace

std::string plot_catalogue() {
  std::vector<std::string> curves{friction_curve("poiseuille"), friction_curve("blasius")};
  for (const double roughness : {0.0, 0.01, 0.04}) curves.push_back(friction_curve("colebrook", roughness));
  std::vector<std::string> keys;
  for (const Key& key : case_keys()) keys.push_back(fmt::format(R"("{}": "{}")", key.name, key.quantity.name));
  return fmt::format(R"({{"curves": [{}], "keys": {{{}}}}})", fmt::join(curves, ","), fmt::join(keys, ","));
}

}  // namespace microtube
