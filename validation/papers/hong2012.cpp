#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "post/correlations/correlations.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/papers/studies.hpp"

// Hong, Asako, Matsushita and Ueno, J. Phys.: Conf. Ser. 362, 012022 (2012).
namespace microtube {
namespace hong2012 {
namespace {

struct PublishedRow {
  double Re, Ma_in, Ma_out;
};

constexpr std::array<PublishedRow, 9> table_1{{{4497, 0.070, 0.075},
                                               {2947, 0.228, 0.660},
                                               {3575, 0.238, 0.778},
                                               {4208, 0.246, 0.889},
                                               {3770, 0.218, 0.446},
                                               {5180, 0.242, 0.591},
                                               {6541, 0.255, 0.725},
                                               {7862, 0.264, 0.846},
                                               {9143, 0.269, 0.951}}};
constexpr int cases = table_1.size();
constexpr std::array heat_fluxes{1e4, 1e3, 1e2};

/// The 27 runs, by case from 1 and by heat flux.
class Runs {
 public:
  explicit Runs(Report& report) {
    std::vector<Request> requests;
    for (const double q : heat_fluxes) {
      for (int n = 1; n <= cases; ++n) {
        const std::string name = q == heat_fluxes[0] ? fmt::format("case{}", n) : fmt::format("case{}-q{}", n, q);
        requests.push_back({name, fmt::format("hong2012/case{}.toml", n), {setting("wall.heat_flux", q)}, true});
      }
    }
    all_ = report.solve(requests);
  }

  const Results& operator()(int n, int flux = 0) const { return all_[flux * cases + n - 1]; }
  const std::vector<Results>& all() const { return all_; }

 private:
  std::vector<Results> all_;
};

double length(const Results& run) { return run.solution.problem().geometry.length; }

// The paper states neither its wall condition for ε nor its inlet intensity, and gives three digits. Case 1 turns on a
// pressure difference of 3 %, and the exit of case 9 is so near sonic that Ma changes steeply there.
void check_table_1(Report& report, const Runs& runs) {
  for (int n = 1; n <= cases; ++n) {
    const PublishedRow& row = table_1[n - 1];
    const Summary& summary = runs(n).summary;
    report.require(fmt::format("case {} Re", n), summary.number("Re"),
                   Expected::within_percent(row.Re, n == 1 ? 2.5 : 1.5), "Table 1");
    report.require(fmt::format("case {} Ma_in", n), summary.number("Ma_in"), Expected::within(row.Ma_in, 0.004),
                   "Table 1");
    report.require(fmt::format("case {} Ma_out", n), summary.number("Ma_out"),
                   Expected::within(row.Ma_out, n == 9 ? 0.04 : 0.02), "Table 1");
  }
}

void check_conservation(Report& report, const Runs& runs) {
  for (const char* name : {"residual", "mass_imbalance", "energy_imbalance"}) {
    Extremes spread;
    for (const Results& run : runs.all()) spread.add(run.summary.number(name));
    report.require(fmt::format("largest {} of the 27 runs", name), spread.high, Expected::at_most(1e-8),
                   "conservation");
  }
}

void check_friction_against_blasius(Report& report, const Runs& runs) {
  Extremes middle;
  for (const Results& run : runs.all())
    middle.add(run.summary.number("f_f_mid") / correlation("blasius")({.reynolds = run.summary.number("Re")}));
  const std::string source =
      "conclusion 1: f_f is almost Blasius's; low-Reynolds k-epsilon models lie a few per cent above";
  report.require("lowest f_f / Blasius at mid-length", middle.low, Expected::between(1, 1.1), source);
  report.require("highest f_f / Blasius at mid-length", middle.high, Expected::between(1, 1.1), source);
}

/// f_d/f_f where a run passes this Mach number, beyond its entrance; undefined if it does not.
double friction_ratio_at(const Results& run, double mach) {
  const std::vector<Section>& cells = run.axial.cells;
  const auto after = std::ranges::lower_bound(cells, mach, {}, &Section::Ma);
  if (after == cells.end() || after->x < length(run) / 5) return undefined;
  const Section& before = *std::prev(after);
  return std::lerp(before.f_d / before.f_f, after->f_d / after->f_f, (mach - before.Ma) / (after->Ma - before.Ma));
}

// The paper shows this on a logarithmic chart, so a spread of 5 % counts as agreement. In one dimension the ratio is (1
// + (γ-1) Ma²) / (1 - Ma²) without heating.
void check_friction_ratio(Report& report, const Runs& runs) {
  constexpr double gamma = 1.399;
  for (const double mach : {0.3, 0.4, 0.5, 0.6, 0.7}) {
    Extremes ratio;
    for (const Results& run : runs.all()) {
      if (const double value = friction_ratio_at(run, mach); std::isfinite(value)) ratio.add(value);
    }
    const double fanno = (1 + (gamma - 1) * mach * mach) / (1 - mach * mach);
    report.compare(fmt::format("spread of f_d/f_f at Ma {}, per cent", mach), 100 * (ratio.high / ratio.low - 1),
                   Expected::between(0, 5), "section 3.2: f_d/f_f depends on Ma alone");
    report.note(fmt::format("At Ma {}, f_d/f_f is {:.3f} to {:.3f} over all Re and heat fluxes; Fanno flow has {:.3f}.",
                            mach, ratio.low, ratio.high, fanno));
  }
}

/// Case 1 against a liquid with the same Re, Pr and heat flux, and against equation 30.
void check_slow_flow(Report& report, const Runs& runs) {
  const Results& gas = runs(1);
  const Section& inlet = gas.axial.inlet;
  const Results liquid =
      report.solve({"incompressible", "hong2012/incompressible.toml", {setting("inlet.reynolds", inlet.Re)}});
  const auto rise = [](const Results& run, double (*T)(const Section&)) {
    return run.axial.at(0.75 * length(run), T) - run.axial.inlet.T_bulk;
  };
  const auto wall = [](const Section& s) { return s.bore.temperature; };
  const auto bulk = [](const Section& s) { return s.T_bulk; };

  // The gas warms by 7 %, which changes its density and so its turbulence by a few per cent of T_wall - T_bulk.
  const std::string source = "conclusion 2: slow flow heats as an incompressible one does";
  report.require("case 1 T_bulk - T_in at 3/4 length, K", rise(gas, bulk),
                 Expected::within_percent(rise(liquid, bulk), 2), source);
  report.require("case 1 T_wall - T_in at 3/4 length, K", rise(gas, wall),
                 Expected::within_percent(rise(liquid, wall), 2), source);
  const double by_equation_30 = rise(gas, [](const Section& s) { return s.T_wall_incompressible; });
  report.compare("case 1 T_wall - T_in against equation 30, K", rise(gas, wall),
                 Expected::within_percent(by_equation_30, 5), source);
}

void check_zeta(Report& report, const Runs& runs) {
  const auto zeta = [&](int n, int flux = 0) { return runs(n, flux).summary.number("zeta_total_out"); };
  const auto mach = [&](int n) { return runs(n).summary.number("Ma_out"); };
  const std::string source = "section 3.4 and Figure 9, with zeta_total";
  report.compare("zeta falls as Ma_out rises: case 9 less case 5", zeta(9) - zeta(5), Expected::at_most(0), source);
  report.compare("zeta falls as Ma_out rises: case 4 less case 2", zeta(4) - zeta(2), Expected::at_most(0), source);
  const double wide = std::lerp(zeta(7), zeta(8), (mach(3) - mach(7)) / (mach(8) - mach(7)));
  report.compare("zeta is the same at 200 and 400 um (case 3's Ma_out)", zeta(3), Expected::within_percent(wide, 10),
                 source);

  Extremes all;
  double worst_prediction = 0;
  for (int flux = 0; flux < std::ssize(heat_fluxes); ++flux) {
    for (int n = 2; n <= cases; ++n) all.add(zeta(n, flux));
  }
  const double typical = (all.low + all.high) / 2;
  for (int flux = 0; flux < std::ssize(heat_fluxes); ++flux) {
    for (int n = 2; n <= cases; ++n)
      worst_prediction =
          std::max(worst_prediction, std::abs(zeta(n, flux) - typical) * runs(n, flux).summary.number("T_dynamic_out"));
  }
  report.note(fmt::format(
      "In the 24 fast runs zeta_total at the outlet is {:.3f} to {:.3f}. Equation 34 with zeta = {:.3f} gives "
      "the wall temperature there within {:.1f} K.",
      all.low, all.high, typical, worst_prediction));
  const auto from_inlet = [&](int n) { return runs(n).summary.number("zeta_out"); };
  report.note(
      fmt::format("At 400 um, zeta_total goes from {:.3f} at Ma_out {:.2f} to {:.3f} at {:.2f}. With the inlet's "
                  "static temperature "
                  "as T_in in equations 27 and 28, zeta rises instead, from {:.3f} to {:.3f}.",
                  zeta(5), mach(5), zeta(9), mach(9), from_inlet(5), from_inlet(9)));
}

}  // namespace
}  // namespace hong2012

void study_hong2012(Report& report) {
  const hong2012::Runs runs(report);
  hong2012::check_table_1(report, runs);
  hong2012::check_conservation(report, runs);
  hong2012::check_friction_against_blasius(report, runs);
  hong2012::check_friction_ratio(report, runs);
  hong2012::check_slow_flow(report, runs);
  hong2012::check_zeta(report, runs);
}

}  // namespace microtube
