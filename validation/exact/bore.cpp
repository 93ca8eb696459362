#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "post/field_values.hpp"
#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/fits.hpp"
#include "validation/harness/shapes.hpp"

// A bore that varies, where the flow is slow enough for exact solutions.
namespace microtube {
namespace bore {
namespace {

using std::numbers::pi;
constexpr const char* taper = "bore/taper.toml";
constexpr double viscosity = 1e-3;
constexpr double density = 1000;

/// ∫ dx / D⁴, by the midpoint rule on far more points than any profile has.
double resistance(const Geometry& tube) {
  constexpr int points = 200'000;
  double sum = 0;
  for (int n = 0; n < points; ++n) sum += std::pow(tube.at(tube.length * (n + 0.5) / points).diameter, -4);
  return sum * tube.length / points;
}

std::vector<std::pair<std::string, std::vector<Override>>> slender_shapes() {
  std::mt19937_64 engine(1);
  const auto scatter = [&] { return 0.02 * (std::ldexp(static_cast<double>(engine() >> 11), -53) - 0.5); };
  return {{"narrowing", {}},
          {"widening", {setting("geometry.inlet_diameter", 80e-6), setting("geometry.outlet_diameter", 240e-6)}},
          {"pinched", with_bore({{0, 200e-6}, {0.19, 200e-6}, {0.2, 50e-6}, {0.21, 200e-6}, {0.4, 200e-6}})},
          {"measured", with_bore(sampled_bore(
                           0.4, 4000, [&](double x) { return 150e-6 * (1 + 0.2 * std::sin(50 * x) + scatter()); }))}};
}

// Inertia is what theory leaves out. Re D/L is below 0.01 in all of these, and below 0.001 in the gas.
void check_lubrication(Report& report) {
  const std::vector<Override> gas{{"fluid.name", "ideal"},
                                  setting("fluid.gas_constant", 287),
                                  setting("fluid.gamma", 1.4),
                                  setting("fluid.viscosity", 1.8e-5),
                                  setting("fluid.conductivity", 0.026),
                                  setting("inlet.p_stg", 30e3),
                                  setting("outlet.pressure", 10e3),
                                  setting("geometry.diameter_scale", 0.25)};
  std::vector<Request> requests;
  for (const auto& [name, shape] : slender_shapes()) {
    requests.push_back({name + "-liquid", taper, shape, name == "pinched"});
    requests.push_back({name + "-gas", taper, joined(shape, gas)});
  }
  for (std::size_t n = 0; const Results& run : solve_balanced(report, "slender bores", requests)) {
    const Case& problem = run.solution.problem();
    const double high = problem.inlet.demand;
    const double low = problem.back_pressure;
    const double exact = problem.fluid->is_gas() ? (high * high - low * low) / (256 * 1.8e-5 * 287 * 300)
                                                 : density * (high - low) / (128 * viscosity);
    report.require(requests[n++].name + ": mass flow", run.summary.number("mass_flow"),
                   Expected::within_percent(pi * exact / resistance(problem.geometry), 0.3), "lubrication theory");
  }
}

/// Creeping flow along the rays of a cone.
struct ConeFlow {
  double half_angle, apex, volume_flow;  ///< The flow is negative towards the apex.

  double factor() const { return (1 + 2 * std::cos(half_angle)) * std::pow(1 - std::cos(half_angle), 2); }
  double speed(double x, double r) const {
    const double s = std::hypot(x - apex, r);
    return 3 * volume_flow * (std::pow((x - apex) / s, 2) - std::pow(std::cos(half_angle), 2)) /
           (2 * pi * s * s * factor());
  }
  double pressure(double x, double r) const {
    const double s = std::hypot(x - apex, r);
    return viscosity * volume_flow * (3 * std::pow((x - apex) / s, 2) - 1) / (pi * s * s * s * factor());
  }
};

// From 2.5 to 6 times the least diameter, of 16, so that neither end is felt. Each error is relative to the exact value
// on the axis there. The pressure's level is that of the widest of those sections.
void check_cone(Report& report, bool widens) {
  constexpr double narrow = 1e-3;
  constexpr double wide = 16e-3;
  const double angle = 25 * pi / 180;
  const double length = (wide - narrow) / 2 / std::tan(angle);
  const std::string name = widens ? "widening-cone" : "narrowing-cone";
  const Results run = report.solve({name,
                                    taper,
                                    {setting("geometry.inlet_diameter", widens ? narrow : wide),
                                     setting("geometry.outlet_diameter", widens ? wide : narrow),
                                     setting("geometry.length", length), setting("inlet.mass_flow", 1e-9)},
                                    true});
  const double beyond = narrow / 2 / std::tan(angle);
  const ConeFlow cone{angle, widens ? -beyond : length + beyond, widens ? 1e-12 : -1e-12};
  const std::vector<CellField> fields = cell_fields(run.solution);
  const auto field = [&](std::string_view wanted) {
    return field_values(run, *std::ranges::find(fields, wanted, &CellField::name));
  };
  const std::vector<double> u = field("u");
  const std::vector<double> v = field("v");
  const std::vector<double> p = field("p");
  const std::vector<double> r = field("radius");

  const std::size_t rings = u.size() / run.axial.cells.size();
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < run.axial.cells.size(); ++i) {
    if (const double ratio = run.axial.cells[i].diameter / narrow; ratio > 2.5 && ratio < 6) columns.push_back(i);
  }
  const std::size_t widest = widens ? columns.back() : columns.front();
  const double level = p[widest * rings] - cone.pressure(run.axial.cells[widest].x, r[widest * rings]);
  Extremes velocity_error;
  Extremes pressure_error;
  for (const std::size_t i : columns) {
    const double x = run.axial.cells[i].x;
    for (std::size_t n = i * rings; n < (i + 1) * rings; ++n) {
      const double per_distance = cone.speed(x, r[n]) / std::hypot(x - cone.apex, r[n]);
      velocity_error.add(100 * std::hypot(u[n] - per_distance * (x - cone.apex), v[n] - per_distance * r[n]) /
                         std::abs(cone.speed(x, 0)));
      pressure_error.add(100 * std::abs((p[n] - level - cone.pressure(x, r[n])) / cone.pressure(x, 0)));
    }
  }
  constexpr const char* source = "creeping flow in a cone of 25°";
  report.require(name + ": largest error of the velocity, per cent", velocity_error.high, Expected::at_most(1), source);
  report.require(name + ": largest error of the pressure, per cent", pressure_error.high, Expected::at_most(1), source);
}

// A slow flow tells only ∫dx/D⁴. A choked one tells the outlet's diameter, and the wall's temperature there helps.
void check_fit(Report& report) {
  const std::vector<Override> tube{{"fluid.name", "ideal"},        setting("geometry.length", 0.01),
                                   setting("wall.heat_flux", 5e3), setting("grid.nx", 40),
                                   setting("grid.nr", 16),         {"turbulence.model", "laminar"}};
  FitData data;
  for (const double p : {130e3, 200e3, 300e3}) {
    const std::vector<Override> conditions{setting("inlet.p_stg", p)};
    const Results run = report.solve({fmt::format("fit{}", p), taper, joined(tube, conditions)});
    const double flow = run.summary.number("mass_flow");
    data.rows.push_back(
        {.conditions = conditions,
         .measurements = {{"mass_flow", flow, 0.002 * flow}, {"T_wall_mid", run.summary.number("T_wall_mid"), 0.05}}});
  }
  const std::vector start{setting("geometry.inlet_diameter", 150e-6), setting("geometry.outlet_diameter", 150e-6)};
  const Fit fit = report_fit(report, "a taper, from a straight start", open_shipped_case(taper, joined(tube, start)),
                             data, {"geometry.inlet_diameter", "geometry.outlet_diameter"});
  for (std::size_t n = 0; const double truth : {200e-6, 100e-6}) {
    report.require(fmt::format("fitted {} diameter", n == 0 ? "inlet" : "outlet"), fit.parameters[n].value,
                   Expected::within_percent(truth, 0.5), "the taper that made the data");
    ++n;
  }
}

}  // namespace
}  // namespace bore

void study_bore(Report& report) {
  bore::check_lubrication(report);
  for (const bool widens : {true, false}) bore::check_cone(report, widens);
  bore::check_fit(report);
}

}  // namespace microtube
