#include <fmt/format.h>

#include <algorithm>

#include "app/command.hpp"
#include "io/result/run_folder.hpp"
#include "io/text/atomic_file.hpp"
#include "validation/report_output.hpp"

namespace microtube {
namespace {

std::string validate_usage() {
  std::string usage = R"(Usage: microtube validate [NAME...] [--short] [-o DIR] [--threads N] [--json]

Solves published and exactly known cases, and compares. A requirement passes or FAILs. A paper's claim
agrees or DISAGREES with the solution, and does not change the exit status.

Examples:
  microtube validate
  microtube validate hong2012 -o checks && microtube plot checks

Studies (those marked * are long, and run only when named or with --short):
)";
  for (const Study& study : studies())
    usage += fmt::format("  {:<16} {}{}\n", study.name, study.by_default ? "" : "* ", study.title);
  return usage;
}

std::vector<const Study*> chosen_studies(const Arguments& names, bool is_short) {
  std::vector<const Study*> chosen;
  for (const std::string& name : names) chosen.push_back(&study_named(name));
  for (const Study& study : studies()) {
    if (names.empty() && (study.by_default || is_short)) chosen.push_back(&study);
  }
  return chosen;
}

}  // namespace

int validate_command(const Arguments& arguments) {
  po::options_description options("Options");
  options.add_options()("output,o", po::value<std::string>()->value_name("DIR"),
                        "write validation.json and the main runs there");
  options.add_options()("short", "run the long studies on a few cases each");
  add_threads_option(options);
  options.add_options()("json", "print validation.json in place of the tables");
  const auto given = parse_arguments(arguments, validate_usage(), options, {{"NAME", Operand::any_number}});
  if (!given) return exit_done;

  const ThreadCount threads = threads_of(*given);
  const bool as_json = given->count("json") > 0;
  const bool is_short = given->count("short") > 0;
  std::optional<std::filesystem::path> folder;
  if (given->count("output") > 0) check_writable(folder.emplace((*given)["output"].as<std::string>()));

  std::vector<Finding> findings;
  for (const Study* study : chosen_studies((*given)["NAME"].as<Arguments>(), is_short)) {
    Finding& finding =
        findings.emplace_back(Finding{study, folder ? Report(*folder / study->name, is_short) : Report({}, is_short)});
    study->run(finding.report);
    if (!as_json) fmt::print("{}", finding_as_text(finding));
    std::fflush(stdout);
  }
  fmt::print("{}", as_json ? findings_as_json(findings) : findings_in_brief(findings));
  if (folder) {
    std::filesystem::create_directories(*folder);
    write_atomically(*folder / "validation.json", findings_as_json(findings));
  }
  return std::ranges::all_of(findings, [](const Finding& finding) { return finding.report.passed(); })
             ? exit_done
             : exit_not_converged;
}

}  // namespace microtube
