#include "validation/harness/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/result/run_folder.hpp"
#include "solver/numerics/threads.hpp"
#include "validation/harness/shipped_files.hpp"

namespace microtube {

Expected Expected::within_percent(double value, double percent) {
  return within(value, std::abs(value) * percent / 100);
}
Expected Expected::at_most(double high) { return between(-std::numeric_limits<double>::infinity(), high); }
Expected Expected::at_least(double low) { return between(low, std::numeric_limits<double>::infinity()); }

std::string_view Check::verdict() const {
  if (kind == Kind::requirement) return met() ? "pass" : "FAIL";
  return met() ? "agrees" : "DISAGREES";
}

Override setting(std::string key, double value) { return {std::move(key), fmt::format("{}", value)}; }

std::vector<Override> joined(std::vector<Override> first, const std::vector<Override>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

LoadedCase load_shipped_case(const std::string& case_file, const std::vector<Override>& changes) {
  return parse_case(shipped_file("cases/" + case_file), case_file, changes);
}

std::vector<Results> Report::solve(const std::vector<Request>& requests) {
  std::vector<std::optional<Results>> solved(requests.size());
  for_each_case(static_cast<int>(requests.size()), [&](int n) {
    const LoadedCase loaded = load_shipped_case(requests[n].case_file, requests[n].changes);
    const Results& results = solved[n].emplace(solve_and_post_process(loaded.problem));
    if (folder_ && requests[n].keep) write_run_folder(*folder_ / requests[n].name, loaded.resolved, results);
  });

  std::vector<Results> all;
  for (std::size_t n = 0; n < requests.size(); ++n) {
    const Solution& solution = all.emplace_back(std::move(solved[n].value())).solution;
    if (folder_ && requests[n].keep) kept_runs_.push_back(requests[n].name);
    if (!solution.converged())
      require(requests[n].name + " converges", 0, Expected::within(1, 0), solution.checkpoint.diagnosis);
  }
  return all;
}

void Report::require(std::string name, double computed, const Expected& expected, std::string source) {
  checks_.push_back({Check::Kind::requirement, std::move(name), computed, expected, std::move(source)});
}

void Report::compare(std::string name, double computed, const Expected& expected, std::string source) {
  checks_.push_back({Check::Kind::comparison, std::move(name), computed, expected, std::move(source)});
}

bool Report::passed() const {
  return std::ranges::all_of(checks_,
                             [](const Check& check) { return check.met() || check.kind == Check::Kind::comparison; });
}

}  // namespace microtube
