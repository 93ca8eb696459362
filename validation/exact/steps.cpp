#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/shapes.hpp"

// Laminar flow over steps, through a mouth, and behind a stenosis.
namespace microtube {
namespace steps {
namespace {

using std::numbers::pi;
constexpr const char* expansion = "steps/expansion.toml";
constexpr double viscosity = 1e-3;
constexpr double density = 1000;

// The steps themselves are worth a few diameters, which is below 0.05 % in both chains.
void check_chains(Report& report) {
  const std::vector<std::pair<std::string, std::vector<Capillary>>> chains{
      {"three", {{100e-6, 1}, {200e-6, 2}, {50e-6, 0.5}}},
      {"thousandfold", {{250e-6, 30}, {25e-6, 0.03}, {150e-6, 2}}}};
  const std::vector<Override> gas{{"fluid.name", "ideal"},
                                  setting("fluid.gas_constant", 287),
                                  setting("fluid.gamma", 1.4),
                                  setting("fluid.viscosity", 1.8e-5),
                                  setting("fluid.conductivity", 0.026)};
  for (const auto& [name, chain] : chains) {
    const std::vector<Override> tube =
        joined(with_bore(in_series(chain)), {setting("inlet.p_stg", 2e5), setting("outlet.pressure", 1e5)});
    double resistance = 0;
    for (const auto& [diameter, length] : chain) resistance += 128 * length / (pi * std::pow(diameter, 4));
    const std::vector<Results> runs = solve_balanced(
        report, name, {{name + "-liquid", expansion, tube}, {name + "-gas", expansion, joined(tube, gas)}});
    report.require(name + " capillaries, liquid: mass flow", runs[0].summary.number("mass_flow"),
                   Expected::within_percent(density * 1e5 / (viscosity * resistance), 0.3), "Poiseuille flow in each");
    report.require(name + " capillaries, gas: mass flow", runs[1].summary.number("mass_flow"),
                   Expected::within_percent((4e10 - 1e10) / (2 * 287 * 300 * 1.8e-5 * resistance), 0.3),
                   "Poiseuille flow in each");
  }
}

// A tube of one diameter, so that the mouth is a quarter of the whole. The outlet's plane adds nothing.
void check_creeping_mouth(Report& report) {
  constexpr double radius = 0.5e-3;
  constexpr double flow = 1e-9;
  const std::vector<Override> tube{setting("geometry.length", 2 * radius),
                                   setting("inlet.mass_flow", flow),
                                   setting("outlet.pressure", 1e5),
                                   {"outlet.reservoir", "false"}};
  std::vector<Request> requests{{"creeping-mouth", "steps/mouth.toml", tube, true}};
  for (const int nr : {10, 20, 40})
    requests.push_back({fmt::format("creeping-mouth-{}", nr), "steps/mouth.toml",
                        joined(tube, {setting("grid.nr", nr), setting("grid.nx", 2 * nr)})});
  std::vector<double> drops;
  for (const Results& run : report.solve(requests))
    drops.push_back((run.summary.number("p_stg") - 1e5) * density * std::pow(radius, 3) / (viscosity * flow));
  constexpr const char* source = "Sampson; Dagan, Weinbaum and Pfeffer (1982)";
  report.require("creeping mouth: pressure drop over mu Q / a^3", drops[0],
                 Expected::within_percent(16 / pi + 1.5, 1.5), source);
  report.require("its change from 20 to 40 rings over that from 10 to 20",
                 std::abs((drops[3] - drops[2]) / (drops[2] - drops[1])), Expected::at_most(0.7), source);
}

void check_expansion(Report& report) {
  std::vector<Request> requests;
  for (const double Re : {50, 100, 200})
    requests.push_back({fmt::format("expansion-Re{}", Re), expansion, {setting("inlet.reynolds", Re)}, Re == 100});
  for (const Results& run : solve_balanced(report, "expansions", requests)) {
    const double Re = run.summary.number("Re");
    report.require(fmt::format("1:2 expansion at Re {:.0f}: reattachment in inlet diameters", Re),
                   run.summary.number("x_reattachment") / 1e-3 - 5, Expected::within_percent(0.044 * Re, 5),
                   "Macagno and Hung (1967), second-hand");
  }
}

// The simulation's reattachment is where the velocity at 0.48 D turns forward, which is a third of a diameter ahead of
// where the wall's shear does.
void check_stenosis(Report& report) {
  constexpr double D = 1e-3;
  const auto wall = [](double x) {
    return std::abs(x - 3 * D) < D ? D * (1 - 0.25 * (1 + std::cos(pi * (x - 3 * D) / D))) : D;
  };
  const Results run =
      report.solve({"stenosis", expansion,
                    joined(with_bore(sampled_bore(19 * D, 1900, wall)), {setting("inlet.reynolds", 500)}), true});
  constexpr const char* source = "Varghese, Frankel and Fischer (2007), second-hand";
  report.require("stenosis: velocity on the axis at the throat over the inlet's mean",
                 run.axial.at(3 * D, [](const Section& s) { return s.u_centre; }) / run.axial.inlet.velocity,
                 Expected::within_percent(4.596, 1), source);
  report.require("stenosis: reattachment in diameters", run.summary.number("x_reattachment") / D - 3,
                 Expected::within_percent(11.025, 5), source);
}

}  // namespace
}  // namespace steps

void study_steps(Report& report) {
  steps::check_chains(report);
  steps::check_creeping_mouth(report);
  steps::check_expansion(report);
  steps::check_stenosis(report);
}

}  // namespace microtube
