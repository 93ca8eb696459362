#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "validation/harness/developed_flow.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/shapes.hpp"
#include "validation/papers/studies.hpp"

// Turbulent separation against measurements, with the default closure and the default grids.
namespace microtube {
namespace separation {
namespace {

// The plate is 0.015 D thick, within the standard's limits for its cylindrical edge. The taps are at D and D/2.
void check_orifice_plates(Report& report) {
  constexpr double D = 0.1;
  constexpr double plate = 30 * D;
  const auto table = published_columns("iso5167_orifice_plate.csv", {"beta", "Re_D", "C_D_and_half_D"});
  std::vector<Request> requests;
  std::vector<std::size_t> rows;
  for (std::size_t n = 0; n < table[0].size(); ++n) {
    const double beta = table[0][n];
    const double Re = table[1][n];
    const bool is_chosen = report.is_short() ? beta == 0.6 && Re == 1e5 : Re == 1e4 || Re == 1e5;
    if (!is_chosen) continue;
    rows.push_back(n);
    requests.push_back({fmt::format("plate-{}-Re{}", beta, Re), "benchmark/orifice-water.toml",
                        joined(with_bore(in_series({{D, plate}, {beta * D, 0.015 * D}, {D, 20 * D}})),
                               {setting("inlet.reynolds", Re), setting("outlet.pressure", 1e7)})});
  }
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const double beta = table[0][rows[n]];
    const auto tap = [&](double x) { return run.axial.at(x, [](const Section& s) { return s.p_wall; }); };
    const double ideal =
        std::numbers::pi / 4 * std::pow(beta * D, 2) *
        std::sqrt(2 * run.axial.inlet.density * (tap(plate - D) - tap(plate + D / 2)) / (1 - std::pow(beta, 4)));
    report.require(fmt::format("C of a plate with β {} at Re {}", beta, table[1][rows[n]]),
                   run.axial.inlet.mass_flow / ideal, Expected::within_percent(table[2][rows[n]], 2.5), "ISO 5167-2");
    ++n;
  }
}

double velocity_at(const Solution& solution, int i, double radius) {
  const double* r = solution.mesh.ring(RingMetric::radius, i);
  const int j = static_cast<int>(std::upper_bound(r + 1, r + solution.mesh.bore(i), radius) - r) - 1;
  return std::lerp(solution.u(i, j), solution.u(i, j + 1), (radius - r[j]) / (r[j + 1] - r[j]));
}

// Szczepura's table (CEGB, 1985; ERCOFTAC case 13) has the velocity at r = 0.4771 D, which turns forward 8.93 step
// heights behind the step. This is read from the output grid's own field.
void check_reattachment(Report& report) {
  const Results run = report.solve({"szczepura", "benchmark/expansion-fast.toml", {}, true});
  const BoreStep step = run.solution.problem().geometry.steps().front();
  double reattachment = undefined;
  const std::vector<Section>& cells = run.axial.cells;
  for (std::size_t n = 1; n < cells.size(); ++n) {
    if (cells[n - 1].x < step.x) continue;
    const double before = velocity_at(run.solution, cells[n - 1].column, 0.4771 * step.after);
    const double after = velocity_at(run.solution, cells[n].column, 0.4771 * step.after);
    if (before < 0 && after >= 0) reattachment = std::lerp(cells[n - 1].x, cells[n].x, before / (before - after));
  }
  report.require("step heights to where the flow near the wall turns forward",
                 (reattachment - step.x) / ((step.after - step.before) / 2), Expected::within_percent(8.93, 20),
                 "Szczepura (1985)");
}

}  // namespace
}  // namespace separation

void study_separation(Report& report) {
  separation::check_orifice_plates(report);
  separation::check_reattachment(report);
}

}  // namespace microtube
