#include "validation/exact/robustness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>

#include "microtube/error.hpp"
#include "refinement/extrapolate.hpp"
#include "solver/numerics/threads.hpp"
#include "validation/exact/studies.hpp"
#include "validation/harness/random_cases.hpp"
#include "validation/harness/random_rigs.hpp"

namespace microtube {
namespace robustness {
namespace {

using Changes = std::vector<Override>;

/// How a run ends. A refusal is an InputError, which names its cause.
enum class Ending { converged, refused, no_steady_flow, failed };

struct Attempt {
  Ending ending = Ending::failed;
  std::string fault;
  bool fell_back = false;
  bool is_unextrapolated = false;
  double largest_reynolds = 0;
  double seconds = 0;
};

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

Attempt attempt(const Changes& changes) {
  const double start = thread_seconds();
  try {
    FallbackWatch watch;
    const Solution solution = solve_as_asked(load_shipped_case(random_base, changes).problem, watch, nullptr).output;
    const Ending ending = solution.converged()                  ? Ending::converged
                          : solution.obstacle == Obstacle::none ? Ending::failed
                                                                : Ending::no_steady_flow;
    return {ending,
            solution.checkpoint.diagnosis,
            watch.fell_back,
            !solution.checkpoint.failed_grid.empty(),
            solution.largest_reynolds,
            thread_seconds() - start};
  } catch (const InputError& error) {
    return {.ending = Ending::refused, .fault = error.what(), .seconds = thread_seconds() - start};
  }
}

/// Each fault is listed. Where `causes_count`, a case that is refused or has no steady flow is set aside.
std::vector<Attempt> require_convergence(Report& report, const std::string& name, const std::vector<Changes>& cases,
                                         double percent, bool causes_count = false) {
  const int count = static_cast<int>(cases.size());
  std::vector<Attempt> attempts(count);
  for_each_case(count, [&](int n) { attempts[n] = attempt(cases[n]); });
  for (int n = 0; n < count; ++n) {
    if (attempts[n].ending == Ending::converged) continue;
    report.note(fmt::format("Case {} of the {} (cases/{}{}): {}", n, name, random_base, as_options(cases[n]),
                            attempts[n].fault));
  }
  const auto those = [&](Ending ending) {
    return static_cast<int>(std::ranges::count(attempts, ending, &Attempt::ending));
  };
  const int set_aside = causes_count ? those(Ending::refused) + those(Ending::no_steady_flow) : 0;
  report.require(
      fmt::format("per cent of {} {} that converge; {} more name a true cause", count - set_aside, name, set_aside),
      100.0 * those(Ending::converged) / (count - set_aside), Expected::at_least(percent), "at the default settings");

  std::vector<Attempt> by_time = attempts;
  std::ranges::sort(by_time, {}, &Attempt::seconds);
  report.note(
      fmt::format("Of the {}, {} need the fallback, and {} converge on too few grids to extrapolate. The median takes "
                  "{:.2f} s, and the slowest {:.1f} s.",
                  name, std::ranges::count(attempts, true, &Attempt::fell_back),
                  std::ranges::count(attempts, true, &Attempt::is_unextrapolated), by_time[count / 2].seconds,
                  by_time.back().seconds));
  return attempts;
}

std::vector<Changes> first_of(Changes (*draw)(int), int count, int seed = 0) {
  std::vector<Changes> cases;
  cases.reserve(count);
  for (int n = 0; n < count; ++n) cases.push_back(draw(seed + n));
  return cases;
}

void check_gas_tubes(Report& report) {
  const std::vector<Changes> cases = first_of(draw_gas_tube, report.cases(200, 8));
  std::vector<Changes> turbulent;
  for (std::size_t n = 0; const Attempt& by_auto : require_convergence(report, "gas tubes", cases, 99)) {
    if (by_auto.largest_reynolds > 2300)
      turbulent.emplace_back(cases[n]).push_back({"turbulence.model", "reynolds-stress"});
    ++n;
  }
  require_convergence(report, "turbulent gas tubes with reynolds-stress", turbulent, 95);
}

}  // namespace
}  // namespace robustness

void check_random_cases(Report& report, int count) {
  robustness::require_convergence(report, "tubes of any kind", robustness::first_of(draw_any_tube, count), 99.9);
}

void study_shapes(Report& report) {
  robustness::require_convergence(report, "shapes", robustness::first_of(draw_any_shape, report.cases(300, 10), 4000),
                                  99, true);
}

void study_stepped_shapes(Report& report) {
  robustness::require_convergence(report, "stepped shapes",
                                  robustness::first_of(draw_stepped_shape, report.cases(300, 5), 7000), 98, true);
}

void study_rigs(Report& report) {
  using namespace robustness;
  const std::vector<Attempt> attempts =
      require_convergence(report, "rigs", first_of(draw_rig, report.cases(500, 8), 52'000), 99.5);
  const auto is_direct = [](const Attempt& run) { return run.ending == Ending::converged && !run.fell_back; };
  report.require(
      "per cent of them that converge without the fallback",
      100.0 * static_cast<double>(std::ranges::count_if(attempts, is_direct)) / static_cast<double>(attempts.size()),
      Expected::at_least(95), "at the default settings");
  require_convergence(report, "rigs with fittings", first_of(draw_rig_with_fitting, report.cases(200, 3), 73'000), 99);
  require_convergence(report, "rigs with published closures",
                      first_of(draw_rig_with_published_closure, report.cases(120, 2), 62'000), 98);
}

void study_exits(Report& report) {
  using namespace robustness;
  require_convergence(report, "holes and nozzles", first_of(draw_hole_or_nozzle, report.cases(200, 4), 81'000), 99);
}

void study_robustness(Report& report) {
  using namespace robustness;
  require_convergence(report, "tubes of any kind", first_of(draw_any_tube_or_grid, report.cases(2000, 20), 10'000), 100,
                      true);
  check_gas_tubes(report);
}

}  // namespace microtube
