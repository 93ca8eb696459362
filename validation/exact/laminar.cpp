#include <fmt/format.h>

#include <array>
#include <cmath>

#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"

namespace microtube {
namespace {

struct GraetzSeries {
  double bulk = 0;  ///< (T_bulk - T_wall) / (T_in - T_wall)
  double Nu = 0;
};

/// The first five eigenvalues and constants are Shah and London's (1978), and the rest Sellars, Tribus and Klein's
/// (1956).
GraetzSeries graetz_series(double X_star) {
  constexpr std::array eigenvalues{2.7043644, 6.6790314, 10.6733795, 14.6710785, 18.6698719};
  constexpr std::array constants{0.74877456, 0.54382796, 0.46286106, 0.41541845, 0.38291919};
  double flux = 0;
  double bulk = 0;
  for (std::size_t n = 0; n < 200; ++n) {
    const double lambda = n < eigenvalues.size() ? eigenvalues[n] : 4.0 * n + 8.0 / 3;
    const double term =
        (n < constants.size() ? constants[n] : 1.01276 / std::cbrt(lambda)) * std::exp(-2 * lambda * lambda * X_star);
    flux += term;
    bulk += term / (lambda * lambda);
  }
  return {8 * bulk, flux / (2 * bulk)};
}

}  // namespace

// The scheme is exact for Poiseuille's profile. What remains is the gas's 0.01 % expansion, and for Nu an error of
// order 1/nr², near 0.1 %.
void study_laminar(Report& report) {
  const std::vector<Results> runs = report.solve(
      {{"heat-flux", "exact/laminar.toml", {}, true},
       {"wall-temperature", "exact/laminar.toml", {setting("wall.temperature", 301), setting("geometry.length", 0.1)}},
       {"eight-rings", "exact/laminar.toml", {setting("grid.nr", 8)}}});
  const auto wall_friction = [](const Section& s) { return s.f_f * s.Re; };
  const auto pressure_friction = [](const Section& s) { return s.f_d * s.Re; };
  const auto nusselt = [](const Section& s) { return s.bore.Nu; };
  const std::string source = "exact; Shah and London (1978)";
  report.require("f_f Re", value_at(runs[0], 0.8, wall_friction), Expected::within_percent(64, 0.3), source);
  report.require("f_d Re", value_at(runs[0], 0.8, pressure_friction), Expected::within_percent(64, 0.3), source);
  report.require("f_d Re on 8 rings", value_at(runs[2], 0.8, pressure_friction), Expected::within_percent(64, 0.3),
                 source);
  report.require("Nu at constant heat flux", value_at(runs[0], 0.8, nusselt), Expected::within_percent(48.0 / 11, 0.5),
                 source);
  report.require("Nu at constant wall temperature", value_at(runs[1], 0.8, nusselt),
                 Expected::within_percent(3.657, 0.5), source);
}

// At X* = 0.001 the thermal layer holds some fifteen rings, and the cells have grown by 14 % each from the singular
// corner. Second order then promises about 1 %.
void study_graetz(Report& report) {
  const Results run = report.solve({"graetz", "exact/graetz.toml", {}, true});
  const double per_X_star = run.axial.outlet.x / run.axial.outlet.X_star;
  const std::string source = "Graetz's series; Shah and London (1978)";
  for (const double X_star : {0.001, 0.003, 0.01, 0.03, 0.09}) {
    const GraetzSeries exact = graetz_series(X_star);
    const double x = X_star * per_X_star;
    report.require(fmt::format("Nu at X* = {}", X_star), run.axial.at(x, [](const Section& s) { return s.bore.Nu; }),
                   Expected::within_percent(exact.Nu, 1), source);
    report.require(fmt::format("bulk warming at X* = {}, K", X_star),
                   run.axial.at(x, [](const Section& s) { return s.T_bulk; }) - 300,
                   Expected::within_percent(10 * (1 - exact.bulk), 1), source);
  }

  Figure::Series computed{"microtube", Figure::Series::Style::line};
  Figure::Series series{"Graetz's series", Figure::Series::Style::dashed};
  for (const Section& s : run.axial.cells) {
    if (s.X_star < 1e-4) continue;
    computed.add(s.X_star, s.bore.Nu);
    series.add(s.X_star, graetz_series(s.X_star).Nu);
  }
  report.add(
      {"graetz", "Thermal entrance at constant wall temperature", "$X^*$", "$Nu$", true, false, {computed, series}});
}

}  // namespace microtube
