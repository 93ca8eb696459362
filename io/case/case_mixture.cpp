#include <fmt/format.h>

#include <cmath>

#include "io/case/case_keys.hpp"
#include "io/case/case_sections.hpp"
#include "io/fluid/mixture.hpp"
#include "io/text/numbers.hpp"

namespace microtube {
namespace {

constexpr std::string_view mixture_key = "fluid.mixture";

/// Those of the keys such as `fluid.mixture.H2`: the file's, or the overrides.
Fractions keyed_fractions(Settings& settings, bool from_file) {
  Fractions fractions;
  for (const Key& key : fraction_keys()) {
    if (settings.has(key.name) && settings.has_in_file(key.name) == from_file)
      fractions[last_part_of(key.name)] = settings.to_number(key.name, settings.take(key.name));
  }
  return fractions;
}

/// The mixture as a whole, as a table or as a text.
Fractions base_fractions(Settings& settings) {
  if (!settings.has_key(mixture_key)) return keyed_fractions(settings, true);
  const std::string& text = settings.take(mixture_key).text;
  return settings.at_key(mixture_key, [&] { return parse_fractions(text); });
}

/// The other gases keep their proportions, and fill what the changed ones leave.
Fractions with_changes(const Settings& settings, Fractions others, Fractions changed) {
  std::erase_if(others, [&](const auto& entry) { return changed.contains(entry.first); });
  const double room = 1 - total_of(changed);
  const double total = total_of(others);
  if (room < 0 || total == 0) {
    settings.at_key(mixture_key, [&] { require_whole(changed); });
    return changed;
  }
  for (const auto& [gas, fraction] : others) changed[gas] = fraction / total * room;
  return changed;
}

}  // namespace

void gather_fractions(Settings& settings) {
  const Fractions changed = keyed_fractions(settings, false);
  if (changed.size() < 2 || std::abs(total_of(changed) - 1) > 1e-9) return;
  std::string text;
  for (const auto& [gas, fraction] : changed) text += fmt::format("{}{}={}", text.empty() ? "" : ",", gas, fraction);
  settings.drop(mixture_key);
  settings.set({std::string(mixture_key), text});
}

std::shared_ptr<const Fluid> read_mixture(Settings& settings) {
  Fractions fractions = base_fractions(settings);
  if (const Fractions changed = keyed_fractions(settings, false); !changed.empty())
    fractions = with_changes(settings, fractions, changed);
  settings.at_key(mixture_key, [&] { require_whole(fractions); });
  // The recorded fractions add up to one, so that a small change of one of them is a small change of the gas.
  const double total = total_of(fractions);
  for (auto& [gas, fraction] : fractions) {
    if (std::abs(total - 1) > 1e-12) fraction /= total;
    settings.record(fmt::format("{}.{}", mixture_key, gas), exact_text(fraction));
  }
  return mixture_of(fractions);
}

}  // namespace microtube
