#include <fmt/format.h>

#include <cmath>

#include "validation/harness/evidence.hpp"
#include "validation/harness/shapes.hpp"
#include "validation/harness/short_tubes.hpp"
#include "validation/papers/studies.hpp"

// The losses of mouths and of sudden expansions in fast flow.
namespace microtube {
namespace mouths {
namespace {

/// The developed flow's pressure, from the line through two places, at a third.
double developed_pressure(const Results& run, double first, double second, double x) {
  const auto p = [&](double at) { return run.axial.at(at, [](const Section& s) { return s.p; }); };
  return std::lerp(p(first), p(second), (x - first) / (second - first));
}

void check_expansions(Report& report) {
  constexpr double d = 5e-3;
  constexpr double step = 60 * d;
  std::vector<Request> requests;
  for (const double ratio : {2, 3}) {
    requests.push_back({fmt::format("expansion-1-to-{}", ratio), "steps/expansion.toml",
                        joined(with_bore(in_series({{d, step}, {ratio * d, 80 * ratio * d}})),
                               {setting("inlet.reynolds", 5e4), {"inlet.profile", "uniform"}}),
                        ratio == 2});
  }
  for (const Results& run : solve_balanced(report, "expansions", requests)) {
    const double D = run.axial.outlet.diameter;
    const double area_ratio = d * d / (D * D);
    const double rise =
        developed_pressure(run, step + 55 * D, step + 75 * D, step) - developed_pressure(run, 40 * d, 55 * d, step);
    const double head = run.axial.inlet.density * std::pow(run.axial.inlet.velocity, 2) / 2;
    report.require(fmt::format("turbulent 1:{:.0f} expansion: loss in velocity heads", D / d),
                   1 - area_ratio * area_ratio - rise / head, Expected::within_percent(std::pow(1 - area_ratio, 2), 10),
                   "Borda and Carnot");
    report.note(fmt::format("It reattaches {:.1f} heights behind the step.",
                            (run.summary.number("x_reattachment") - step) / ((D - d) / 2)));
  }
}

void check_entrance_losses(Report& report) {
  const std::vector<Results> runs =
      solve_balanced(report, "mouths",
                     {{"sharp", "steps/mouth.toml", {}, true},
                      {"rounded", "steps/mouth.toml", {setting("inlet.mouth", 0.25e-3)}, true}});
  report.require("loss of a sharp mouth at Re 30000", runs[0].summary.number("entrance_loss"),
                 Expected::between(0.4, 0.6), "handbooks");
  report.require("with an edge of a quarter diameter", runs[1].summary.number("entrance_loss"),
                 Expected::between(0, 0.1), "handbooks");
}

void compare_hong2022(Report& report) {
  using R = Readings;
  const std::vector<R> rows =
      published_runs("cases/rigs/hong2022.csv", {&R::p_stg, &R::mass_flow, &R::T_in, &R::T_wall});
  std::vector<Request> requests;
  requests.reserve(rows.size());
  for (const R& row : rows) {
    requests.push_back({fmt::format("hong2022-{}kPa", row.p_stg.value() / 1e3),
                        "hong2022/isothermal.toml",
                        {{"inlet.mouth", "sharp"},
                         setting("inlet.p_stg", row.p_stg.value()),
                         setting("inlet.T_stg", row.T_in.value()),
                         setting("wall.temperature", row.T_wall.value())}});
  }
  Extremes error;
  Extremes loss;
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    error.add(percent_off(run.summary.number("mass_flow"), rows[n++].mass_flow.value()));
    loss.add(run.summary.number("entrance_loss"));
  }
  compare_all(report, "mass flow with a sharp mouth, per cent off", error, Expected::within(0, 5),
              "Hong et al. (2022), Table 6");
  report.note(fmt::format("That mouth loses {} velocity heads.", loss.text(2)));
}

}  // namespace
}  // namespace mouths

void study_mouths(Report& report) {
  mouths::check_expansions(report);
  mouths::check_entrance_losses(report);
  check_short_tubes(report, {{"inlet.mouth", "sharp"}}, 50, 200, 4, 5);
  if (!report.is_short()) mouths::compare_hong2022(report);
}

}  // namespace microtube
