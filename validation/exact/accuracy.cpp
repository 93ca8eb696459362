#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "refinement/measures.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/numerics/threads.hpp"
#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/random_cases.hpp"
#include "validation/harness/random_rigs.hpp"

// Whether a run is as accurate as it says, by default and on request.
namespace microtube {
namespace accuracy {
namespace {

constexpr double request = 0.001;

struct Verdict {
  bool warned = false;
  double error = 0;        ///< The largest true one.
  double over_stated = 0;  ///< The same over the stated one, where it exceeds 0.02 %.
  std::string misses;
};

struct Trial {
  std::string kinds;
  std::optional<std::array<Verdict, 2>> verdicts;  ///< By default and on request; none if the finer grids fail.
  bool has_failed = false;                         ///< The run itself.
};

/// Random tubes of any closure, long enough that the inlet's singular corner leaves them a limit: 30 diameters, or
/// 3000 in creeping flow.
std::vector<std::vector<Override>> draw_cases(int seed, std::size_t count) {
  std::vector<std::vector<Override>> cases;
  for (int n = seed; cases.size() < count; ++n) {
    std::vector<Override> changes = draw_any_tube(n);
    const Case problem = load_shipped_case(random_base, changes).problem;
    const double diameters = problem.geometry.length / problem.geometry.hydraulic_diameter();
    if (diameters > (make_plan(problem).estimate.largest_reynolds < 100 ? 3000 : 30))
      cases.push_back(std::move(changes));
  }
  return cases;
}

std::string kinds_of(const Results& run) {
  const Geometry& tube = run.solution.problem().geometry;
  return run.summary.text("regime") + (run.solution.exit.choked ? " choked" : "") +
         (run.axial.inlet.Pr > 20 ? " viscous" : "") + (tube.is_annulus() ? " annular" : "") +
         (tube.has_solid_wall() ? " conducting" : "");
}

constexpr std::array measures{&Measures::mass_flow,  &Measures::friction,  &Measures::gradient,
                              &Measures::difference, &Measures::heat_rate, &Measures::stagnation_pressure};

void add_weighted(double weight, const Measures& part, Measures& sum) {
  for (const auto member : measures) sum.*member += weight * part.*member;
}

/// The limit of three grids that double, free of errors of first and second order. The finest has 800 x 320 cells, or
/// 800 x 640 with SST, and at least half as many rings again as the run took. Both directions are refined together,
/// because their errors do not add up where the wall's temperature has a singular corner.
std::optional<Measures> far_finer(const Results& run) {
  Case problem = run.solution.problem();
  problem.solver.max_steps = 60;  // The fallback would take minutes on these grids.
  int rings = run.solution.closure().first_order_at_walls ? 640 : 320;
  for (const Solution& other : run.extrapolation.others) rings = std::max(rings, other.size.nr * 3 / 2);
  const GridSize first = sequence_for_accuracy(problem).front();
  GridFamily family(problem);
  Observer nobody;
  Solution latest = run.solution;
  Measures sum;
  for (const auto& [coarsening, weight] : {std::pair{4, 1.0 / 3}, {2, -2.0}, {1, 8.0 / 3}}) {
    GridSize size = scaled_to(problem, first, rings / coarsening);
    size.nx = 800 / coarsening;
    latest = family.solve(size, nobody, &latest.checkpoint);
    if (!latest.converged()) return std::nullopt;
    add_weighted(weight, Measures::of(axial_results(latest)), sum);
  }
  return sum;
}

Verdict judge(const Results& run, const Measures& truth) {
  const GridErrors errors = ErrorScales(run.solution, run.axial).change(truth, Measures::of(run.axial));
  Verdict verdict{.warned = accuracy_shortfall(run.solution, run.axial, run.extrapolation.errors).has_value()};
  for (std::size_t n = 0; n < errors.size(); ++n) {
    const double error = std::abs(errors[n]);
    const double stated = run.summary.number(fmt::format("grid_error_{}", controlled_results[n]));
    verdict.error = std::fmax(verdict.error, error);
    if (error > 2e-4) verdict.over_stated = std::fmax(verdict.over_stated, error / stated);
    if (error > request || (error > 2e-4 && error > 2 * stated)) {
      verdict.misses +=
          fmt::format(" {} is {:.2g} % off, and {:.2g} % is stated.", controlled_results[n], 100 * error, 100 * stated);
    }
  }
  return verdict;
}

Trial try_case(std::vector<Override> changes) {
  try {
    const Results by_default = solve_and_post_process(load_shipped_case(random_base, changes).problem);
    changes.push_back(setting("solver.accuracy", request));
    const Results on_request = solve_and_post_process(load_shipped_case(random_base, changes).problem);
    if (!by_default.solution.converged() || !on_request.solution.converged()) return {.has_failed = true};
    const std::optional<Measures> truth = far_finer(by_default);
    if (!truth) return {};
    return {kinds_of(by_default), std::array{judge(by_default, *truth), judge(on_request, *truth)}};
  } catch (const InputError&) {
    return {};
  }
}

void report_mode(Report& report, const std::vector<std::vector<Override>>& cases, const std::vector<Trial>& trials,
                 std::size_t mode) {
  const char* name = mode == 0 ? "by default" : "on request";
  int judged = 0;
  int within = 0;
  int warned = 0;
  int silent = 0;
  double over_stated = 0;
  for (std::size_t n = 0; n < trials.size(); ++n) {
    const auto& verdicts = trials[n].verdicts;
    judged += trials[n].has_failed ? 1 : 0;
    if (!verdicts) continue;
    const Verdict& verdict = verdicts->at(mode);
    ++judged;
    within += verdict.error <= request ? 1 : 0;
    warned += verdict.warned ? 1 : 0;
    silent += verdict.error > request && !verdict.warned ? 1 : 0;
    over_stated = std::max(over_stated, verdict.over_stated);
    if (!verdict.misses.empty())
      report.note(fmt::format("cases/{}{}, {}:{}", random_base, as_options(cases[n]), name, verdict.misses));
  }
  constexpr const char* source = "far finer grids";
  report.require(fmt::format("{}: per cent of {} cases within 0.1 %", name, judged), 100.0 * within / judged,
                 Expected::at_least(98), source);
  report.require(fmt::format("{}: those outside it that do not warn", name), silent, Expected::at_most(0), source);
  report.require(fmt::format("{}: largest true error over the stated one", name), over_stated, Expected::at_most(2),
                 source);
  report.note(fmt::format("{} runs {} warn that they may miss the accuracy.", warned, name));
}

void check_random_cases(Report& report, int seed, int count) {
  const auto cases = draw_cases(seed, count);
  std::vector<Trial> trials(count);
  for_each_case(count, [&](int n) { trials[n] = try_case(cases[n]); });
  for (const std::size_t mode : {0, 1}) report_mode(report, cases, trials, mode);
  std::string kinds;
  for (const char* kind : {"laminar", "transitional", "turbulent", "choked", "viscous", "annular", "conducting"}) {
    const auto is_of_kind = [&](const Trial& trial) { return trial.kinds.find(kind) != std::string::npos; };
    kinds += fmt::format(", {} {}", std::ranges::count_if(trials, is_of_kind), kind);
  }
  report.note(fmt::format(
      "{} cases have no solution on some far finer grid, and are not judged. Of the rest{}.",
      std::ranges::count_if(trials, [](const Trial& trial) { return !trial.verdicts && !trial.has_failed; }), kinds));
}

// Each point's error is between nothing and the request, so it lies within that of the mean of its neighbours, but for
// the curve's own bend, which steps of 0.5 % make negligible.
void check_sweep(Report& report) {
  const int points = report.cases(40, 6);
  std::vector<Request> requests;
  requests.reserve(points);
  for (int n = 0; n < points; ++n) {
    requests.push_back({fmt::format("sweep{}", n),
                        "hong2012/case7.toml",
                        {{"turbulence.model", "auto"},
                         setting("solver.accuracy", request),
                         setting("inlet.p_stg", 260e3 * std::pow(1.005, n))}});
  }
  const std::vector<Results> runs = report.solve(requests);
  Extremes kink;
  for (const std::string_view name : controlled_results) {
    for (std::size_t n = 1; n + 1 < runs.size(); ++n)
      kink.add(std::abs(percent_off(runs[n].summary.number(name),
                                    (runs[n - 1].summary.number(name) + runs[n + 1].summary.number(name)) / 2)));
  }
  report.require("largest kink in a sweep's curves, per cent", kink.high, Expected::at_most(100 * request),
                 "the request");
}

/// Richardson's value from 36 and 52 rings, or from a pair that is as much finer than the run's last grid.
std::optional<Measures> finer_rig(const Results& run) {
  const Case& problem = run.solution.problem();
  GridFamily family(problem);
  Observer nobody;
  const int coarse_rings = run.solution.size.nr > 24 ? 44 : 36;
  const int fine_rings = run.solution.size.nr > 24 ? 64 : 52;
  const Solution coarse =
      family.refine(scaled_to(problem, problem.grid, coarse_rings), nobody, run.solution.checkpoint);
  const Solution fine = family.refine(scaled_to(problem, problem.grid, fine_rings), nobody, coarse.checkpoint);
  if (!coarse.converged() || !fine.converged()) return std::nullopt;
  const double weight = 1 / (std::pow(1.0 * fine_rings / coarse_rings, 2) - 1);
  Measures sum;
  add_weighted(1 + weight, Measures::of(axial_results(fine)), sum);
  add_weighted(-weight, Measures::of(axial_results(coarse)), sum);
  return sum;
}

struct RigTrial {
  double flow_error = undefined;
  double over_stated = HUGE_VAL;  ///< The largest true error over its stated one. A run that fails has no limit.
};

RigTrial try_rig(const std::vector<Override>& changes) {
  const Results run = solve_and_post_process(load_shipped_case(random_base, changes).problem);
  const std::optional<Measures> truth = run.solution.converged() ? finer_rig(run) : std::nullopt;
  if (!truth || !run.extrapolation.errors) return {};
  const GridErrors errors = ErrorScales(run.solution, run.axial).change(*truth, Measures::of(run.axial));
  constexpr GridErrors huge{1, 1, 1, 1};
  const auto is_judged = find_misses(run.solution, run.axial, huge);
  RigTrial trial{std::abs(errors.front()), 0};
  for (std::size_t n = 0; n < errors.size(); ++n) {
    if (is_judged.at(n))
      trial.over_stated = std::fmax(trial.over_stated, std::abs(errors.at(n)) / run.extrapolation.errors->at(n));
  }
  return trial;
}

void check_rigs(Report& report, std::string_view name, std::vector<Override> (*draw)(int), int seed) {
  const int count = report.cases(60, 1);
  std::vector<RigTrial> trials(count);
  for_each_case(count, [&](int n) { trials[n] = try_rig(draw(seed + n)); });
  int honest = 0;
  for (int n = 0; n < count; ++n) {
    honest += trials[n].over_stated < 2 ? 1 : 0;
    if (trials[n].over_stated < 2) continue;
    report.note(fmt::format("Case {} of the {} (cases/{}{}) has {:.2g} times its stated error.", n, name, random_base,
                            as_options(draw(seed + n)), trials[n].over_stated));
  }
  report.require(fmt::format("per cent of {} {} whose true errors are under twice the stated ones", count, name),
                 100.0 * honest / count, Expected::at_least(95), "finer grids");
  report.note(fmt::format("Of the {}, {} have a mass flow within 0.5 %.", name,
                          std::ranges::count_if(trials, [](const auto& trial) { return trial.flow_error < 0.005; })));
}

}  // namespace
}  // namespace accuracy

void study_rig_accuracy(Report& report) {
  accuracy::check_rigs(report, "rigs", draw_rig, 72'000);
  accuracy::check_rigs(report, "rigs with fittings", draw_rig_with_fitting, 74'000);
}

void study_accuracy(Report& report) {
  accuracy::check_random_cases(report, 130000, report.cases(210, 2));
  accuracy::check_sweep(report);
}

}  // namespace microtube
