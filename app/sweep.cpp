#include <fmt/format.h>

#include <charconv>

#include "app/command.hpp"
#include "app/interruption.hpp"
#include "io/result/run_folder.hpp"
#include "sweep/cases.hpp"
#include "sweep/csv.hpp"
#include "sweep/slurm.hpp"

namespace microtube {
namespace {

constexpr std::string_view sweep_usage =
    R"(Usage: microtube sweep CASE.toml (--vary KEY=VALUES... | --table CASES.csv) [--set KEY=VALUE]... -o DIR
                       [--threads N] [--summary-only] [--shard I/N | --gather | --slurm N [-- SBATCH_OPTION...]]

Solves many variations of a case, one on each thread, and writes sweep.csv and a run folder for each.
After an interruption, the same command does only what is missing.

Examples:
  microtube sweep tube.toml --vary inlet.p_stg=200kPa:400kPa:5 --vary wall.heat_flux=1e2,1e3,1e4 -o study
  microtube sweep tube.toml --vary inlet.reynolds=100:1e4:21:log --summary-only -o moody
  microtube sweep tube.toml --table cases.csv -o study --slurm 20 --threads 4 -- --partition=short --time=30
)";

po::options_description sweep_options() {
  po::options_description options("Options");
  options.add_options()("vary", po::value<Arguments>()->value_name("KEY=VALUES"),
                        "a list A,B,C or a range FROM:TO:COUNT[:log]; several make a product");
  options.add_options()("table", po::value<std::string>()->value_name("CASES.csv"), "one case a row, headed by keys");
  add_case_options(options);
  options.add_options()("output,o", po::value<std::string>()->value_name("DIR")->required(), "where to write");
  options.add_options()("summary-only", "keep only summary.json of each case");
  options.add_options()("shard", po::value<std::string>()->value_name("I/N"), "run one of N shares; I counts from 0");
  options.add_options()("gather", "solve nothing, and write sweep.csv from what is there");
  options.add_options()("slurm", po::value<int>()->value_name("N"), "submit N shards as a Slurm job array");
  return options;
}

struct SortedArguments {
  Arguments own;
  Arguments for_jobs;  ///< Our own, less those that say how the work is shared.
  Arguments for_sbatch;
};

/// With --slurm, whatever this command does not know belongs to sbatch.
SortedArguments sort_arguments(const Arguments& arguments) {
  po::options_description options = sweep_options();
  options.add_options()("help,h", "");
  const auto parsed =
      po::command_line_parser(arguments).options(options).style(option_style).allow_unregistered().run();
  SortedArguments sorted;
  bool submits = false;
  for (const po::option& option : parsed.options) {
    const auto add_to = [&](Arguments& list) {
      list.insert(list.end(), option.original_tokens.begin(), option.original_tokens.end());
    };
    const bool foreign = option.unregistered || option.position_key > 0;
    add_to(foreign ? sorted.for_sbatch : sorted.own);
    if (!foreign && option.string_key != "slurm" && option.string_key != "threads") add_to(sorted.for_jobs);
    submits = submits || option.string_key == "slurm";
  }
  return submits ? sorted : SortedArguments{.own = arguments};
}

Shard parse_shard(const std::string& text) {
  Shard shard;
  const char* end = text.data() + text.size();
  const auto [slash, index_error] = std::from_chars(text.data(), end, shard.index);
  if (index_error == std::errc{} && *slash == '/') {
    const auto [rest, count_error] = std::from_chars(slash + 1, end, shard.count);
    if (count_error == std::errc{} && rest == end && shard.index < shard.count && shard.count <= most_sweep_cases)
      return shard;
  }
  throw InputError(fmt::format("--shard is {}; write I/N with I from 0 to N - 1, such as 0/4", in_quotes(text)));
}

/// With every case checked.
Sweep sweep_of(const po::variables_map& given) {
  if (given.count("vary") + given.count("table") != 1) throw po::error("give either --vary or --table");
  if (given.count("shard") + given.count("gather") + given.count("slurm") > 1) {
    throw po::error("give only one of --shard, --gather and --slurm");
  }
  const std::filesystem::path case_file = given["CASE.toml"].as<std::string>();
  Sweep sweep{given.count("vary") > 0
                  ? SweepPlan::product(case_file, overrides_of(given), given["vary"].as<Arguments>())
                  : SweepPlan::table(case_file, overrides_of(given), given["table"].as<std::string>()),
              given["output"].as<std::string>(), given.count("summary-only") == 0, interruption_requested};
  if (sweep.folder.empty()) throw po::error("-o is empty");
  for (const std::string& warning : sweep.plan.warnings()) fmt::print(stderr, "warning: {}\n", warning);
  for (size_t index = 0; index < sweep.plan.size(); ++index) sweep.plan.load(index);
  check_writable(sweep.folder);
  return sweep;
}

int gather_and_report(const Sweep& sweep, bool opens_earlier) {
  const SweepTally tally = gather_sweep(sweep.plan, sweep.folder, opens_earlier);
  if (tally.version != MICROTUBE_VERSION)
    fmt::print(stderr, "warning: these are the answers of microtube {}; without --gather they are solved again\n",
               tally.version);
  const auto some = [](size_t count, const char* what) { return count > 0 ? fmt::format(", {} {}", count, what) : ""; };
  fmt::print("{}: {} converged{}{}{}\n", (sweep.folder / sweep_csv_name).string(), tally.converged,
             some(tally.failed, "failed"), some(tally.missing, "missing"), some(tally.warned, "with warnings"));
  return tally.converged == sweep.plan.size() ? exit_done : exit_not_converged;
}

int solve_and_report(const Sweep& sweep, const Shard& shard) {
  std::filesystem::create_directories(sweep.folder);
  catch_interruptions();
  const ShardTally tally = solve_missing_cases(sweep, shard);
  fmt::print("Cases solved: {}; kept from before: {}\n", tally.solved, tally.kept);
  if (tally.outdated > 0)
    fmt::print("{} stored cases were from another version, and were not reused\n", tally.outdated);
  if (tally.left > 0) fmt::print(stderr, "Interrupted; the same command solves the {} cases left\n", tally.left);
  // Shards write the table only once it is complete, so that none can put an older view over a newer one.
  if (shard.count == 1 || is_complete(sweep)) {
    gather_and_report(sweep, false);
  } else {
    fmt::print("The last shard to finish writes {}\n", (sweep.folder / sweep_csv_name).string());
  }
  return tally.failed + tally.left == 0 ? exit_done : exit_not_converged;
}

int submit_and_report(const Sweep& sweep, const po::variables_map& given, const SortedArguments& sorted) {
  const int shards = given["slurm"].as<int>();
  if (shards < 1) throw InputError(fmt::format("--slurm is {}; give the number of array tasks, 1 or more", shards));
  SlurmRequest request{.shards = std::min<size_t>(shards, sweep.plan.size()),
                       .sweep_arguments = sorted.for_jobs,
                       .sbatch_options = sorted.for_sbatch,
                       .folder = sweep.folder / "slurm"};
  if (given.count("threads") > 0) request.threads = given["threads"].as<int>();
  const SlurmJobs jobs = submit_to_slurm(request);
  fmt::print("Submitted {} cases in {} shards as job {}, and job {} to gather {}\nLogs are in {}\n", sweep.plan.size(),
             request.shards, jobs.array, jobs.gather, (sweep.folder / sweep_csv_name).string(),
             request.folder.string());
  return exit_done;
}

}  // namespace

int sweep_command(const Arguments& arguments) {
  const SortedArguments sorted = sort_arguments(arguments);
  const auto parsed = parse_arguments(sorted.own, sweep_usage, sweep_options(), {{"CASE.toml"}});
  if (!parsed) return exit_done;
  const po::variables_map& given = *parsed;

  const ThreadCount threads = threads_of(given);
  const Shard shard = given.count("shard") > 0 ? parse_shard(given["shard"].as<std::string>()) : Shard{};
  const Sweep sweep = sweep_of(given);
  if (given.count("slurm") > 0) return submit_and_report(sweep, given, sorted);
  if (given.count("gather") == 0) return solve_and_report(sweep, shard);
  if (!std::filesystem::is_directory(sweep.folder)) {
    throw InputError(fmt::format("{}: there is no sweep to gather; check -o", sweep.folder.string()));
  }
  return gather_and_report(sweep, true);
}

}  // namespace microtube
