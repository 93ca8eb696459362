#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "microtube/error.hpp"
#include "reduce/reduction_steps.hpp"
#include "reduce/uncertainty.hpp"

// Uğurlubilek and Uralcan, equations 15-18. With Nu = C Re^n Pr^m inside and one coefficient outside, 1/U is a
// straight line in x = D/(k Re^n Pr^m): its slope is 1/C, and its intercept the resistance of wall and outside.
namespace microtube {
namespace {

struct WilsonPoint {
  MeanFlow flow;
  double heat_rate, log_mean;
  double x;
  double resistance;  ///< 1/U, on the area of the bore.
};

WilsonPoint wilson_point(const Rig& rig, Readings run) {
  run.T_wall.reset();
  const double rise = run.T_out.value() - run.T_in.value();
  const double log_mean = log_mean_difference(run);
  const MeanFlow flow(rig, run, run.T_in.value() + rise / 2);
  const FlowConditions& c = flow.conditions;
  const double heat_rate = flow.capacity_rate() * rise;
  const double group =
      std::pow(c.reynolds, rig.wilson_reynolds_exponent) * std::pow(c.prandtl, rig.wilson_prandtl_exponent);
  const double area = std::numbers::pi * rig.geometry.diameter * rig.geometry.length;
  return {flow, heat_rate, log_mean, c.diameter / (flow.fluid.conductivity * group), area * log_mean / heat_rate};
}

struct WilsonLine {
  double slope = 0, intercept = 0;
  double scatter = 0;  ///< The standard deviation of the points about it.
  double r_squared = 0;
};

WilsonLine least_squares_line(const std::vector<WilsonPoint>& points) {
  const auto count = static_cast<double>(points.size());
  double mean_x = 0;
  double mean_y = 0;
  for (const WilsonPoint& point : points) {
    mean_x += point.x / count;
    mean_y += point.resistance / count;
  }
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (const WilsonPoint& point : points) {
    xx += (point.x - mean_x) * (point.x - mean_x);
    xy += (point.x - mean_x) * (point.resistance - mean_y);
    yy += (point.resistance - mean_y) * (point.resistance - mean_y);
  }
  if (count < 3 || xx < 1e-4 * count * mean_x * mean_x) {
    throw InputError("a Wilson plot needs three or more good runs at different flow rates; add some");
  }
  if (xy <= 0) throw InputError("U does not rise with the flow rate, so there is no Wilson line; check the runs");
  const double slope = xy / xx;
  return {slope, mean_y - slope * mean_x, std::sqrt(std::max(yy - slope * xy, 0.0) / (count - 2)), slope * xy / yy};
}

/// What depends on the line, and so on every run.
std::vector<UncertainValue> results_on_line(const Rig& rig, const WilsonLine& line, const WilsonPoint& point) {
  const auto inverse = [](double resistance) { return resistance > 0 ? 1 / resistance : NAN; };
  const Geometry& tube = rig.geometry;
  const double h = inverse(point.resistance - line.intercept);
  return {{"Nu", h * tube.hydraulic_diameter() / point.flow.fluid.conductivity},
          {"h", h},
          {"h_outside", inverse(line.intercept - wall_resistance(rig)) * tube.diameter / tube.heated_diameter()},
          {"C", 1 / line.slope}};
}

/// What a run gives by itself, but for the film's share of the temperature difference.
Reduced results_of_run(const Rig& rig, const Readings& run, double intercept) {
  WilsonPoint point = wilson_point(rig, run);
  const double film_difference = point.log_mean * (1 - intercept / point.resistance);
  const double T_wall = (run.T_in.value() + run.T_out.value()) / 2 + film_difference;
  point.flow.meet_wall(*rig.fluid, T_wall, ThermalCondition::unknown, point.heat_rate > 0);
  Reduced reduced{.results = {{"Re", point.flow.conditions.reynolds},
                              {"Pr", point.flow.conditions.prandtl},
                              {"U", 1 / point.resistance},
                              {"heat_rate", point.heat_rate},
                              {"dT_lm", point.log_mean},
                              {"wilson_x", point.x}},
                  .conditions = point.flow.conditions};
  add_scaling_numbers(reduced, rig, point.flow, {point.heat_rate, film_difference, rig.geometry.length});
  add_heat_balance(reduced, rig, run);
  return reduced;
}

/// The results on the line of each run in turn. They take the errors of every run, and the scatter about the line.
std::vector<std::vector<UncertainValue>> fit_with_uncertainty(Rig rig, std::vector<Measurement> runs,
                                                              std::vector<WilsonPoint> points) {
  std::vector<std::vector<UncertainValue>> results(runs.size());
  const auto refit = [&] {
    const WilsonLine line = least_squares_line(points);
    Propagation::Values values;
    for (size_t n = 0; n < points.size(); ++n) {
      results[n] = results_on_line(rig, line, points[n]);
      for (const UncertainValue& result : results[n]) values.push_back(result.value);
    }
    return values;
  };
  Propagation propagation(refit());
  const double scatter = uncertainty_of_mean(0, least_squares_line(points).scatter, 1);
  const auto locate = [&](size_t n) { points[n] = wilson_point(rig, runs[n].value); };
  for (size_t n = 0; n < runs.size(); ++n) {
    propagation.vary(points[n].resistance, scatter, refit);
    propagation.vary(runs[n].value, runs[n].uncertainty, [&] {
      locate(n);
      return refit();
    });
    locate(n);
  }
  const auto refit_all = [&] {
    for (size_t n = 0; n < runs.size(); ++n) locate(n);
    return refit();
  };
  propagation.vary(rig, refit_all);

  refit_all();
  size_t index = 0;
  for (std::vector<UncertainValue>& of_run : results) {
    for (UncertainValue& result : of_run) result.uncertainty = propagation.uncertainty(index++);
  }
  return results;
}

void warn_of_wilson_faults(Reduced& run, const Rig& rig, const WilsonLine& line) {
  if (line.intercept <= wall_resistance(rig)) {
    run.warnings.emplace_back(
        "no outside resistance: the line leaves none beyond the wall's, so the exponent does not "
        "fit or the outside coefficient varies between runs");
  }
  if (!std::isfinite(run["Nu"].value)) {
    run.warnings.emplace_back("no Nu: this run's 1/U lies below the line's intercept; look for a run that is far off");
  }
  if (line.r_squared < 0.98) {
    run.warnings.push_back(fmt::format("poor fit: the runs do not lie on one line (R2 = {:.3f})", line.r_squared));
  }
  if (run.conditions.reynolds < 2300 && rig.wilson_reynolds_exponent > 0.6) {
    run.warnings.emplace_back("laminar run: the exponent of Re is one for turbulent flow, so this run bends the line");
  }
}

}  // namespace

void reduce_wilson(const Rig& rig, const std::vector<Measurement>& runs, std::vector<Reduced>& reduced) {
  // Every run's errors reach every other's results, so the work grows as the square.
  constexpr size_t most_runs = 2000;
  if (runs.size() > most_runs) {
    throw InputError(fmt::format("a Wilson plot takes at most {} runs; average those of one flow rate", most_runs));
  }
  std::vector<Reduced*> targets;
  std::vector<Measurement> good;
  std::vector<WilsonPoint> points;
  for (size_t n = 0; n < runs.size(); ++n) {
    try {
      if (!reduced[n].fault.empty()) continue;
      points.push_back(wilson_point(rig, runs[n].value));
      good.push_back(runs[n]);
      targets.push_back(&reduced[n]);
    } catch (const InputError& error) {
      reduced[n].fault = error.what();
    }
  }
  try {
    const WilsonLine line = least_squares_line(points);
    const auto on_line = fit_with_uncertainty(rig, good, points);
    for (size_t n = 0; n < good.size(); ++n) {
      Reduced& run = *targets[n];
      run = with_uncertainty([&](const Rig& r, const Readings& v) { return results_of_run(r, v, line.intercept); }, rig,
                             good[n]);
      run.results.insert(run.results.begin() + 2, on_line[n].begin(), on_line[n].end());
      warn_of_wilson_faults(run, rig, line);
    }
  } catch (const InputError& error) {
    for (Reduced* run : targets) *run = {.fault = error.what()};
  }
}

}  // namespace microtube
