#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <new>

#include "app/command.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

struct Command {
  std::string_view name, summary;
  int (*action)(const Arguments&);
};

constexpr std::array commands{
    Command{"new", "print a commented case file", new_command},
    Command{"run", "solve a case", run_command},
    Command{"sweep", "solve many variations of a case, here or on a Slurm cluster", sweep_command},
    Command{"post", "work out the results again from a stored result.h5", post_command},
    Command{"props", "print the properties of a fluid at one state", props_command},
    Command{"reduce", "turn the measurements of a test rig into f or Nu", reduce_command},
    Command{"sensitivity", "find how the results depend on keys, and their uncertainty", sensitivity_command},
    Command{"fit", "find a rig's unknowns from its measurements", fit_command},
    Command{"design", "find the inputs that give target results, such as the bore for a flow", design_command},
    Command{"plot", "draw a run, a sweep, a fit or a validation, and write report.html", plot_command},
    Command{"refine", "estimate the discretisation error from three grids", refine_command},
    Command{"validate", "solve the published cases and compare", validate_command},
};

void print_overview(std::FILE* stream) {
  fmt::print(stream,
             "Gas flow and heat transfer in very small tubes.\n\nUsage: microtube COMMAND [ARGUMENTS]\n\nCommands:\n");
  for (const Command& command : commands) fmt::print(stream, "  {:<13}{}\n", command.name, command.summary);
  fmt::print(stream, R"(
Examples:
  microtube new > tube.toml
  microtube run tube.toml --set inlet.p_stg=350kPa -o out
  microtube sweep tube.toml --vary inlet.p_stg=200kPa:400kPa:5 -o sweep
  microtube plot sweep
  microtube validate hong2012

`microtube COMMAND --help` describes a command, and `microtube --version` gives the version.
Exit status: 0 done, 1 system error, 2 bad input, 3 not converged or validation failed.
)");
}

int dispatch(Arguments arguments) {
  if (arguments.empty()) {
    print_overview(stderr);
    return exit_bad_input;
  }
  const std::string name = arguments.front();
  if (name == "--version") {
    fmt::print("microtube {}\n", MICROTUBE_VERSION);
    return exit_done;
  }
  if (name == "--help" || name == "-h" || name == "help") {
    print_overview(stdout);
    return exit_done;
  }
  const auto* command = std::ranges::find(commands, name, &Command::name);
  if (command == commands.end())
    throw InputError(fmt::format("there is no command \"{}\"; see microtube --help", name));
  try {
    return command->action({arguments.begin() + 1, arguments.end()});
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; see microtube {} --help", error.what(), name));
  }
}

int fail(const char* message, int status) {
  std::fprintf(stderr, "microtube: %s\n", message);
  return status;
}

}  // namespace
}  // namespace microtube

int main(int argc, char** argv) {
  using namespace microtube;
  std::signal(SIGXFSZ, SIG_IGN);  // A file-size limit then fails the write, as a full disk does.
  try {
    const int status = dispatch({argv + 1, argv + argc});
    return std::fflush(stdout) == 0 && std::ferror(stdout) == 0
               ? status
               : fail("cannot write to standard output", exit_system_error);
  } catch (const InputError& error) {
    return fail(error.what(), exit_bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; use a coarser grid, or fewer threads in a sweep", exit_system_error);
  } catch (const std::exception& error) {
    return fail(error.what(), exit_system_error);
  }
}
