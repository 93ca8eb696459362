#include "inference/design.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "app/command.hpp"
#include "app/terminal.hpp"
#include "io/result/run_folder.hpp"
#include "io/result/summary_json.hpp"

namespace microtube {
namespace {

constexpr std::string_view design_usage =
    R"(Usage: microtube design CASE.toml --free KEY[=LOW:HIGH]... --target RESULT=VALUE...
                        [--set KEY=VALUE]... [-o DIR] [--json]

Finds the values of the free keys that give the target results, which are as many, and are named as in summary.json.
Each key starts from the case's value. It writes what `run` does, and the designed case as case.toml.

Examples:
  microtube design tube.toml --free geometry.diameter --target mass_flow=500sccm
  microtube design thruster.toml --free geometry.diameter_scale --target thrust=10mN -o sized
  microtube design tube.toml --free inlet.p_stg wall.heat_flux --target mass_flow=1g/min T_total_out=60degC
)";

class DesignObserver final : public Observer {
 public:
  void begin_grid(const GridSize& size, bool is_fallback) override { line_.begin_grid(size, is_fallback); }
  void progress(const HistoryPoint& latest) override { line_.show(latest); }

 private:
  ProgressLine line_{SolverSettings{}};
};

/// The summary, and the values found under "design".
std::string design_as_json(const Design& design) {
  auto object = nlohmann::ordered_json::parse(summary_as_json(design.results.summary));
  for (const auto& [key, value] : design.values) object["design"][std::string(key->name)] = value;
  return object.dump(2) + '\n';
}

Arguments required_words(const po::variables_map& given, const char* option) {
  if (given.count(option) == 0) throw po::error(fmt::format("--{} is missing", option));
  return given[option].as<Arguments>();
}

}  // namespace

int design_command(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("free", po::value<Arguments>()->value_name("KEY[=LOW:HIGH]")->multitoken(),
                        "the keys to find, and their bounds");
  options.add_options()("target", po::value<Arguments>()->value_name("RESULT=VALUE")->multitoken(),
                        "the results to reach, with units");
  add_case_options(options);
  options.add_options()("output,o", po::value<std::string>()->value_name("DIR"),
                        "where to write (default: results/CASE-design)");
  options.add_options()("json", "print the summary and the values found as one JSON object");
  const auto parsed = parse_arguments(arguments, design_usage, options, {{"CASE.toml"}});
  if (!parsed) return exit_done;
  const po::variables_map& given = *parsed;

  const ThreadCount threads = threads_of(given);
  const std::filesystem::path path = given["CASE.toml"].as<std::string>();
  const OpenCase source = OpenCase::read(path, overrides_of(given));
  const std::filesystem::path folder = output_folder(given, path.stem().string() + "-design");
  check_writable(folder);
  if (std::error_code absent; std::filesystem::equivalent(path, folder / "case.toml", absent))
    throw InputError(fmt::format("the designed case would replace {}; name another folder with -o", path.string()));
  const Design design = [&] {
    DesignObserver observer;
    return design_case(source, required_words(given, "free"), required_words(given, "target"), observer);
  }();
  write_design_folder(folder, design);
  if (given.count("json") > 0) {
    print_warnings(design.results.summary.warnings(), true);
    fmt::print("{}", design_as_json(design));
    return exit_done;
  }
  for (const Design::Value& value : design.values)
    fmt::print("{} = {}\n", value.key->name, text_of(value, design.loaded.problem));
  fmt::print("{} {}\n\n", design.values.size() > 1 ? "These give" : "This gives", fmt::join(design.reached, " and "));
  return report(design.results, folder, false);
}

}  // namespace microtube
