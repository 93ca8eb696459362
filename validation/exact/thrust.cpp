#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/numerics/root.hpp"
#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/shapes.hpp"

// Shocks in nozzles, and thrust, against one-dimensional gas dynamics with γ = 1.4.
namespace microtube {
namespace nozzle_exits {
namespace {

constexpr const char* nozzle = "bore/nozzle.toml";

double area_over_throat(double mach) { return std::pow((1 + 0.2 * mach * mach) / 1.2, 3) / mach; }
double static_over_total(double mach) { return std::pow(1 + 0.2 * mach * mach, -3.5); }
double mach_at(double area_ratio, double low, double high) {
  return find_root([&](double mach) { return area_over_throat(mach) - area_ratio; }, low, high);
}

double total_pressure_kept(double mach) {
  const double squared = mach * mach;
  return std::pow(6 * squared / (squared + 5), 3.5) * std::pow(6 / (7 * squared - 1), 2.5);
}

// The wall slopes by 1°, and slips freely. The back pressure is that which puts the exact shock at Mach 1.8.
void check_normal_shock(Report& report) {
  constexpr double D = 1e-3;
  constexpr double throat = 20 * D;
  constexpr double mach = 1.8;
  constexpr double p_stg = 1e6;
  const auto wall = [](double x) { return D * std::sqrt(1 + 1.25 * std::pow((x - throat) / throat, 2)); };
  const double exit_mach = mach_at(2.25 * total_pressure_kept(mach), 0.01, 1);
  const double back = p_stg * total_pressure_kept(mach) * static_over_total(exit_mach);
  const Results run = report.solve(
      {"normal-shock", nozzle,
       joined(with_bore(sampled_bore(2 * throat, 400, wall)), {setting("inlet.p_stg", p_stg),
                                                               setting("outlet.pressure", back),
                                                               {"wall.slip", "true"},
                                                               setting("wall.momentum_accommodation", 1e-8)}),
       true});
  const Section& exit = run.axial.outlet;
  constexpr const char* source = "Rankine and Hugoniot";
  report.require("loss of total pressure in a normal shock at Mach 1.8",
                 1 - exit.p / static_over_total(exit.Ma) / p_stg,
                 Expected::within_percent(1 - total_pressure_kept(mach), 1), source);
  const auto before = std::ranges::adjacent_find(
      run.axial.cells, [](const Section& a, const Section& b) { return a.Ma > 1.2 && b.Ma <= 1.2; });
  report.require("the area at that shock over the throat's",
                 before == run.axial.cells.end() ? undefined : std::pow(wall(before->x + before->dx / 2) / D, 2),
                 Expected::within_percent(area_over_throat(mach), 2), source);
}

/// The force of the fluid on the bore and on all that lies upstream, less that of the ambient pressure outside. The
/// second part is taken at the first column's centre, since the ideal inlet's corner is singular.
double force_on_walls(const Results& run) {
  const Case& problem = run.solution.problem();
  const Geometry& tube = problem.geometry;
  const Section& first = run.axial.cells.front();
  double force = first.momentum_flow + (first.p - problem.ambient_pressure()) * tube.at(first.x).flow_area();
  for (const Section& s : run.axial.cells) {
    const Span span{std::max(s.x - s.dx / 2, first.x), s.x + s.dx / 2};
    const double widening = tube.at(span.to).flow_area() - tube.at(span.from).flow_area();
    const double shear = s.f_f / 8 * s.density * s.velocity * s.velocity;
    force += (s.p_wall - problem.ambient_pressure()) * widening -
             shear * std::numbers::pi * s.diameter * (span.to - span.from);
  }
  return force;
}

// The ideal cone's flow comes from a source, so that its momentum along the axis is less by (1 + cos α) / 2.
void check_thrust(Report& report) {
  const ConicalNozzle cone{.throat_radius = 0.5e-3, .inlet = 2.5, .converging = 30, .exit = 2.5, .has_tube = true};
  const auto fed_from = [&](std::string name, double p_stg, const char* closure) {
    return Request{std::move(name), nozzle,
                   joined(with_bore(cone.points()), {setting("inlet.p_stg", p_stg), {"turbulence.model", closure}})};
  };
  const std::vector<Results> runs =
      report.solve({fed_from("fast-cone", 5e7, "auto"), fed_from("viscous-cone", 1e4, "laminar")});
  const auto name = [](const Results& run) {
    return fmt::format("thrust at Re {:.2g} over the force on the walls", run.summary.number("Re_throat"));
  };
  const auto ratio = [](const Results& run) { return run.summary.number("thrust") / force_on_walls(run); };
  constexpr const char* source = "Newton's third law";
  report.require(name(runs[0]), ratio(runs[0]), Expected::within_percent(1, 0.1), source);
  // In the viscous nozzle, the ratio tends to 1.001 as the grid is refined. The cause is not known.
  bound_disagreement(report, name(runs[1]), Extremes::of(std::array{ratio(runs[1])}), Expected::within_percent(1, 0.1),
                     Expected::within_percent(1, 0.15), source);
  const double alignment = (1 + std::cos(cone.diverging * std::numbers::pi / 180)) / 2;
  const double area_ratio = cone.exit * cone.exit;
  const double mach = mach_at(area_ratio / alignment, 1, 10);
  report.require("thrust coefficient of the faster one", runs[0].summary.number("thrust_coefficient"),
                 Expected::within_percent(area_ratio * static_over_total(mach) * (1 + 1.4 * mach * mach), 1),
                 "the ideal conical nozzle");
}

// Summerfield's rule puts the separation of a turbulent layer where its pressure has fallen to 0.4 of the ambient one.
void check_separation(Report& report) {
  const Results run = report.solve({"overexpanded", "exits/overexpanded.toml", {}, true});
  const Geometry& tube = run.solution.problem().geometry;
  const double back = run.solution.problem().back_pressure;
  const double mach =
      find_root([&](double m) { return run.axial.stagnation_pressure * static_over_total(m) - 0.4 * back; }, 1, 10);
  const double by_rule = find_root(
      [&](double x) { return tube.at(x).flow_area() / tube.narrowest().flow_area() - area_over_throat(mach); },
      tube.throat(), tube.length);
  const double separation = run.summary.number("x_separation");
  report.require("an over-expanded nozzle separates, at x in mm", 1e3 * separation,
                 Expected::between(1e3 * tube.throat(), 1e3 * tube.length), "between its throat and its exit");
  report.require("its wall's pressure at the exit over the ambient one", run.axial.cells.back().p_wall / back,
                 Expected::within(1, 0.1), "a separated flow is open to the air");
  report.compare("where it separates, behind the throat in mm", 1e3 * (separation - tube.throat()),
                 Expected::within_percent(1e3 * (by_rule - tube.throat()), 20), "Summerfield's rule");
  report.note(fmt::format("Ahead of the separation, the wall's pressure falls to {:.2f} of the ambient one.",
                          std::ranges::min(run.axial.cells, {}, &Section::p_wall).p_wall / back));
}

}  // namespace
}  // namespace nozzle_exits

void study_thrust(Report& report) {
  nozzle_exits::check_normal_shock(report);
  nozzle_exits::check_thrust(report);
  if (!report.is_short()) nozzle_exits::check_separation(report);
}

}  // namespace microtube
