#include <fmt/format.h>

#include "fluid/catalogue.hpp"
#include "io/fluid/property_report.hpp"
#include "io/text/units.hpp"
#include "library/for_python.hpp"

namespace microtube {
namespace {

double state_value(std::string_view text, const Quantity& quantity) {
  try {
    return parse_quantity(text, quantity);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the {}: {}", quantity.name, error.what()));
  }
}

}  // namespace

std::vector<std::string> for_python::properties_json(std::string_view fluid, const Pairs& states) {
  const auto named = fluid_by_name_or_path(std::string(fluid));
  std::vector<std::string> texts;
  for (const auto& [temperature, pressure] : states) {
    const ThermodynamicState state{state_value(pressure, quantity::pressure),
                                   state_value(temperature, quantity::temperature)};
    texts.push_back(properties_as_json(*in_phase(named, phase_at(*named, state)), state));
  }
  return texts;
}

std::string properties_json(std::string_view fluid, std::string_view temperature, std::string_view pressure) {
  return for_python::properties_json(fluid, {{std::string(temperature), std::string(pressure)}}).front();
}

}  // namespace microtube
