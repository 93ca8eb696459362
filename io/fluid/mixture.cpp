#include "io/fluid/mixture.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "io/fluid/fluid_names.hpp"
#include "io/text/units.hpp"
#include "io/text/value_list.hpp"
#include "microtube/error.hpp"

namespace microtube {

Fractions parse_fractions(std::string_view text) {
  text = trim(text);
  if (text.starts_with('{') && text.ends_with('}')) text = text.substr(1, text.size() - 2);
  Fractions fractions;
  for (const std::string_view item : split_at_commas(text)) {
    const size_t equals = item.find('=');
    if (equals == std::string_view::npos)
      throw InputError(in_quotes(item) + " is not GAS=FRACTION; write, say, Ar=0.95,H2=0.05");
    const std::string_view name = trim(item.substr(0, equals));
    const auto gas = find_built_in(name);
    if (!gas) throw InputError(fmt::format("{} is no built-in gas; {}", in_quotes(name), fluid_suggestion(name, {})));
    const double fraction = parse_quantity(item.substr(equals + 1), quantity::number);
    if (fraction < 0 || fraction > 1)
      throw InputError(in_quotes(item) + " is out of range; give a mole fraction from 0 to 1, or write it with %");
    if (!fractions.emplace(gas->formula, fraction).second)
      throw InputError(fmt::format("{} is given twice; keep one", gas->name));
  }
  return fractions;
}

double total_of(const Fractions& fractions) {
  double total = 0;
  for (const auto& [gas, fraction] : fractions) total += fraction;
  return total;
}

void require_whole(const Fractions& fractions) {
  if (std::abs(total_of(fractions) - 1) > 1.001e-3)
    throw InputError(fmt::format("the mole fractions add up to {:.6g}; make them add up to 1", total_of(fractions)));
}

std::shared_ptr<const Fluid> mixture_of(const Fractions& fractions) {
  require_whole(fractions);
  std::vector<MoleFraction> parts;
  std::vector<std::string> labels;
  for (const BuiltInName& gas : built_in_names()) {
    const auto given = fractions.find(gas.formula);
    if (given == fractions.end()) continue;
    parts.push_back({gas.name, given->second});
    labels.push_back(fmt::format("{}={:.6g}", gas.formula, given->second));
  }
  return gas_mixture(fmt::format("the mixture {}", fmt::join(labels, ",")), parts);
}

}  // namespace microtube
