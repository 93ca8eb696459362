#include <fmt/format.h>

#include <filesystem>

#include "app/command.hpp"
#include "io/rig/reduction_report.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr std::string_view reduce_help = R"(Usage: microtube reduce METHOD RIG.toml DATA.csv [-o FILE]

Turns measurements into f or Nu, with uncertainties, scaling numbers and correlations, as CSV in SI.

Every method needs the columns T_in (or T_stg), and mass_flow, volume_flow or Re. Beside those:
  friction    dp, p_in or p_stg; optionally p_out and T_out. For a liquid or a compressible gas
  lmtd        T_out, and T_wall or T_bath
  wilson      T_out and T_bath, at three or more flow rates
  enthalpy    p_stg and T_out (or T_baffle); optionally p_out and T_wall
  inverse-nu  power, and dT_wall or both T_heater_end and T_downstream; optionally T_out and T_wall
Give units in the header, as in "dp [kPa]"; pressures are absolute, or in barg, psig or kPaG.
A workbook's sheet is DATA.xlsx#SHEET. With power, the energy balance is
checked. u_NAME is a column's uncertainty; sd_NAME with samples adds the scatter of its readings.

The rig file:
  [geometry]      diameter, length; optionally outer_diameter, rod_diameter, roughness
  [fluid]         as in a case file, e.g. name = "water"
  [wall]          conductivity, for a wall with an outer_diameter; heated = [from, to], for inverse-nu
  [sensors]       distance from the heater's end to the second thermometer, for inverse-nu
  [wall.outside]  h, from the bath to the wall, for lmtd; temperature, in place of a column T_bath
  [outlet]        pressure, in place of a column p_out; default 1 atm
  [friction]      loss_coefficient; default 0
  [wilson]        reynolds_exponent, prandtl_exponent; default 0.8 and 0.4
  [columns]       for other headings: dp = "CH2 [kPa]", or dp = ["CH2", "kPa"]
  [units]         standard_temperature of sccm, default 0 degC; atmosphere, for gauge pressures
  [uncertainty]   diameter, length, mass_flow, pressure, dp, temperature, power: "2 um" or "0.5 %"

A bad row is reported and marked, and the others are reduced. The exit status is 2 if none can be.

Examples, in cases/rigs/:
  microtube reduce friction water_bath.toml water_bath.csv
  microtube reduce lmtd water_bath.toml water_bath.csv -o results.csv
  microtube reduce wilson annulus.toml annulus.csv
  microtube reduce enthalpy hong2022.toml hong2022.csv
  microtube reduce inverse-nu baek2020.toml baek2020.csv
)";

ReductionMethod reduction_named(std::string_view name) {
  Names names;
  for (const ReductionInfo& info : reduction_methods()) {
    if (folded(info.name) == folded(name)) return info.method;
    names.push_back(info.name);
  }
  throw InputError(fmt::format("{} is not a method of reduction; {}", in_quotes(name), suggestion(name, names)));
}

void list_correlations() {
  for (const Correlation& listed : correlations()) {
    fmt::print("{:<3}{:<21}{}\n{:<24}{}\n", listed.gives == Correlation::Gives::friction ? "f" : "Nu", listed.name,
               listed.source, "", listed.validity.text());
  }
}

/// An empty `output` is standard output.
void reduce_to(const std::string& output, ReductionMethod method, const std::string& rig, const std::string& data) {
  for (const std::string& input : {rig, data}) {
    std::error_code ignored;
    if (std::filesystem::equivalent(output, input, ignored)) {
      throw InputError(fmt::format("-o {} would replace an input; name another file", output));
    }
  }
  const ReductionReport report = reduce_files(method, rig, data);
  for (const std::string& warning : report.warnings) fmt::print(stderr, "warning: {}\n", warning);
  for (const std::string& fault : report.faults) fmt::print(stderr, "bad row: {}\n", fault);
  const size_t good = report.rows - report.faults.size();
  if (good == 0) throw InputError(data + ": no row could be reduced; correct the errors above");
  if (output.empty()) {
    fmt::print("{}", report.csv);
  } else {
    write_atomically(output, report.csv);
  }
  fmt::print(stderr, "Reduced {} of {} rows{}{}\n", good, report.rows, output.empty() ? "" : " into ", output);
}

}  // namespace

int reduce_command(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("output,o", po::value<std::string>()->value_name("FILE"),
                        "write there, not to standard output");
  options.add_options()("correlations", "list the correlations, with source and range");
  const auto given =
      parse_arguments(arguments, reduce_help, options,
                      {{"METHOD", Operand::optional}, {"RIG", Operand::optional}, {"DATA", Operand::optional}});
  if (!given) return exit_done;
  const auto text = [&](const char* name) { return given->count(name) > 0 ? (*given)[name].as<std::string>() : ""; };
  if (given->count("correlations") > 0) {
    list_correlations();
  } else if (text("DATA").empty()) {
    throw InputError("give a method, a rig file and a table of measurements; see microtube reduce --help");
  } else {
    reduce_to(text("output"), reduction_named(text("METHOD")), text("RIG"), text("DATA"));
  }
  return exit_done;
}

}  // namespace microtube
