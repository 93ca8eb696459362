#include <fmt/format.h>

#include <chrono>

#include "app/command.hpp"
#include "app/interruption.hpp"
#include "app/terminal.hpp"
#include "io/result/result_file.hpp"
#include "io/result/run_folder.hpp"
#include "refinement/accuracy.hpp"
#include "solver/start/resume.hpp"

namespace microtube {
namespace {

constexpr std::string_view run_usage =
    R"(Usage: microtube run CASE.toml [--set KEY=VALUE]... [-o DIR] [--restart RESULT.h5] [--threads N] [--json]

Solves a case, and writes result.h5, result.xmf, axial.csv and summary.json.
A long run also writes checkpoint.h5, as does Ctrl-C or SIGTERM.

Examples:
  microtube run tube.toml
  microtube run tube.toml --set inlet.p_stg=350kPa --set wall.heat_flux=1e3 -o out --json
  microtube run tube.toml --restart out/checkpoint.h5 -o out
  microtube run tube.toml --set grid.nx=800 --set grid.nr=160 --restart out/result.h5 -o fine
)";

/// Shows progress, and writes checkpoints and snapshots.
class RunObserver final : public SnapshotWriter {
 public:
  RunObserver(const LoadedCase& loaded, const std::filesystem::path& folder, double checkpoint_seconds)
      : SnapshotWriter(loaded, folder), line_(loaded.problem.solver), interval_(checkpoint_seconds) {}

  void begin_grid(const GridSize& size, bool is_fallback) override { line_.begin_grid(size, is_fallback); }
  void progress(const HistoryPoint& latest) override { line_.show(latest); }
  bool interrupted() override { return interruption_requested(); }
  bool wants_checkpoint() override { return Clock::now() - last_checkpoint_ > interval_; }

  void checkpoint(const Solution& solution) override {
    write_checkpoint(folder(), loaded().resolved, post_process(solution, 0));
    last_checkpoint_ = Clock::now();
  }

 private:
  using Clock = std::chrono::steady_clock;
  ProgressLine line_;
  std::chrono::duration<double> interval_;
  Clock::time_point last_checkpoint_ = Clock::now();
};

/// An earlier result is worth more than an interrupted one, and stays.
void keep_interrupted_run(const std::filesystem::path& folder, const LoadedCase& loaded, const Results& results) {
  if (!std::filesystem::exists(folder / "result.h5")) write_run_folder(folder, loaded.resolved, results);
  const std::filesystem::path checkpoint = write_checkpoint(folder, loaded.resolved, results);
  fmt::print(stderr, "To continue, run the same command with --restart {}\n", checkpoint.string());
}

void say_if_clock_restarts(const Case& problem, const Checkpoint& stored) {
  if (!problem.solver.end_time || stored.marcher.time == 0) return;
  check_consistency(stored);
  if (resumed_equations(problem, problem.grid, stored)) return;
  fmt::print(stderr,
             "note: the stored run is of another case or grid, or of equations that have since been corrected, so "
             "this transient starts at time zero\n");
}

}  // namespace

int run_command(const Arguments& arguments) {
  po::options_description options("Options");
  add_case_options(options);
  options.add_options()("output,o", po::value<std::string>()->value_name("DIR"),
                        "where to write (default: results/CASE)");
  options.add_options()("restart", po::value<std::string>()->value_name("RESULT.h5"),
                        "continue a run, or start from another grid or a nearby case");
  options.add_options()("checkpoint-every", po::value<double>()->value_name("SECONDS")->default_value(30),
                        "time between checkpoints");
  options.add_options()("json", "print the summary as one JSON object");
  const auto parsed = parse_arguments(arguments, run_usage, options, {{"CASE.toml"}});
  if (!parsed) return exit_done;
  const po::variables_map& given = *parsed;

  const ThreadCount threads = threads_of(given);
  const std::filesystem::path path = given["CASE.toml"].as<std::string>();
  if (given.count("restart") > 0) reuse_stored_fluid(given["restart"].as<std::string>());
  const LoadedCase loaded = load_case(path, overrides_of(given));
  const std::filesystem::path folder = output_folder(given, path.stem());
  check_writable(folder);
  std::optional<Checkpoint> restart;
  if (given.count("restart") > 0) restart = read_checkpoint(given["restart"].as<std::string>());
  if (restart) say_if_clock_restarts(loaded.problem, *restart);

  catch_interruptions();
  const Results results = [&] {
    RunObserver observer(loaded, folder, given["checkpoint-every"].as<double>());
    return solve_and_post_process(loaded.problem, observer, restart ? &*restart : nullptr);
  }();
  if (results.solution.checkpoint.outcome == Outcome::interrupted) {
    keep_interrupted_run(folder, loaded, results);
  } else {
    write_run_folder(folder, loaded.resolved, results);
  }
  return report(results, folder, given.count("json") > 0);
}

}  // namespace microtube
