#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "validation/exact/studies.hpp"
#include "validation/harness/developed_flow.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/short_tubes.hpp"

namespace microtube {
namespace vacuum {
namespace {

/// An isothermal tube's ṁ = πR³/(vL) ∫ G_P dp down to zero, where G_P is a function of δ = pR/μv, and v = √(2RT).
double integrated_mass_flow(const Results& run, const std::function<double(double)>& conductance) {
  constexpr int intervals = 2000;
  const Case& problem = run.solution.problem();
  const double p = problem.inlet.demand;
  const Properties gas = problem.fluid->at(p / 2, problem.inlet.stagnation_temperature);
  const double R = problem.geometry.diameter / 2;
  const double v = std::sqrt(p / gas.density);
  double sum = 0;
  for (int n = 0; n < intervals; ++n) sum += conductance((n + 0.5) / intervals * p * R / (gas.viscosity * v));
  return std::numbers::pi * R * R * R / (v * problem.geometry.length) * sum * p / intervals;
}

// The table is good to 0.3 %, and the ends of a tube of 10⁴ diameters matter less than that.
void check_kinetic_slip(Report& report) {
  const auto table = published_columns("sharipov_tube_GP.csv", {"delta", "G_P"});
  AxialProfile beyond_poiseuille{{}};
  for (std::size_t n = 0; n < table[0].size(); ++n)
    beyond_poiseuille.points.push_back({table[0][n], table[1][n] - table[0][n] / 4});
  std::vector<Request> requests;
  for (const double p : {0.3, 3.0, 30.0, 100.0, 300.0, 1e3, 3e3, 1e4, 1e5}) {
    requests.push_back({fmt::format("kinetic-{}Pa", p),
                        "vacuum/leak.toml",
                        {{"fluid.name", "nitrogen"},
                         {"wall.slip", "kinetic"},
                         setting("inlet.p_stg", p),
                         setting("outlet.pressure", 0),
                         setting("geometry.length", 0.5)}});
  }
  Figure::Series computed = point_series("kinetic slip");
  Figure::Series published{"Sharipov's table, integrated"};
  for (const Results& run : solve_balanced(report, "kinetic", requests)) {
    const double p = run.summary.number("p_stg");
    const double expected =
        integrated_mass_flow(run, [&](double delta) { return delta / 4 + beyond_poiseuille.at(delta); });
    report.require(fmt::format("mass flow from {:g} Pa, inlet Kn {:.2g}, kg/s", p, run.axial.inlet.Kn),
                   run.summary.number("mass_flow"), Expected::within_percent(expected, 3),
                   "Sharipov and Seleznev (1998)");
    computed.add(p, run.summary.number("mass_flow") / p);
    published.add(p, expected / p);
  }
  report.add({"conductance",
              "Nitrogen through 50 µm × 0.5 m into a vacuum",
              "$p_{stg}$, Pa",
              "$\\dot m / p_{stg}$, kg/(s Pa)",
              true,
              true,
              {computed, published}});
}

// The table is of the BGK model, which with a diffuse wall lies up to 1.5 % below Sharipov's, so its ratios are used.
// The slip length was fitted to the columns for 0.8 and 0.6.
void check_accommodation(Report& report) {
  const auto table =
      published_columns("bgk_tube_accommodation.csv", {"delta", "a_1", "a_0.9", "a_0.8", "a_0.7", "a_0.6"});
  constexpr double pressure_per_delta = 14.7;
  Extremes error;
  for (std::size_t n = 0; n < table[0].size(); ++n) {
    std::vector<Request> requests;
    for (const double accommodation : {1.0, 0.9, 0.8, 0.7, 0.6}) {
      const double p = pressure_per_delta * table[0][n];
      requests.push_back(
          {fmt::format("delta{}-accommodation{}", table[0][n], accommodation),
           "vacuum/short_tube.toml",
           {setting("geometry.length", 10), setting("inlet.p_stg", 1.01 * p), setting("outlet.pressure", 0.99 * p),
            setting("wall.momentum_accommodation", accommodation), setting("grid.nx", 20), setting("grid.nr", 8)}});
    }
    const std::vector<Results> runs = report.solve(requests);
    for (std::size_t k = 1; k < runs.size(); ++k)
      error.add(
          percent_off(runs[k].axial.inlet.mass_flow / runs[0].axial.inlet.mass_flow, table[k + 1][n] / table[1][n]));
  }
  require_all(report, "accommodation 0.9 to 0.6: flow over a diffuse wall's, per cent off", error,
              Expected::within(0, 3), "the BGK model");
}

// The gases depart from the ideal by 0.3 % at most.
void check_capillaries(Report& report) {
  for (const std::string name : {"leak", "hydrogen_column"}) {
    for (const bool slip : {false, true}) {
      const Results run = report.solve(
          {name + (slip ? "-slip" : ""), "vacuum/" + name + ".toml", {{"wall.slip", fmt::format("{}", slip)}}});
      const double maxwell = slip ? 1 / (2 * std::numbers::inv_sqrtpi) : 0;
      report.require(
          fmt::format("{}{}: mass flow, kg/s", name, slip ? " with slip" : ""), run.summary.number("mass_flow"),
          Expected::within_percent(integrated_mass_flow(run, [&](double delta) { return delta / 4 + maxwell; }), 0.5),
          "isothermal Poiseuille flow");
    }
  }
}

}  // namespace
}  // namespace vacuum

void study_vacuum(Report& report) {
  vacuum::check_kinetic_slip(report);
  vacuum::check_accommodation(report);
  vacuum::check_capillaries(report);
  check_short_tubes(report, {setting("grid.nx", 50), setting("grid.nr", 20)}, 0, 10, 10);
}

}  // namespace microtube
