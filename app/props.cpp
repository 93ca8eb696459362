#include <fmt/format.h>

#include "app/command.hpp"
#include "fluid/catalogue.hpp"
#include "fluid/caveat.hpp"
#include "io/fluid/property_report.hpp"
#include "io/text/units.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr std::string_view props_help = R"(Usage: microtube props FLUID --T VALUE --p VALUE [--json]

Prints the properties of a fluid at one state. FLUID is one of these:
  a built-in fluid, by its name or formula: nitrogen, air, argon, helium, hydrogen, carbon-dioxide,
    water, oxygen, methane, ethane, propane, neon, krypton, xenon, carbon-monoxide, nitrous-oxide,
    ammonia, sulfur-hexafluoride or deuterium
  a mixture of those gases, by mole: Ar=0.95,H2=0.05
  coolprop: and then a fluid of CoolProp's, which must be installed
  the path of a property table
  ideal, the default gas of a case file
A fluid that has both phases is gas or liquid as the state has it. A bare number is SI.

Examples:
  microtube props nitrogen --T 300 --p 3bar
  microtube props water --T "25 degC" --p 1atm --json
  microtube props air=0.99,H2O=0.01 --T 300 --p 1atm
  microtube props coolprop:R134a --T 320K --p 500kPa
  microtube props r134a.csv --T 320K --p 500kPa
)";

}  // namespace

int props_command(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("T", po::value<std::string>()->required()->value_name("VALUE"), "temperature");
  options.add_options()("p", po::value<std::string>()->required()->value_name("VALUE"), "absolute pressure");
  options.add_options()("json", "print one JSON object");
  const auto parsed = parse_arguments(arguments, props_help, options, {{"FLUID"}});
  if (!parsed) return exit_done;
  const po::variables_map& given = *parsed;

  const auto value_of = [&](const std::string& option, const Quantity& quantity) {
    try {
      return parse_quantity(given[option].as<std::string>(), quantity);
    } catch (const InputError& error) {
      throw InputError(fmt::format("--{}: {}", option, error.what()));
    }
  };
  const auto named = fluid_by_name_or_path(given["FLUID"].as<std::string>());
  const ThermodynamicState state{value_of("p", quantity::pressure), value_of("T", quantity::temperature)};
  const auto fluid = in_phase(named, phase_at(*named, state));
  fmt::print("{}", given.count("json") > 0 ? properties_as_json(*fluid, state) : properties_as_text(*fluid, state));
  if (const auto caveat = accuracy_caveat(*fluid, state)) fmt::print(stderr, "warning: {}\n", *caveat);
  return exit_done;
}

}  // namespace microtube
