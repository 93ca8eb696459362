#pragma once

#include <boost/program_options.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/case/case_file.hpp"
#include "solver/numerics/threads.hpp"

/// The commands, one a file, and what they share. Each takes the arguments after its name and returns the exit status.
namespace microtube {

namespace po = boost::program_options;
using Arguments = std::vector<std::string>;

enum ExitStatus { exit_done = 0, exit_system_error = 1, exit_bad_input = 2, exit_not_converged = 3 };

int run_command(const Arguments& arguments);
int sweep_command(const Arguments& arguments);
int post_command(const Arguments& arguments);
int plot_command(const Arguments& arguments);
int new_command(const Arguments& arguments);
int refine_command(const Arguments& arguments);
int props_command(const Arguments& arguments);
int reduce_command(const Arguments& arguments);
int sensitivity_command(const Arguments& arguments);
int fit_command(const Arguments& arguments);
int design_command(const Arguments& arguments);
int validate_command(const Arguments& arguments);

/// An abbreviation that works today would break when a later option shares its start.
constexpr int option_style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;

struct Operand {
  const char* name;
  enum { required, optional, any_number } count = required;  ///< Any number of them arrive as a vector of strings.
};

/// Parses the options and operands. Given --help, prints `usage` and the options, and returns nothing.
std::optional<po::variables_map> parse_arguments(const Arguments& arguments, std::string_view usage,
                                                 po::options_description options, const std::vector<Operand>& operands);

/// Adds --set and --threads.
void add_case_options(po::options_description& options);
void add_threads_option(po::options_description& options);
std::vector<Override> overrides_of(const po::variables_map& given);
/// The values of a repeated option, and the operands "KEY" that may follow it.
Arguments listed_keys(const po::variables_map& given, const char* option);
/// That of --output, or else results/NAME.
std::filesystem::path output_folder(const po::variables_map& given, const std::filesystem::path& name);
/// Applies --threads, if it was given, while the result lives.
[[nodiscard]] ThreadCount threads_of(const po::variables_map& given);

}  // namespace microtube
