#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/estimate/bulk_flow.hpp"
#include "solver/numerics/root.hpp"

namespace microtube {
namespace {

/// Sets the static state that has the section's total enthalpy at this pressure.
void settle(const BulkFlow& flow, BulkFlow::Point& s, double p) {
  s.p = p;
  for (int iteration = 0; iteration < 20; ++iteration) {
    s.fluid = flow.model.fluid().at_excess(p, s.T);
    s.u = flow.flux(s) / s.fluid.density;
    const double change =
        (s.H - s.fluid.enthalpy - s.u * s.u / 2) / (s.fluid.cp + s.u * s.u * std::abs(s.fluid.expansivity));
    const double T = std::clamp(s.T + change, flow.floor(), flow.ceiling());
    if (std::abs(T - s.T) < 1e-6 * flow.model.datum().temperature && iteration > 0) break;
    s.T = T;
  }
}

void settle_exit(BulkFlow& flow) {
  BulkFlow::Point& exit = flow.points.back();
  exit.T = exit.T_total;
  settle(flow, exit, 0);
  const double limit = flow.model.choking_mach(flow.G);
  for (int iteration = 0; iteration < 30; ++iteration) {
    const double mach = exit.u / (limit * exit.fluid.sound_speed);
    if (mach < 1.0001 && (exit.p == 0 || mach > 0.9999)) break;
    settle(flow, exit, std::max(0.0, (exit.p + flow.model.datum().pressure) * mach - flow.model.datum().pressure));
  }
}

/// The subsonic state with this impulse, by Newton's method from above.
void settle_impulse(const BulkFlow& flow, BulkFlow::Point& s, double impulse, double p) {
  for (int iteration = 0; iteration < 30; ++iteration) {
    settle(flow, s, p);
    const double mach_squared = std::pow(s.u / s.fluid.sound_speed, 2);
    const double slope = std::max(1 - mach_squared, 0.02) / (1 + (s.fluid.cp / s.fluid.cv - 1) * mach_squared);
    const double change = (impulse - p - flow.G * s.u) / slope;
    if (std::abs(change) < 1e-4 * std::abs(p - flow.points.back().p)) break;
    p = std::max(p + change, flow.points.back().p);
  }
}

double knudsen_number(const BulkFlow& flow, const BulkFlow::Point& s) {
  const double absolute = s.p + flow.model.datum().pressure;  // A liquid's trial flow may take it below zero.
  return absolute > 0 ? mean_free_path(s.fluid.viscosity, s.fluid.density, absolute) / s.section.hydraulic_diameter()
                      : 0;
}

double slip_factor(const BulkFlow& flow, double knudsen) {
  const SlipLaw law = flow.model.slip_law();
  const double for_ends =
      knudsen > 1 ? flow.model.molecular_end_factor() : std::lerp(1.0, flow.model.molecular_end_factor(), knudsen);
  return law.coefficient > 0 && knudsen > 0 ? 1 + 8 * for_ends * law.length(knudsen, 1) : 1;
}

/// The pressure rise over interval n from gravity and thermal creep, at the state `s`.
double impulse_gained(const BulkFlow& flow, const BulkFlow::Point& s, std::size_t n) {
  const Case& problem = flow.model.problem();
  const BulkFlow::Point& from = flow.points[n - 1];
  const BulkFlow::Point& to = flow.points[n];
  const double weight = s.fluid.density * problem.geometry.gravity * (to.x - from.x);
  if (problem.wall.thermal_creep == 0 || n == 1) return weight;
  const double knudsen = knudsen_number(flow, s);
  const double warming = (to.wall - from.wall) / (s.T + flow.model.datum().temperature);
  return weight + 32 * flow.model.slip_law().creep_at(knudsen) * warming *
                      std::pow(s.fluid.viscosity / s.section.hydraulic_diameter(), 2) /
                      (s.fluid.density * slip_factor(flow, knudsen));
}

double impulse_lost(const BulkFlow& flow, const BulkFlow::Point& s, std::size_t n) {
  const double Re = flow.reynolds(s, s.fluid);
  const double D = s.section.hydraulic_diameter();
  const double friction = flow.laws.developed_friction(Re) * (flow.points[n].x - flow.points[n - 1].x) / D /
                          slip_factor(flow, knudsen_number(flow, s));
  return (friction + flow.laws.entrance_loss(flow.points[n].x, Re) -
          flow.laws.entrance_loss(flow.points[n - 1].x, Re)) *
         flow.flux(s) * s.u / 2;
}

void settle_sonic(const BulkFlow& flow, BulkFlow::Point& s) {
  const double datum = flow.model.datum().pressure;
  for (int iteration = 0; iteration < 40 && std::abs(s.u / s.fluid.sound_speed - 1) > 1e-5; ++iteration)
    settle(flow, s, (s.p + datum) * s.u / s.fluid.sound_speed - datum);
}

/// The state with p + Gu = `impulse`, on one side of Mach 1. Returns false, and leaves the sonic one, if there is none.
bool settle_branch(const BulkFlow& flow, BulkFlow::Point& s, double G, double impulse, bool supersonic) {
  const double datum = flow.model.datum().pressure;
  const auto excess = [&](double p) {
    settle(flow, s, p);
    return p + G * s.u - impulse;
  };
  const bool gas = flow.model.problem().fluid->is_gas();
  settle(flow, s, supersonic ? s.p : std::max(impulse, gas ? -0.999 * datum : impulse));
  if (!supersonic && (!gas || s.u < 0.15 * s.fluid.sound_speed)) {
    for (int iteration = 0; iteration < 3; ++iteration) excess(impulse - G * s.u);
    return true;
  }
  settle_sonic(flow, s);
  const double sonic = s.p;
  const Sample at_sonic{datum + sonic, excess(sonic)};
  if (at_sonic.value >= 0) return false;
  const double far = supersonic ? 1e-4 * (sonic + datum) - datum : impulse;
  if (const Sample at_far{datum + far, excess(far)}; at_far.value > 0) {
    const auto [low, high] = std::minmax({at_sonic, at_far}, [](Sample a, Sample b) { return a.x < b.x; });
    excess(find_root([&](double p) { return excess(p - datum); }, low, high, 20) - datum);
  }
  return true;
}

/// Finds the state ahead of a step from the state behind it. An expansion obeys the Borda-Carnot momentum balance, and
/// a contraction loses at most half a dynamic pressure. In creeping flow, either has the resistance of one side of
/// Sampson's orifice.
bool cross_step(const BulkFlow& flow, const BulkFlow::Point& after, BulkFlow::Point& before) {
  const bool widens = flow.flux(after) < flow.flux(before);
  const double G = widens ? flow.flux(after) : 0.75 * flow.flux(after) + 0.25 * flow.flux(before);
  const BulkFlow::Point& narrow = widens ? before : after;
  const double jump = std::abs(flow.flux(after) - flow.flux(before)) / after.fluid.density;
  const double viscous = 3 * std::numbers::pi * after.fluid.viscosity * jump / narrow.section.hydraulic_diameter();
  before.p = after.p;
  before.T = after.T;
  return settle_branch(flow, before, G, after.p + G * after.u + viscous, false);
}

/// Integrates dp = -G du - friction over interval n, in either direction, with the mean mass flux G. For a liquid this
/// is Bernoulli's equation. Returns false if the flow would choke.
bool cross_stretch(const BulkFlow& flow, std::size_t n, const BulkFlow::Point& from, BulkFlow::Point& to) {
  if (to.x == from.x) return cross_step(flow, from, to);
  const bool downstream = to.x > from.x;
  const double G = (flow.flux(from) + flow.flux(to)) / 2;
  const double lost = impulse_lost(flow, from, n);
  const auto settle_after = [&](double loss) {
    return settle_branch(flow, to, G, from.p + G * from.u + (downstream ? -loss : loss), downstream);
  };
  to.p = from.p;
  to.T = std::max(from.T + to.T_total - from.T_total, flow.floor());
  const double gained = impulse_gained(flow, from, n);
  settle_after(lost - gained);
  return settle_after(2 / (1 / lost + 1 / impulse_lost(flow, to, n)) - (gained + impulse_gained(flow, to, n)) / 2);
}

}  // namespace

std::vector<BulkFlow::Point> expand_downstream(const BulkFlow& flow, std::size_t sonic_point) {
  std::vector<BulkFlow::Point> points = flow.points;
  std::size_t n = sonic_point + 1;
  while (n < points.size() && (cross_stretch(flow, n, points[n - 1], points[n]) || n < sonic_point + 3)) ++n;
  points.resize(n);
  return points;
}

void compress_upstream(BulkFlow& flow) {
  settle_exit(flow);
  flow.sonic_point.reset();
  flow.pumped = 0;
  const bool creeps = creep_may_drive(flow.model.problem());
  for (std::size_t n = flow.points.size() - 1; n > 0; --n) {
    if (flow.geometry().varies() || flow.geometry().gravity != 0 || creeps) {
      if (!cross_stretch(flow, n, flow.points[n], flow.points[n - 1]) && flow.geometry().varies())
        flow.sonic_point = n - 1;
      flow.pumped += (impulse_gained(flow, flow.points[n], n) + impulse_gained(flow, flow.points[n - 1], n)) / 2;
      continue;
    }
    const BulkFlow::Point& after = flow.points[n];
    BulkFlow::Point& here = flow.points[n - 1];
    const double impulse = after.p + flow.G * after.u;
    const double lost = impulse_lost(flow, after, n);
    here.T = std::max(after.T + here.T_total - after.T_total, flow.floor());
    settle_impulse(flow, here, impulse + lost, impulse + lost);
    // The harmonic mean is exact for slow isothermal flow, however much the gas expands in one step.
    const double mean_lost = 2 / (1 / lost + 1 / impulse_lost(flow, here, n));
    settle_impulse(flow, here, impulse + mean_lost, here.p);
  }
}

bool creep_may_drive(const Case& problem) {
  const Inlet& inlet = problem.inlet;
  const bool is_gentle = inlet.drive == Drive::stagnation_pressure && inlet.demand < 1.5 * problem.back_pressure;
  return problem.wall.thermal_creep > 0 && (is_gentle || inlet.is_closed());
}

}  // namespace microtube
