#include <fmt/format.h>

#include <array>
#include <cmath>
#include <random>

#include "inference/bias.hpp"
#include "solver/numerics/threads.hpp"
#include "validation/exact/studies.hpp"
#include "validation/harness/evidence.hpp"
#include "validation/harness/fits.hpp"

// Whether the 95 % intervals of a fit hold the true values that often. The data are simulated, on the fit's own grid.
namespace microtube {
namespace intervals {
namespace {

constexpr std::array truth{404e-6, 0.6};
constexpr double noise = 0.002;
constexpr int fits = 100;
// The standard uncertainties of the flow meter's gain, and of the pressure gauge's zero in Pa.
constexpr double gain_bias = 0.01;
constexpr double zero_bias = 2000;

enum class Errors { stated, from_scatter, with_biases };

std::vector<Override> coarse_tube() { return {setting("grid.nx", 24), setting("grid.nr", 14)}; }

/// The loss is told from the bore by tubes of different lengths.
FitData exact_data(Report& report) {
  FitData data;
  for (const double length : {0.02, 0.04, 0.08}) {
    for (const double p : {250e3, 400e3}) {
      const std::vector<Override> conditions{setting("geometry.length", length), setting("inlet.p_stg", p)};
      Request request{fmt::format("row{}", data.rows.size()), "hong2012/case7.toml", coarse_tube()};
      request.changes.insert(request.changes.end(),
                             {conditions[0], conditions[1], setting("geometry.diameter", truth[0]),
                              setting("inlet.loss_coefficient", truth[1])});
      data.rows.push_back({.conditions = conditions,
                           .measurements = {{"mass_flow", report.solve(request).summary.number("mass_flow")}}});
    }
  }
  return data;
}

Fit fit_of_noisy(FitData data, Errors errors, int trial) {
  std::mt19937_64 engine(fits * static_cast<int>(errors) + trial);
  const auto draw = [&](double deviation) { return std::normal_distribution(0.0, deviation)(engine); };
  const bool is_biased = errors == Errors::with_biases;
  const double gain = is_biased ? 1 + draw(gain_bias) : 1;
  const double zero = is_biased ? draw(zero_bias) : 0;
  for (FitData::Row& row : data.rows) {
    FitData::Measurement& flow = row.measurements.front();
    if (errors != Errors::from_scatter) flow.uncertainty = noise * flow.value;
    flow.value *= gain * (1 + draw(noise));
    row.conditions[1] = setting("inlet.p_stg", std::stod(row.conditions[1].value) + zero);
  }
  const OpenCase tube = open_shipped_case("hong2012/case7.toml", coarse_tube());
  if (is_biased)
    data = with_biases(std::move(data), tube,
                       {fmt::format("mass_flow={}%", 100 * gain_bias), fmt::format("inlet.p_stg={}", zero_bias)});
  return fit_case(tube, data, {"geometry.diameter", "inlet.loss_coefficient"});
}

// Of 100 sound intervals, 89 to 99 hold the value in 99 of 100 such trials; and so do 7 or more of 10.
void check_coverage(Report& report, const FitData& exact, Errors errors, std::string_view source) {
  const int count = report.cases(fits, 10);
  const Expected likely = report.is_short() ? Expected::at_least(7) : Expected::between(89, 99);
  std::vector<Fit> results(count);
  for_each_case(count, [&](int n) { results[n] = fit_of_noisy(exact, errors, n); });
  for (std::size_t k = 0; k < truth.size(); ++k) {
    const auto holds = [&](const Fit& fit) {
      return fit.converged && std::abs(fit.parameters[k].value - truth[k]) <= fit.parameters[k].half_interval;
    };
    report.require(
        fmt::format("of {} intervals from {}, those that hold {}", count, source, results[0].parameters[k].key),
        static_cast<double>(std::ranges::count_if(results, holds)), likely, "the binomial distribution");
  }
}

}  // namespace
}  // namespace intervals

void study_intervals(Report& report) {
  const FitData exact = intervals::exact_data(report);
  using intervals::Errors;
  intervals::check_coverage(report, exact, Errors::stated, "stated uncertainties");
  intervals::check_coverage(report, exact, Errors::from_scatter, "the scatter");
  intervals::check_coverage(report, exact, Errors::with_biases, "stated uncertainties and two biases");
}

}  // namespace microtube
