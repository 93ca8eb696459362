#include "io/fluid/property_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <vector>

#include "fluid/catalogue.hpp"
#include "fluid/state/constant_property.hpp"
#include "io/fluid/coolprop.hpp"
#include "io/fluid/fluid_names.hpp"
#include "io/fluid/mixture.hpp"
#include "io/fluid/property_table.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

struct ShownProperty {
  std::string_view column, label, unit;
  double value;
};

std::vector<ShownProperty> shown_properties(const Fluid& fluid, const ThermodynamicState& state) {
  const Properties at = fluid.at(state.pressure, state.temperature);
  return {{"T_K", "temperature", "K", state.temperature},
          {"p_Pa", "pressure", "Pa", state.pressure},
          {"rho_kg_m3", "density", "kg/m3", at.density},
          {"cp_J_kgK", "cp", "J/(kg K)", at.cp},
          {"cv_J_kgK", "cv", "J/(kg K)", at.cv},
          {"h_J_kg", "enthalpy", "J/kg", at.enthalpy},
          {"sound_m_s", "sound speed", "m/s", at.sound_speed},
          {"joule_thomson_K_MPa", "Joule-Thomson", "K/MPa", 1e6 * at.joule_thomson(state.temperature)},
          {"mu_Pa_s", "viscosity", "Pa s", at.viscosity},
          {"lambda_W_mK", "conductivity", "W/(m K)", at.conductivity},
          {"Pr", "Prandtl number", "", at.prandtl()}};
}

}  // namespace

std::shared_ptr<const Fluid> fluid_by_name_or_path(const std::string& name) {
  constexpr std::string_view coolprop = "coolprop:";
  const std::optional<BuiltInName> built_in = find_built_in(name);
  std::error_code ignored;
  // The reference fluids' names go before a file of that name, and all other names after it.
  if (built_in && (std::ranges::count(reference_fluid_names(), built_in->name) > 0 ||
                   !std::filesystem::is_regular_file(name, ignored)))
    return real_fluid(built_in->name);
  if (folded(name) == "ideal") return ideal_gas({});
  const bool is_file = std::filesystem::exists(name.substr(0, name.find('#')), ignored);
  if (!is_file && lowercase(name).starts_with(coolprop)) return coolprop_fluid(name.substr(coolprop.size())).fluid;
  if (!is_file && name.find('=') != std::string::npos && name.find('/') == std::string::npos)
    return mixture_of(parse_fractions(name));
  if (is_file || name.find_first_of("./") != std::string::npos) return fluid_of_rows(name, read_property_rows(name));
  throw InputError(fmt::format(
      "{} is neither a fluid nor the path of a table; {}. Here they are written Ar=0.95,H2=0.05, coolprop:NAME and "
      "the table's path",
      in_quotes(name), fluid_suggestion(name, {"ideal"})));
}

std::string properties_as_json(const Fluid& fluid, const ThermodynamicState& state) {
  std::vector<std::string> members;
  for (const ShownProperty& shown : shown_properties(fluid, state)) {
    members.push_back(
        fmt::format("  \"{}\": {}", shown.column, std::isfinite(shown.value) ? fmt::to_string(shown.value) : "null"));
  }
  return fmt::format("{{\n{}\n}}\n", fmt::join(members, ",\n"));
}

std::string properties_as_text(const Fluid& fluid, const ThermodynamicState& state) {
  std::string text = fluid.name() + "\n";
  for (const ShownProperty& shown : shown_properties(fluid, state)) {
    text += fmt::format("  {:<15}{:>13.7g}{}{}\n", shown.label, shown.value, shown.unit.empty() ? "" : " ", shown.unit);
  }
  return text;
}

}  // namespace microtube
