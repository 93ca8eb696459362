#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "post/fields/cell_fields.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

// The Reynolds-stress closure, with its published constants, against El Khoury et al. (2013).
namespace microtube {
namespace stresses {
namespace {

const Override closure{"turbulence.model", "reynolds-stress"};

auto field_of(const Results& run, std::string_view name) {
  const std::vector<CellField> fields = cell_fields(run.solution);
  const auto value = std::ranges::find(fields, name, &CellField::name)->value;
  return [&run, value](int i, int j) { return value(run.solution, i, j); };
}

/// No normal stress is negative, and uv² ≤ uu vv.
void check_realisable(Report& report, const std::string& name, const std::vector<Results>& runs) {
  Extremes normal;
  Extremes correlation;
  for (const Results& run : runs) {
    const auto [uu, vv, ww, uv] =
        std::array{field_of(run, "uu"), field_of(run, "vv"), field_of(run, "ww"), field_of(run, "uv")};
    for (int i = 1; i <= run.solution.mesh.nx(); ++i) {
      for (int j = 1; j <= run.solution.mesh.nr(); ++j) {
        normal.add(std::min({uu(i, j), vv(i, j), ww(i, j)}) / run.solution.k(i, j));
        correlation.add(std::abs(uv(i, j)) / std::sqrt(uu(i, j) * vv(i, j)));
      }
    }
  }
  report.require(name + ": least normal stress over k", normal.low, Expected::at_least(0), "realisability");
  report.require(name + ": greatest |uv| / sqrt(uu vv)", correlation.high, Expected::at_most(1), "realisability");
}

void check_pipe(Report& report, int Re_tau, double Re, double f) {
  const std::string source = "El Khoury et al., Flow Turbul. Combust. 91, 475 (2013)";
  const std::string file = fmt::format("elkhoury2013_retau{}.csv", Re_tau);
  const std::string name = fmt::format("Re_tau {}", Re_tau);
  Request request = developed_pipe(Re, 7, {closure});
  request.keep = true;
  const std::vector<Results> runs = report.solve(std::vector{request});
  const Results& run = runs.front();
  report.require(name + ": f", developed_section(run).f_f, Expected::within_percent(f, 5), source);
  report.require(name + ": largest error in u+, per cent",
                 largest_error(velocity_in_wall_units("", run), simulated_profile("", file, "u_plus")),
                 Expected::at_most(5), source);

  Figure figure{fmt::format("stresses-{}", Re_tau), fmt::format("Reynolds stresses at $Re_\\tau$ {}", Re_tau), "$y^+$",
                "stress / $u_\\tau^2$", true};
  for (const std::string stress : {"uu", "vv", "ww", "uv"}) {
    const Figure::Series simulated = simulated_profile(stress + ", DNS", file, stress + "_plus");
    const Figure::Series computed = in_wall_units(stress, run, 2, field_of(run, stress));
    (report.*(Re_tau == 1000 ? &Report::require : &Report::compare))(
        fmt::format("{}: peak of {}+", name, stress), Extremes::of(computed.y).high,
        Expected::within_percent(Extremes::of(simulated.y).high, 25), source);
    figure.series.insert(figure.series.end(), {simulated, computed});
  }
  report.add(std::move(figure));
  check_realisable(report, name, runs);
}

void check_microtubes(Report& report) {
  std::vector<Request> requests;
  for (int n = 1; n <= 9; ++n)
    requests.push_back({fmt::format("case{}", n), fmt::format("hong2012/case{}.toml", n), {closure}});
  requests.push_back({"choked", "hong2012/case7.toml", {closure, setting("inlet.p_stg", 1e6)}});
  const std::vector<Results> runs = solve_balanced(report, "Table 1, and a choked tube", requests);
  report.require("the last is choked", runs.back().summary.number("choked"), Expected::at_least(1),
                 "a pressure ratio of 10");
  check_realisable(report, "Table 1, and a choked tube", runs);
  check_realisable(report, "an annulus",
                   report.solve(std::vector{Request{"annulus", "ugurlubilek/annulus.toml", {closure}}}));
}

}  // namespace
}  // namespace stresses

void study_stresses(Report& report) {
  stresses::check_pipe(report, 180, 5300, 0.037343);
  stresses::check_pipe(report, 1000, 37700, 0.022471);
  stresses::check_microtubes(report);
}

}  // namespace microtube
