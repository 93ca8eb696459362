#include <fmt/format.h>

#include <array>

#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Uğurlubilek and Uralcan: hot water in a narrow annulus, cooled by boiling. The paper reports ratios alone.
namespace microtube {
namespace ugurlubilek {
namespace {

/// Equations 12, 13 and 18, with the properties of equation 14.
struct Performance {
  FlowConditions flow;
  double f, Nu;
};

Performance performance_of(const Results& run) {
  const Rig rig = rig_of(run.solution.problem());
  Readings readings = plenum_readings(run);
  readings.p_in = run.summary.number("p_in");
  const Reduced friction = reduce(ReductionMethod::friction, rig, readings);
  Performance performance{friction.conditions, friction["f"].value, mean_nusselt(run)};
  const double T_wall = mean_along(run, [](const Section& s) { return s.bore.temperature; });
  performance.flow.prandtl_ratio = performance.flow.prandtl / rig.fluid->at(readings.p_out.value(), T_wall).prandtl();
  return performance;
}

/// Computed values over those of the correlations.
struct Ratios {
  Extremes laminar_f, turbulent_f, laminar_Nu, turbulent_Nu, gnielinski, adams;

  void add(const Performance& run, bool turbulent) {
    const auto law = [&](std::string_view name) { return correlation(name)(run.flow); };
    if (!turbulent) {
      laminar_f.add(run.f / law("laminar-annulus"));
      laminar_Nu.add(run.Nu / law("martin-annulus"));
      return;
    }
    turbulent_f.add(run.f / law("blasius-annulus"));
    turbulent_Nu.add(run.Nu / law("petukhov-roizen"));
    gnielinski.add(run.Nu / law("gnielinski"));
    if (correlation("adams").validity.admits(run.flow)) adams.add(run.Nu / law("adams"));
  }
};

// Without cooling the laminar drop is known: equation 19, and the 0.67 velocity heads of a plane channel's entrance
// (Shah and London). That figure varies by 0.1 with Re and the inlet's shape, which is under 2 % of the drop.
void check_uncooled_friction(Report& report) {
  std::vector<Request> requests;
  for (const double Re : {600, 2000}) {
    requests.push_back({fmt::format("uncooled-Re{}", Re),
                        "ugurlubilek/annulus.toml",
                        {setting("inlet.reynolds", Re), setting("wall.heat_flux", 0)}});
  }
  Extremes ratio;
  for (const Results& run : solve_balanced(report, "uncooled", requests)) {
    const Performance uncooled = performance_of(run);
    const FlowConditions& flow = uncooled.flow;
    ratio.add(uncooled.f / (correlation("laminar-annulus")(flow) + 0.67 * flow.diameter / flow.length));
  }
  require_all(report, "uncooled laminar f over equation 19 with the entrance", ratio, Expected::within_percent(1, 2),
              "Shah and London");
}

// Equation 19 leaves out the entrance and the cold bore's viscosity; the paper's "good agreement" is taken as 20 %.
// Turbulent friction laws hold to 10 %, with as much again for entrance and closure. Laws for Nu hold to 15 % in
// laminar flow and 25 % in turbulent flow this slow. Equations 27-28 and 31 are further apart than that, so only the
// better founded 31 is required.
void judge(Report& report, const Ratios& ratios) {
  compare_all(report, "laminar f over equation 19", ratios.laminar_f, Expected::between(1, 1.2), "Figures 7-9");
  require_all(report, "turbulent f over equation 20", ratios.turbulent_f, Expected::within(1, 0.2), "Rohsenow et al.");
  require_all(report, "laminar Nu over equations 21-26", ratios.laminar_Nu, Expected::within(1, 0.15), "Martin");
  compare_all(report, "turbulent Nu over equations 27-28", ratios.turbulent_Nu, Expected::within(1, 0.25),
              "Petukhov and Roizen");
  require_all(report, "turbulent Nu over equation 31", ratios.gnielinski, Expected::within(1, 0.25), "Gnielinski");
  compare_all(report, "turbulent Nu over equation 30", ratios.adams, Expected::within(1, 0.25), "Adams et al.");

  compare_all(report, "turbulent f ratio against the paper's computed", ratios.turbulent_f,
              Expected::between(1.23, 1.43), "conclusion 4");
  compare_all(report, "turbulent f ratio against the paper's measured", ratios.turbulent_f,
              Expected::between(1.45, 1.69), "conclusion 4");
  compare_all(report, "turbulent Nu ratio against the paper's computed", ratios.turbulent_Nu,
              Expected::between(1.09, 1.36), "conclusion 3");
  compare_all(report, "turbulent Nu ratio against the paper's measured", ratios.turbulent_Nu,
              Expected::between(1.18, 1.36), "conclusion 3");
  compare_all(report, "laminar Nu ratio against the paper's measured", ratios.laminar_Nu,
              Expected::between(1 / 0.9, 1 / 0.77), "Figures 13-15: the correlation is 10 to 23 % lower");
  report.note(fmt::format(
      "Over the correlations, f is {} in laminar and {} in turbulent flow, and Nu is {} and {}. The paper's "
      "Reynolds-stress model has 1.23 to 1.43 for turbulent f, and its measurements 1.45 to 1.69.",
      ratios.laminar_f.text(2), ratios.turbulent_f.text(2), ratios.laminar_Nu.text(2), ratios.turbulent_Nu.text(2)));
}

constexpr std::array gaps{1.0, 0.5, 0.25};

Request request_for(double gap, double Re, const std::string& closure = "auto") {
  return {fmt::format("gap{}-Re{}{}", gap, Re, closure == "auto" ? "" : "-" + closure),
          "ugurlubilek/annulus.toml",
          {setting("geometry.rod_diameter", (18 - 2 * gap) * 1e-3),
           setting("inlet.reynolds", Re),
           {"turbulence.model", closure}},
          Re == 12000 && closure == "auto"};
}

// The paper's computation used a Reynolds-stress closure, so the question is whether that is why its friction is high.
void compare_closures(Report& report) {
  Figure figure{"closures", "Turbulent f over equation 20, in the three gaps", "$Re$", "ratio"};
  for (const ClosureInfo& closure : closure_catalogue()) {
    if (closure.name == Laminar::name) continue;
    const std::string name(closure.name);
    Figure::Series& series = figure.series.emplace_back(point_series(name));
    std::string by_gap;
    for (const double gap : gaps) {
      Ratios ratios;
      for (const Results& run :
           report.solve({request_for(gap, 4000, name), request_for(gap, 8000, name), request_for(gap, 12000, name)})) {
        const Performance performance = performance_of(run);
        ratios.add(performance, true);
        series.add(performance.flow.reynolds, performance.f / correlation("blasius-annulus")(performance.flow));
      }
      by_gap += fmt::format("; at {} mm, f {} and Nu {}", gap, ratios.turbulent_f.text(2), ratios.turbulent_Nu.text(2));
    }
    report.note(fmt::format("Over equations 20 and 27-28, with {}{}.", name, by_gap));
    if (!closure.carries_stresses) continue;
    const Extremes f = Extremes::of(series.y);
    compare_all(report, "reynolds-stress: f ratio against the paper's computed", f, Expected::between(1.23, 1.43),
                "conclusion 4");
    report.note(fmt::format(
        "A Reynolds-stress closure that resolves the wall gives {} of equation 20, so it {} the paper's 1.23 to 1.43.",
        f.text(2), f.high < 1.23 ? "does not explain" : "may explain part of"));
  }
  report.add(std::move(figure));
}

}  // namespace
}  // namespace ugurlubilek

void study_ugurlubilek(Report& report) {
  using namespace ugurlubilek;
  Figure friction{"friction", "Friction in the annuli (Figures 7-9)", "$Re$", "$f$", true, true};
  Figure nusselt{"nusselt", "Mean Nu of the bore (Figures 13-15)", "$Re$", "$Nu$", true, true};
  Ratios ratios;
  FlowConditions last;
  for (const double gap : gaps) {
    const std::string name = fmt::format("gap {} mm", gap);
    std::vector<Request> requests;
    for (const double Re : {600, 1200, 2000, 4000, 8000, 12000}) requests.push_back(request_for(gap, Re));
    Figure::Series f = point_series(name);
    Figure::Series Nu = point_series(name);
    Figure::Series law{name + ", equations 21-28", Figure::Series::Style::dashed};
    for (const Results& run : solve_balanced(report, name, requests)) {
      const Performance performance = performance_of(run);
      const bool turbulent = run.axial.inlet.Re > 2300;
      ratios.add(performance, turbulent);
      last = performance.flow;
      f.add(last.reynolds, performance.f);
      Nu.add(last.reynolds, performance.Nu);
      law.add(last.reynolds, correlation(turbulent ? "petukhov-roizen" : "martin-annulus")(last));
    }
    friction.series.push_back(f);
    nusselt.series.insert(nusselt.series.end(), {Nu, law});
  }
  const auto friction_law = [&](std::string_view name) {
    return [&, name](double Re) { return correlation(name)({.reynolds = Re, .rod_ratio = last.rod_ratio}); };
  };
  friction.series.push_back(law_curve("equation 19", 400, 2300, friction_law("laminar-annulus")));
  friction.series.push_back(law_curve("equation 20", 2300, 12000, friction_law("blasius-annulus")));
  check_uncooled_friction(report);
  judge(report, ratios);
  compare_closures(report);
  report.add(std::move(friction));
  report.add(std::move(nusselt));
}

}  // namespace microtube
