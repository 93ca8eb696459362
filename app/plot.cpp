#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/command.hpp"
#include "io/result/plot_catalogue.hpp"
#include "io/text/python_process.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr std::string_view plot_usage = R"(Usage: microtube plot DIR

Draws a run, a sweep, a validation, a sensitivity or a fit: writes PNG and PDF figures, and
report.html, into its folder.
It needs a Python with matplotlib and h5py, and looks for one; MICROTUBE_PYTHON names one instead.

Examples:
  microtube run tube.toml -o out && microtube plot out
  microtube validate hong2012 -o checks && microtube plot checks
)";

/// An installed program finds the script from its own place, so the tree may be moved.
std::filesystem::path plot_script() {
  const std::filesystem::path here = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  const std::filesystem::path installed = (here / MICROTUBE_INSTALLED_PLOTTER).lexically_normal();
  for (const std::filesystem::path& script : {installed, std::filesystem::path(MICROTUBE_SOURCE_PLOTTER)}) {
    if (std::filesystem::exists(script)) return script;
  }
  throw std::runtime_error(fmt::format("{} is missing; install microtube again", installed.string()));
}

}  // namespace

int plot_command(const Arguments& arguments) {
  const auto given = parse_arguments(arguments, plot_usage, po::options_description("Options"), {{"DIR"}});
  if (!given) return exit_done;
  const std::string folder = (*given)["DIR"].as<std::string>();
  if (!std::filesystem::is_directory(folder))
    throw InputError(
        fmt::format("{}: there is no folder at this path; name the output folder (-o) of another command", folder));

  constexpr int status_offset = 64;  // It tells the script's verdict from the failure of an unfit interpreter.
  const std::vector<std::string> interpreters = python_interpreters();
  for (const std::string& python : interpreters) {
    const int status = run_and_wait({python, "-B", plot_script(), folder, plot_catalogue()});
    if (status >= status_offset && status <= status_offset + exit_bad_input) return status - status_offset;
  }
  throw std::runtime_error(fmt::format(
      "plots need Python 3.9 or later with h5py and matplotlib 3.6 or later (tried: {}); run `apt-get install "
      "python3-matplotlib python3-h5py` or `pip install matplotlib h5py`, or set MICROTUBE_PYTHON",
      fmt::join(interpreters, ", ")));
}

}  // namespace microtube
