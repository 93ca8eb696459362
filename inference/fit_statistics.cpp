#include "inference/fit_statistics.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <map>

#include "inference/least_squares.hpp"

namespace microtube {
namespace {

constexpr double unlikely = 0.005;
constexpr double normal_95 = 1.959964;

/// The weighted residuals, less the part that the biases explain.
struct Scatter {
  Eigen::VectorXd residuals;
  double of_biases = 0;  ///< The sum of squares of the biases that this takes, each over its uncertainty.

  /// `unabsorbed` is what each bias does to the residuals once the parameters have followed it.
  Scatter(const Fit& fit, const Eigen::MatrixXd& unabsorbed) : residuals(fit.residuals.size()) {
    for (int n = 0; const Fit::Residual& r : fit.residuals) residuals[n++] = (r.model - r.measured) / r.uncertainty;
    if (unabsorbed.cols() == 0) return;
    const Eigen::MatrixXd normal =
        unabsorbed.transpose() * unabsorbed + Eigen::MatrixXd::Identity(unabsorbed.cols(), unabsorbed.cols());
    const Eigen::VectorXd biases = normal.llt().solve(unabsorbed.transpose() * residuals);
    residuals -= unabsorbed * biases;
    of_biases = biases.squaredNorm();
  }
};

/// Von Neumann's ratio of successive differences, in standard deviations below what independent residuals give.
double trend_score(std::vector<std::pair<double, double>> by_condition) {
  const auto n = static_cast<double>(by_condition.size());
  std::ranges::stable_sort(by_condition, {}, &std::pair<double, double>::first);
  double steps = 0;
  double squares = 0;
  for (std::size_t m = 0; m < by_condition.size(); ++m) {
    squares += std::pow(by_condition[m].second, 2);
    if (m > 0) steps += std::pow(by_condition[m].second - by_condition[m - 1].second, 2);
  }
  // Residuals far below any instrument's resolution are those of the optimiser.
  if (n < 6 || squares < 1e-4 * n || by_condition.front().first == by_condition.back().first) return 0;
  return (1 - steps / (2 * squares)) / std::sqrt((n - 2) / (n * n - 1));
}

void warn_of_trends(Fit& fit, const Scatter& scatter) {
  std::map<std::pair<std::string_view, std::string>, std::vector<std::pair<double, double>>> series;
  for (int n = 0; const Fit::Residual& residual : fit.residuals) {
    for (const auto& [key, value] : residual.conditions)
      series[{residual.name, key}].emplace_back(value, scatter.residuals[n]);
    ++n;
  }
  const auto score = [](const auto& entry) { return trend_score(entry.second); };
  const auto strongest = std::ranges::max_element(series, {}, score);
  constexpr double significant = 2.6;  // Independent residuals exceed this once in 200 times.
  if (strongest == series.end() || score(*strongest) < significant) return;
  // Conditions that rise together from row to row cannot be told apart, so each is named.
  const std::string_view result = strongest->first.first;
  std::vector<std::string> keys;
  for (const auto& entry : series) {
    if (entry.first.first == result && score(entry) >= significant) keys.push_back(entry.first.second);
  }
  fit.warnings.push_back(fmt::format(
      "the model does not fit: the residuals of {} follow a trend in {}, so the errors are too small; free another key",
      result, fmt::join(keys, " and ")));
}

/// The parameters take up an error that all rows share, so the scatter does not show it.
void warn_of_shared_errors(Fit& fit, const Scatter& scatter) {
  std::map<std::string_view, std::pair<int, double>> count_and_squares;
  for (int n = 0; n < scatter.residuals.size(); ++n) {
    if (!fit.residuals[n].is_stated) continue;
    auto& [count, squares] = count_and_squares[fit.residuals[n].name];
    ++count;
    squares += std::pow(scatter.residuals[n], 2);
  }
  for (const auto& [name, sums] : count_and_squares) {
    const auto freedom = static_cast<double>(sums.first - std::ssize(fit.parameters));
    if (freedom < 3 || std::ranges::find(fit.biases, name, &Fit::Bias::name) != fit.biases.end()) continue;
    const double ratio = std::sqrt(sums.second / freedom);
    if (ratio > 0.5 || cdf(boost::math::chi_squared(freedom), sums.second) > unlikely) continue;
    fit.warnings.push_back(fmt::format(
        "the scatter of {0} is only {1:.2g} of its stated uncertainty, which suggests an error that all rows share; "
        "the standard errors are then too small, so give it as a bias (--bias {0}=UNCERTAINTY)",
        name, ratio));
  }
}

/// Returns whether the scatter is beyond the stated uncertainties. Where only some are stated, the others are taken to
/// have determined the parameters.
bool warn_of_scatter(Fit& fit, const Scatter& scatter) {
  if (fit.degrees_of_freedom == 0) {
    fit.warnings.emplace_back("there are as many unknowns as measurements, so nothing tests the model");
    return false;
  }
  double stated_squares = scatter.of_biases;
  for (int n = 0; n < scatter.residuals.size(); ++n)
    stated_squares += fit.residuals[n].is_stated ? std::pow(scatter.residuals[n], 2) : 0;
  const auto freedom = static_cast<double>(std::min<std::ptrdiff_t>(
      std::ranges::count_if(fit.residuals, &Fit::Residual::is_stated), fit.degrees_of_freedom));
  Eigen::Index largest = 0;
  scatter.residuals.cwiseAbs().maxCoeff(&largest);
  const int worst = fit.residuals[largest].line;
  if (freedom > 0 && cdf(complement(boost::math::chi_squared(freedom), stated_squares)) < unlikely) {
    fit.warnings.push_back(
        fmt::format("the model does not fit: the residuals are {:.3g} times the stated uncertainties, and largest on "
                    "line {}; the errors are widened to match",
                    std::sqrt(stated_squares / freedom), worst));
    return true;
  }
  if (const double ratio = std::sqrt(fit.chi_squared / fit.degrees_of_freedom); ratio > 5) {
    fit.warnings.push_back(
        fmt::format("the model does not fit: the residuals are {:.2g} times the 1 % or 0.3 K that a measurement "
                    "without an uncertainty is taken to have, and largest on line {}",
                    ratio, worst));
  }
  return false;
}

void warn_of_parameters(Fit& fit, const Eigen::MatrixXd& jacobian) {
  for (int a = 0; a < jacobian.cols(); ++a) {
    const Fit::Parameter& parameter = fit.parameters[a];
    if (parameter.at_bound)
      fit.warnings.push_back(fmt::format("{} rests on its bound, {:g}, so its confidence interval is not valid",
                                         parameter.key, parameter.value));
    if (jacobian.col(a).norm() < 0.1) {
      fit.warnings.push_back(fmt::format("the data do not determine {}: no measurement depends much on it near {:g}",
                                         parameter.key, parameter.value));
    }
    for (int b = a + 1; b < jacobian.cols(); ++b) {
      const bool both_open = std::isinf(parameter.standard_error) && std::isinf(fit.parameters[b].standard_error);
      if (std::abs(fit.correlations[a][b]) < (both_open ? 0.5 : 0.99)) continue;
      fit.warnings.push_back(fmt::format(
          "the data cannot tell {} from {}{}: their correlation is {:.4f}; fix one, or measure at other conditions",
          parameter.key, fit.parameters[b].key, both_open ? "" : " well", fit.correlations[a][b]));
    }
  }
}

/// `drifts` holds how far each bias moves each parameter. Their sizes are known, so they need no Student's t.
void widen_by_biases(Fit& fit, const Eigen::MatrixXd& drifts) {
  const std::vector<Fit::Parameter> before = fit.parameters;
  const Eigen::MatrixXd shared = drifts * drifts.transpose();
  for (int a = 0; a < drifts.rows(); ++a) {
    Fit::Parameter& parameter = fit.parameters[a];
    parameter.standard_error = std::hypot(parameter.standard_error, drifts.row(a).norm());
    parameter.half_interval = std::hypot(parameter.half_interval, normal_95 * drifts.row(a).norm());
    for (int k = 0; k < drifts.cols(); ++k) fit.biases[k].contributions.push_back(std::abs(drifts(a, k)));
  }
  for (int a = 0; a < drifts.rows(); ++a) {
    for (int b = 0; b < drifts.rows(); ++b) {
      const double product = fit.parameters[a].standard_error * fit.parameters[b].standard_error;
      double& correlation = fit.correlations[a][b];
      if (std::isnormal(product))
        correlation = (correlation * before[a].standard_error * before[b].standard_error + shared(a, b)) / product;
    }
  }
}

}  // namespace

void add_statistics(Fit& fit, const Eigen::MatrixXd& jacobian, const Eigen::MatrixXd& by_biases,
                    const Eigen::VectorXd& scales) {
  const Covariance covariance(jacobian);
  const Eigen::MatrixXd drifts = covariance.matrix * (jacobian.transpose() * by_biases);
  const Scatter scatter(fit, by_biases - jacobian * drifts);
  fit.chi_squared = scatter.residuals.squaredNorm() + scatter.of_biases;
  const int freedom = fit.degrees_of_freedom = static_cast<int>(jacobian.rows() - jacobian.cols());
  const bool from_scatter =
      warn_of_scatter(fit, scatter) || !std::ranges::all_of(fit.residuals, &Fit::Residual::is_stated);
  warn_of_trends(fit, scatter);
  warn_of_shared_errors(fit, scatter);
  double variance = 1;
  double coverage = normal_95;
  if (from_scatter) variance = freedom > 0 ? fit.chi_squared / freedom : HUGE_VAL;
  if (std::ranges::any_of(fit.residuals, &Fit::Residual::is_stated)) variance = std::max(variance, 1.0);
  if (from_scatter && freedom > 0) coverage = quantile(boost::math::students_t(freedom), 0.975);

  for (int n = 0; n < jacobian.cols(); ++n) {
    Fit::Parameter& parameter = fit.parameters[n];
    parameter.standard_error =
        covariance.undetermined[n] ? HUGE_VAL : scales[n] * std::sqrt(variance * covariance.matrix(n, n));
    parameter.half_interval = coverage * parameter.standard_error;
    fit.correlations.emplace_back(covariance.correlations.col(n).begin(), covariance.correlations.col(n).end());
  }
  warn_of_parameters(fit, jacobian);
  if (!fit.biases.empty()) widen_by_biases(fit, scales.asDiagonal() * drifts);
}

}  // namespace microtube
