#include "inference/fit.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <utility>

#include "app/command.hpp"
#include "app/interruption.hpp"
#include "app/terminal.hpp"
#include "inference/bias.hpp"
#include "io/result/run_folder.hpp"

namespace microtube {
namespace {

constexpr std::string_view fit_usage =
    R"(Usage: microtube fit CASE.toml DATA.csv --free KEY[=LOW:HIGH]... [--bias NAME=UNCERTAINTY]...
                     [--set KEY=VALUE]... [-o DIR] [--json]

Finds the values of some keys with which the solution best meets a table of measurements. In the table, a column
named by a case key sets its row's conditions, and one named by a result of the summary is a measurement.
A column u_NAME gives its standard uncertainty, independent from row to row. An error that all rows share, such as a
meter's calibration, is a bias. Each key starts from the case's value.
It writes fit.json, residuals.csv and fitted.toml; `microtube plot DIR` draws them.

Examples:
  microtube fit tube.toml flows.csv --free geometry.diameter --bias mass_flow=1% --bias geometry.length=0.1mm
  microtube fit tube.toml flows.csv --free geometry.diameter=380um:420um --free inlet.loss_coefficient -o rig
)";

void print_fit(const Fit& fit, const std::filesystem::path& folder) {
  fmt::print("{:<34}{:>13}{:>16}   {}\n", "In SI units", "value", "standard error", "95 % interval");
  for (const auto& [key, value, error, half, at_bound] : fit.parameters)
    fmt::print("{:<34}{:>13.6g}{:>16.3g}   {:.6g} to {:.6g}\n", key, value, error, value - half, value + half);
  for (std::size_t a = 0; a < fit.parameters.size(); ++a) {
    for (std::size_t b = a + 1; b < fit.parameters.size(); ++b)
      fmt::print("correlation of {} and {}: {:.3f}\n", fit.parameters[a].key, fit.parameters[b].key,
                 fit.correlations[a][b]);
  }
  for (const Fit::Bias& bias : fit.biases) {
    for (std::size_t a = 0; a < fit.parameters.size(); ++a)
      fmt::print("the bias of {} gives {:.3g} of the error of {}\n", bias.name, bias.contributions[a],
                 fit.parameters[a].key);
  }
  fmt::print("chi² {:.4g} for {} degrees of freedom\n", fit.chi_squared, fit.degrees_of_freedom);
  fmt::print("The residuals and the fitted case are in {0}; `microtube plot {0}` draws them\n", folder.string());
}

/// Further words of the form NAME=UNCERTAINTY after one --bias are biases too, and no keys to fit.
Arguments with_each_bias_named(const Arguments& arguments) {
  Arguments named;
  for (const std::string& word : arguments) {
    const bool follows_bias = (named.size() > 1 && named[named.size() - 2] == "--bias") ||
                              (!named.empty() && named.back().starts_with("--bias="));
    if (follows_bias && !word.starts_with('-') && word.find('=') != std::string::npos) named.emplace_back("--bias");
    named.push_back(word);
  }
  return named;
}

Fit fit_with_progress(const OpenCase& source, const FitData& data, const Arguments& free) {
  const bool on_terminal = isatty(STDERR_FILENO) != 0;
  catch_interruptions();
  int announced = 0;
  Fit fit = fit_case(source, data, free, [&](int trial, int row, int rows) {
    if (on_terminal) fmt::print(stderr, "\r\033[Ktrial {}, row {} of {}\r", trial, row, rows);
    if (!on_terminal && std::exchange(announced, trial) != trial)
      fmt::print(stderr, "trial {}: {} rows\n", trial, rows);
    return !interruption_requested();
  });
  if (on_terminal) fmt::print(stderr, "\033[K");
  return fit;
}

}  // namespace

int fit_command(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("free", po::value<Arguments>()->value_name("KEY[=LOW:HIGH]"),
                        "a key to fit, and its bounds; may be repeated");
  options.add_options()(
      "bias", po::value<Arguments>()->value_name("NAME=UNCERTAINTY")->default_value({}, ""),
      "an error that all rows share, of a measured result or of a key that is not free; may be repeated");
  add_case_options(options);
  options.add_options()("output,o", po::value<std::string>()->value_name("DIR"),
                        "where to write (default: results/CASE-fit)");
  options.add_options()("json", "print the fit as one JSON object");
  const auto parsed = parse_arguments(with_each_bias_named(arguments), fit_usage, options,
                                      {{"CASE.toml"}, {"DATA.csv"}, {"KEY", Operand::any_number}});
  if (!parsed) return exit_done;
  const po::variables_map& given = *parsed;

  const ThreadCount threads = threads_of(given);
  const std::filesystem::path path = given["CASE.toml"].as<std::string>();
  const OpenCase source = OpenCase::read(path, overrides_of(given));
  const FitData data =
      with_biases(FitData::read(given["DATA.csv"].as<std::string>(), source), source, given["bias"].as<Arguments>());
  const std::filesystem::path folder = output_folder(given, path.stem().string() + "-fit");
  check_writable(folder);
  const Fit fit = fit_with_progress(source, data, listed_keys(given, "free"));
  print_warnings(fit.warnings, fit.converged);
  if (!fit.parameters.empty()) write_fit_folder(folder, fit);
  if (given.count("json") > 0) {
    fmt::print("{}", to_json(fit));
  } else if (!fit.parameters.empty()) {
    print_fit(fit, folder);
  }
  return conclude_command(fit.warnings, fit.converged);
}

}  // namespace microtube
