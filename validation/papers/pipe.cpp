#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "turbulence/catalogue.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

namespace microtube {
namespace smooth_pipe {
namespace {

double developed_friction(const Results& run) { return developed_section(run).f_f; }

/// Shows whether a miss lies with the grid or with the closure.
void check_high_reynolds(Report& report, double Re, double measured) {
  const auto with = [&](const char* closure, int rings) {
    return Request{closure,
                   "exact/pipe.toml",
                   {setting("inlet.reynolds", Re), setting("grid.nr", rings), {"turbulence.model", closure}}};
  };
  const std::vector<Results> runs =
      report.solve({with("lam-bremhorst", 40), with("lam-bremhorst", 160), with("sst", 160)});
  const auto excess = [&](int run) { return 100 * (developed_friction(runs[run]) / measured - 1); };
  report.note(
      fmt::format("At Re {}, lam-bremhorst's f is {:+.1f} % from the measurement on 40 rings and {:+.1f} % on 160; "
                  "sst's is {:+.1f} % on 160.",
                  Re, excess(0), excess(1), excess(2)));
}

// The data's own scatter reaches 10 % below Re 1000, and 4.6 % in turbulent flow, where a closure may add 5 %. Between
// Re 1000 and 3900 they show this rig's transition, which Lam-Bremhorst does not claim to predict. Above Re 30000, past
// the flows of the papers, Lam-Bremhorst misses that band, so those points are reported as comparisons.
void check_friction(Report& report) {
  const auto columns = published_columns("friction_mckeon2004.csv", {"Re", "f_darcy"});
  const Figure::Series measured{"McKeon et al. (2004), measured", Figure::Series::Style::points, columns[0],
                                columns[1]};
  std::vector<std::size_t> chosen;
  std::vector<Request> requests;
  for (std::size_t n = 0; n < measured.x.size(); ++n) {
    const double Re = measured.x[n];
    if (Re < 1000 ? n % 4 != 0 : Re < 3900 || Re > 2e5) continue;
    chosen.push_back(n);
    requests.push_back(
        {fmt::format("Re-{}", Re),
         "exact/pipe.toml",
         {setting("inlet.reynolds", Re), {"turbulence.model", Re < 1000 ? "laminar" : "lam-bremhorst"}}});
  }
  const std::vector<Results> runs = report.solve(requests);
  Figure::Series computed = point_series("laminar and lam-bremhorst");
  for (std::size_t n = 0; n < runs.size(); ++n) {
    const double Re = measured.x[chosen[n]];
    computed.add(Re, developed_friction(runs[n]));
    (report.*(Re < 3e4 ? &Report::require : &Report::compare))(fmt::format("f at Re {}", Re), computed.y.back(),
                                                               Expected::within_percent(measured.y[chosen[n]], 10),
                                                               "McKeon et al., J. Fluid Mech. 511, 41 (2004)");
  }
  check_high_reynolds(report, measured.x[chosen.back()], measured.y[chosen.back()]);
  report.add({"friction", "Friction in a smooth pipe", "$Re$", "$f$", true, true, {measured, computed}});
}

// Eddy-viscosity closures are calibrated at high Re. At Re 5300 their friction may be 10 % out, which alone moves u+ by
// 5 %, and the buffer layer's shape as much again.
void check_profile(Report& report) {
  const Figure::Series simulated =
      simulated_profile("El Khoury et al. (2013), DNS", "elkhoury2013_retau180.csv", "u_plus");
  Figure figure{"profile", "Mean velocity at Re 5300", "$y^+$", "$u^+$", true, false, {simulated}};
  std::vector<Request> requests;
  for (const ClosureInfo& closure : closure_catalogue()) {
    const std::string name(closure.name);
    if (name != "laminar") requests.push_back({name, "exact/pipe.toml", {{"turbulence.model", name}}});
  }
  const std::string source = "El Khoury et al., Flow Turbul. Combust. 91, 475 (2013)";
  for (const Results& run : report.solve(requests)) {
    const Figure::Series& profile =
        figure.series.emplace_back(velocity_in_wall_units(run.solution.checkpoint.closure, run));
    report.require(profile.label + ": f", developed_friction(run), Expected::within_percent(0.037343, 10), source);
    report.require(profile.label + ": largest error in u+, per cent", largest_error(profile, simulated),
                   Expected::at_most(10), source);
  }
  report.add(figure);
}

// OpenFOAM 1912's rhoSimpleFoam, as benchmarks/openfoam.py sets it up, with first-order transport of k and ε on 200
// × 40.
void check_against_openfoam(Report& report) {
  const std::vector<Override> changes{{"turbulence.model", "launder-sharma"}, setting("inlet.length_scale", 0.07)};
  const std::vector<Results> runs =
      report.solve({{"case7", "hong2012/case7.toml", changes}, {"case4", "hong2012/case4.toml", changes}});
  report.require("launder-sharma: Re of Hong's case 7", runs[0].axial.inlet.Re, Expected::within_percent(6735, 3),
                 "OpenFOAM");
  report.require("launder-sharma: Re of Hong's case 4", runs[1].axial.inlet.Re, Expected::within_percent(4405, 3),
                 "OpenFOAM");
}

}  // namespace
}  // namespace smooth_pipe

void study_pipe(Report& report) {
  smooth_pipe::check_friction(report);
  smooth_pipe::check_profile(report);
  smooth_pipe::check_against_openfoam(report);
}

}  // namespace microtube
