#include <fmt/format.h>

#include <array>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/papers/studies.hpp"

namespace microtube {
namespace roughness {
namespace {

constexpr double diameter = 0.01;

double roughness_plus(const Results& run) {
  const Section& s = developed_section(run);
  return s.Re * std::sqrt(s.f_f / 8) * run.solution.problem().geometry.roughness / diameter;
}

/// Bhatti and Shah (1987), with the run's own friction.
double over_bhatti_shah(const Results& run) {
  const Section& s = developed_section(run);
  const double eighth = s.f_f / 8;
  const double sublayer = 4.5 * std::pow(roughness_plus(run), 0.2) * std::sqrt(s.Pr) - 8.48;
  return s.bore.Nu * (1 + std::sqrt(eighth) * sublayer) / (s.Re * s.Pr * eighth);
}

// Every fourth run, of which every other was fitted.
void check_nikuradse(Report& report) {
  const auto table = published_columns("nikuradse1933_rough.csv", {"R_over_ks", "Re", "f_darcy"});
  Figure figure{"nikuradse", "auto (lines) and Nikuradse's sand-grain pipes", "$Re$", "$f$", true, true};
  for (const double radii : {15.0, 30.6, 60.0, 126.0, 252.0, 507.0}) {
    Figure::Series measured = point_series(fmt::format("$R/k_s$ = {}", radii));
    std::vector<Request> requests;
    for (std::size_t n = 0; n < table[0].size(); n += 4) {
      if (table[0][n] != radii) continue;
      measured.add(table[1][n], table[2][n]);
      requests.push_back(developed_pipe(
          table[1][n], 7, {setting("geometry.roughness", diameter / 2 / radii), setting("grid.nx", 30)}, 100));
    }
    Figure::Series computed{""};
    Extremes error;
    for (const Results& run : report.solve(requests)) {
      computed.add(run.axial.inlet.Re, developed_section(run).f_f);
      error.add(percent_off(computed.y.back(), measured.y[computed.y.size() - 1]));
    }
    require_all(report, fmt::format("auto: f at R/k_s {}, per cent off", radii), error, Expected::within(0, 10),
                "Nikuradse (1933)");
    figure.series.insert(figure.series.end(), {measured, computed});
  }
  report.add(std::move(figure));
}

// The law is one of rough flow: below k_s+ 35 it does not return to the smooth wall's Nu.
void check_heat_transfer(Report& report, const std::string& model) {
  for (const double Pr : {0.7, 3.0, 7.0}) {
    std::vector<Request> requests;
    for (const auto& [relative, Re] :
         {std::pair{0.002, 4e5}, {0.005, 1.5e5}, {0.01, 1e5}, {0.01, 1e6}, {0.04, 2e4}, {0.05, 2e5}}) {
      requests.push_back(developed_pipe(
          Re, Pr,
          {setting("geometry.roughness", relative * diameter), {"turbulence.model", model}, setting("grid.nx", 40)},
          100));
    }
    Extremes ratio;
    for (const Results& run : report.solve(requests)) ratio.add(over_bhatti_shah(run));
    (model == "auto" ? require_all : compare_all)(report, fmt::format("{}: Nu over the law's at Pr {}", model, Pr),
                                                  ratio, Expected::within_percent(1, 15), "Bhatti and Shah (1987)");
  }
}

// Colebrook's equation itself holds to about 10 % for real pipes, and the wall values of SST are a fit to its shift of
// the velocity profile, not to its friction.
void check_sst_friction(Report& report) {
  constexpr std::array reynolds_numbers{5e3, 2e4, 1e5, 1e6};
  Figure moody{"moody", "SST on a rough wall", "$Re$", "$f$", true, true};
  for (const double percent : {0.1, 0.4, 1.0, 2.0, 4.0}) {
    const std::string name = fmt::format("roughness {} %", percent);
    std::vector<Request> requests;
    requests.reserve(reynolds_numbers.size());
    for (const double Re : reynolds_numbers) {
      requests.push_back({fmt::format("rough{}-Re{}", percent, Re),
                          "roughness/pipe.toml",
                          {setting("geometry.roughness", diameter * percent / 100), setting("inlet.reynolds", Re)}});
    }
    const auto colebrook = [&](double Re) {
      return correlation("colebrook")({.reynolds = Re, .relative_roughness = percent / 100});
    };
    Figure::Series computed = point_series(name);
    Extremes error;
    for (const Results& run : solve_balanced(report, name, requests)) {
      const double Re = run.summary.number("Re");
      const double f = value_at(run, 0.85, [](const Section& s) { return s.f_f; });
      report.require(fmt::format("sst: f, {}, Re {:.0f}", name, Re), f, Expected::within_percent(colebrook(Re), 10),
                     "Colebrook");
      computed.add(Re, f);
      error.add(percent_off(f, colebrook(Re)));
    }
    moody.series.insert(moody.series.end(),
                        {computed, law_curve(fmt::format("Colebrook, {} %", percent), 4e3, 1.2e6, colebrook)});
    report.note(fmt::format("At {}, sst's f differs from Colebrook's by {} %.", name, error.text(1)));
  }
  report.add(std::move(moody));
}

}  // namespace
}  // namespace roughness

void study_roughness(Report& report) {
  roughness::check_nikuradse(report);
  roughness::check_heat_transfer(report, "auto");
  roughness::check_sst_friction(report);
  roughness::check_heat_transfer(report, "sst");
}

}  // namespace microtube
