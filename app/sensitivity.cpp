#include "inference/sensitivity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "app/command.hpp"
#include "app/terminal.hpp"
#include "io/result/run_folder.hpp"
#include "io/text/atomic_file.hpp"

namespace microtube {
namespace {

constexpr std::string_view sensitivity_usage =
    R"(Usage: microtube sensitivity CASE.toml --by KEY[=UNCERTAINTY]... [--set KEY=VALUE]... [-o DIR] [--json]

Gives the derivatives of the results by numeric keys of the case, and the uncertainty that theirs cause.
It writes sensitivity.json, which `microtube plot DIR` draws.

Examples:
  microtube sensitivity tube.toml --by geometry.diameter=2% --by inlet.p_stg=1kPa --by inlet.T_stg=0.5K
  microtube sensitivity tube.toml --by inlet.loss_coefficient --json
)";

/// The inputs go by their share of the uncertainty, or else by their relative effect.
void print_ranking(const Sensitivity& sensitivity, const Sensitivity::Output& output) {
  const double total = sensitivity.uncertainty(output);
  const auto elasticity = [&](std::size_t n) {
    return output.derivatives[n] * sensitivity.inputs[n].value / output.value;
  };
  std::vector<std::size_t> order(sensitivity.inputs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t n) {
    return std::pair(-std::abs(sensitivity.contribution(output, n)), -std::abs(elasticity(n)));
  });
  fmt::print("{} = {:.6g}{}\n", output.name, output.value,
             total > 0 ? fmt::format(" ± {:.3g} ({:.2g} %)", total, 100 * total / std::abs(output.value)) : "");
  for (const std::size_t n : order) {
    fmt::print("  {:<34}{:>12.4g}{:>12.4f}", sensitivity.inputs[n].key, output.derivatives[n],
               std::round(1e4 * elasticity(n)) / 1e4 + 0.0);
    const double part = sensitivity.contribution(output, n);
    if (total > 0 && sensitivity.inputs[n].uncertainty)
      fmt::print("{:>14.3g}{:>8.1f} %", part, 100 * std::pow(part / total, 2));
    fmt::print("\n");
  }
}

void print_sensitivity(const Sensitivity& sensitivity, const std::filesystem::path& folder) {
  fmt::print("{:<36}{:>12}{:>12}{:>14}{:>10}\n", "In SI units", "derivative", "% per %", "contribution", "share");
  const Names shown = sensitivity.has_throat
                          ? Names{"mass_flow", "p_stg", "discharge_coefficient", "thrust", "specific_impulse"}
                          : Names{"mass_flow", "p_stg", "f_f_mid", "Nu_mid", "T_wall_out", "T_total_out", "heat_rate"};
  for (const Sensitivity::Output& output : sensitivity.outputs) {
    if (std::ranges::find(shown, output.name) != shown.end() && std::isnormal(output.value))
      print_ranking(sensitivity, output);
  }
  fmt::print("All results are in {0}; `microtube plot {0}` draws them\n", folder.string());
}

}  // namespace

int sensitivity_command(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("by", po::value<Arguments>()->value_name("KEY[=UNCERTAINTY]"),
                        "a key, and its standard uncertainty with a unit or in %; may be repeated");
  add_case_options(options);
  options.add_options()("output,o", po::value<std::string>()->value_name("DIR"),
                        "where to write (default: results/CASE-sensitivity)");
  options.add_options()("json", "print the results as one JSON object");
  const auto parsed =
      parse_arguments(arguments, sensitivity_usage, options, {{"CASE.toml"}, {"KEY", Operand::any_number}});
  if (!parsed) return exit_done;
  const po::variables_map& given = *parsed;

  const ThreadCount threads = threads_of(given);
  const std::filesystem::path path = given["CASE.toml"].as<std::string>();
  const OpenCase source = OpenCase::read(path, overrides_of(given));
  const std::filesystem::path folder = output_folder(given, path.stem().string() + "-sensitivity");
  check_writable(folder);
  Observer nobody;
  const Sensitivity sensitivity = find_sensitivity(source, listed_keys(given, "by"), nobody);
  print_warnings(sensitivity.warnings, sensitivity.converged);
  if (sensitivity.converged) {
    std::filesystem::create_directories(folder);
    write_atomically(folder / "sensitivity.json", to_json(sensitivity));
  }
  if (given.count("json") > 0) {
    fmt::print("{}", to_json(sensitivity));
  } else if (sensitivity.converged) {
    print_sensitivity(sensitivity, folder);
  }
  return conclude_command(sensitivity.warnings, sensitivity.converged);
}

}  // namespace microtube
