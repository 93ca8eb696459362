#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>

#include "refinement/grid_convergence.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/shapes.hpp"
#include "validation/papers/studies.hpp"

// Choked nozzles. The two formulas for Cd are taken from secondary sources.
namespace microtube {
namespace nozzles {
namespace {

constexpr const char* nozzle = "bore/nozzle.toml";
constexpr double gamma = 1.4;
constexpr double throat_radius = 0.5e-3;

/// Kliegel and Levine, AIAA J. 7, 1375 (1969), for an arc of R throat radii.
double inviscid_discharge(double R) {
  const double z = 1 / (1 + R);
  return 1 - (gamma + 1) * z * z *
                 (1.0 / 96 - (8 * gamma - 27) / 2304 * z + (754 * gamma * gamma - 757 * gamma + 3633) / 276480 * z * z);
}

/// Kuluva and Hosack (1971). Re is on the ideal mass flow, and the viscosity at rest.
double laminar_discharge(double R, double Re) {
  return std::pow((R + 0.05) / (R + 0.75), 0.019) *
         (1 - std::pow(R + 0.1, 0.21) * (0.97 + 0.86 * gamma) / std::sqrt(Re));
}

Request at_reynolds(double arc, double Re) {
  const double flux_per_pressure =
      std::sqrt(gamma / (287 * 300)) * std::pow(2 / (gamma + 1), (gamma + 1) / (2 * (gamma - 1)));
  Request request{fmt::format("arc{}-Re{}", arc, Re), nozzle, with_bore(ConicalNozzle{throat_radius, arc}.points())};
  request.changes.push_back(setting("inlet.p_stg", Re * 1.85e-5 / (2 * throat_radius * flux_per_pressure)));
  return request;
}

// At Re 10⁷ the layer on the wall takes 0.08 % of the flow, by the second formula.
void check_inviscid(Report& report) {
  const std::vector arcs = report.is_short() ? std::vector{1.0} : std::vector{0.625, 1.0, 2.0, 4.0};
  std::vector<Request> requests;
  requests.reserve(arcs.size());
  for (const double arc : arcs) requests.push_back(at_reynolds(arc, 1e7));
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    report.require(fmt::format("Cd with an arc of {} radii", arcs[n]), run.summary.number("discharge_coefficient"),
                   Expected::within_percent(inviscid_discharge(arcs[n]), 0.3), "Kliegel and Levine (1969)");
    ++n;
  }
}

void check_viscous(Report& report) {
  const std::vector numbers{300.0, 1e3, 1e4};
  Figure figure{"discharge", "Choked nozzles", "Re", "$C_d$", true};
  for (const double arc : {1.0, 2.0}) {
    std::vector<Request> requests;
    requests.reserve(numbers.size());
    for (const double Re : numbers) requests.push_back(at_reynolds(arc, Re));
    Figure::Series computed = point_series(fmt::format("arc of {} radii", arc));
    for (std::size_t n = 0; const Results& run : report.solve(requests)) {
      const double Re = numbers[n++];
      computed.add(Re, run.summary.number("discharge_coefficient"));
      report.require(fmt::format("Cd with an arc of {} radii at Re {}", arc, Re), computed.y.back(),
                     Expected::within_percent(laminar_discharge(arc, Re), 2), "Kuluva and Hosack (1971)");
    }
    figure.series.push_back(computed);
    figure.series.push_back(
        law_curve("Kuluva and Hosack", 200, 2e4, [arc](double Re) { return laminar_discharge(arc, Re); }));
  }
  report.add(figure);
}

// The arc that leaves the inlet's tube is smaller than the rig's, which the supersonic part does not feel.
void check_wall_pressure(Report& report) {
  constexpr double inch = 0.0254;
  constexpr double p_stg = 500e3;
  const ConicalNozzle shape{.throat_radius = 0.775 * inch,
                            .arc = 2,
                            .inlet = 1.5955 / 0.775,
                            .converging = 42,
                            .exit = 1.85,
                            .has_tube = true};
  Request request{"back1965", nozzle, with_bore(shape.points()), true};
  request.changes.insert(request.changes.end(), {setting("inlet.p_stg", p_stg), {"turbulence.model", "auto"}});
  const Results run = report.solve(request);
  const double throat = run.summary.number("x_throat");
  const auto table = published_columns("back1965_wall_pressure.csv", {"x_from_throat_in", "p_over_pt"});
  Figure::Series measured = point_series("Back, Massier and Gier");
  Extremes error;
  for (std::size_t n = 0; n < table[0].size(); ++n) {
    const double x = throat + inch * table[0][n];
    measured.add(1e3 * x, table[1][n]);
    error.add(run.axial.at(x, [](const Section& s) { return s.p_wall; }) / p_stg - table[1][n]);
  }
  bound_disagreement(report, "p_wall / p_stg less the measured one", error, Expected::within(0, 0.02),
                     Expected::between(-0.02, 0.03), "Back, Massier and Gier (1965)");
  Figure figure{"wall-pressure", "A conical nozzle", "$x$ (mm)", "$p_w / p_{stg}$"};
  figure.series = {profile_along("computed", run, [](const Section& s) { return s.p_wall / p_stg; }), measured};
  report.add(figure);
}

// The order is that of three grids in the ratio 1:2:4. It shows only where the leading error is large, as at this Re of
// 1200. At ten times that, Cd changes by less than 0.01 % from 16 rings on, and errors of either sign are mixed.
void check_steep_convergent(Report& report) {
  const ConicalNozzle shape{.throat_radius = throat_radius, .arc = 1.5, .converging = 60, .has_tube = true};
  std::vector<Request> requests;
  for (const int nr : {report.cases(16, 12), report.cases(32, 24), report.cases(64, 48)}) {
    requests.push_back({fmt::format("steep-{}", nr), nozzle,
                        joined(with_bore(shape.points()),
                               {setting("inlet.p_stg", 1e4), setting("grid.nx", 5 * nr), setting("grid.nr", nr)})});
  }
  std::array<double, 3> values{};
  for (std::size_t n = 0; const Results& run : report.solve(requests))
    values.at(n++) = run.summary.number("discharge_coefficient");
  report.require("order of Cd behind a convergent of 60°", GridConvergence::of(values, 0).order,
                 Expected::within(2, 0.5), "the scheme's order");
}

}  // namespace
}  // namespace nozzles

void study_nozzles(Report& report) {
  nozzles::check_inviscid(report);
  nozzles::check_viscous(report);
  nozzles::check_wall_pressure(report);
  nozzles::check_steep_convergent(report);
}

}  // namespace microtube
