#include "inference/rig_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>
#include <utility>

#include "inference/derivatives.hpp"
#include "io/case/case_keys.hpp"
#include "io/text/numbers.hpp"
#include "refinement/accuracy.hpp"
#include "solver/numerics/threads.hpp"

namespace microtube {
namespace {

/// Where none is stated, only the ratios of these matter.
double uncertainty_of(const FitData::Measurement& measurement) {
  if (measurement.uncertainty) return *measurement.uncertainty;
  if (measurement.name.starts_with("T_")) return 0.3;
  return measurement.value != 0 ? 0.01 * std::abs(measurement.value) : 1;
}

std::vector<std::pair<std::string, double>> numeric_conditions(const FitData::Row& row, const LoadedCase& loaded) {
  std::vector<std::pair<std::string, double>> conditions;
  for (const Override& condition : row.conditions) {
    const auto written = loaded.values.find(condition.key);
    if (written == loaded.values.end()) continue;
    if (const auto number = split_number(written->second)) conditions.emplace_back(condition.key, number->number);
  }
  return conditions;
}

}  // namespace

RigModel::RigModel(OpenCase source, const FitData& data, std::vector<Unknown> unknowns, FitProgress progress)
    : source_(std::move(source)), unknowns_(std::move(unknowns)), biases_(data.biases), progress_(std::move(progress)) {
  for (const FitData::Row& row : data.rows) rows_.push_back({row});
}

OpenCase RigModel::with_unknowns(OpenCase source, const Eigen::VectorXd& x) const {
  for (int n = 0; n < x.size(); ++n) source = source.with(*unknowns_[n].key, x[n] * unknowns_[n].scale);
  return source;
}

void RigModel::solve_row(Row& row, const Eigen::VectorXd& x) const {
  try {
    const LoadedCase loaded = with_unknowns(case_of_row(source_, row.data), x).load();
    const Case& problem = loaded.problem;
    require_steady(problem);
    // A trial that widens the bore can leave the edge too small to count, and must be retracted like one that fails.
    const auto is_mouth = [](const Unknown& unknown) { return unknown.key->name == "inlet.mouth"; };
    if (problem.inlet.mouth == 0.0 && std::ranges::any_of(unknowns_, is_mouth))
      throw InputError("the mouth's edge is below a thousandth of the diameter, and counts as sharp");
    Results run = row.solved.parts.empty() ? solve_and_post_process(problem) : row.solved.solve(problem);
    if (!run.solution.converged()) throw InputError(run.summary.warnings().back());
    for (const FitData::Measurement& measurement : row.data.measurements) {
      if (!std::isfinite(run.summary.number(measurement.name)))
        throw InputError(fmt::format("this case has no {}", measurement.name));
    }
    row.values = smooth_values(run.summary);
    row.growths.clear();
    for (const FitData::Measurement& measurement : row.data.measurements)
      row.growths.push_back(measurement.volume.growth(loaded));
    row.warnings = run.summary.warnings();
    row.solved = Recipe::of(std::move(run));
    row.fault.clear();
  } catch (const InputError& error) {
    row.fault = error.what();
  }
}

void RigModel::for_rows(const std::function<void(Row&, int)>& work) {
  const int count = static_cast<int>(rows_.size());
  std::mutex mutex;
  int begun = 0;
  bool stopped = false;
  for_each_case(count, [&](int n) {
    {
      const std::lock_guard lock(mutex);
      stopped = stopped || (progress_ && !progress_(trials_, ++begun, count));
      if (stopped) throw Interrupted();
    }
    work(rows_[n], n);
  });
}

std::vector<std::string> RigModel::start_at(const Eigen::VectorXd& x) {
  residuals(x);
  std::vector<std::string> faults;
  for (const Row& row : rows_) {
    if (!row.fault.empty())
      faults.push_back(fmt::format("{}: at the starting values, {}; the row is left out", row.data.where, row.fault));
  }
  std::erase_if(rows_, [](const Row& row) { return !row.fault.empty(); });
  return faults;
}

std::size_t RigModel::count_measurements() const {
  std::size_t count = 0;
  for (const Row& row : rows_) count += row.data.measurements.size();
  return count;
}

bool RigModel::forget_grids() {
  if (std::ranges::none_of(rows_, [](const Row& row) { return row.solved.parts.size() > 1; })) return false;
  for (Row& row : rows_) row.solved = {};
  solved_at_.setConstant(std::nan(""));
  return true;
}

std::optional<Eigen::VectorXd> RigModel::residuals(const Eigen::VectorXd& x) {
  if (trials_ == 0 || x != solved_at_) {
    ++trials_;
    for_rows([&](Row& row, int /*n*/) { solve_row(row, x); });
    solved_at_ = x;
  }
  Eigen::VectorXd weighted(count_measurements());
  for (int n = 0; const Row& row : rows_) {
    if (!row.fault.empty()) return std::nullopt;
    for (int m = 0; const FitData::Measurement& measurement : row.data.measurements) {
      const double model = row.values[place_of_result(measurement.name)] / row.growths[m++];
      weighted[n++] = (model - measurement.value) / uncertainty_of(measurement);
    }
  }
  return weighted;
}

std::vector<Fit::Residual> RigModel::list_residuals() const {
  std::vector<Fit::Residual> list;
  for (const Row& row : rows_) {
    const auto conditions =
        numeric_conditions(row.data, with_unknowns(case_of_row(source_, row.data), solved_at_).load());
    for (int m = 0; const FitData::Measurement& measurement : row.data.measurements) {
      const double growth = row.growths[m++];
      list.push_back({row.data.line, measurement.name, growth * measurement.value,
                      row.values[place_of_result(measurement.name)], growth * uncertainty_of(measurement), conditions,
                      measurement.uncertainty.has_value()});
    }
  }
  return list;
}

/// The derivatives by the keys that have a bias follow those by the unknowns.
Eigen::RowVectorXd RigModel::effects_of_biases(const FitData::Measurement& measurement,
                                               const std::vector<std::vector<double>>& derivatives) const {
  Eigen::RowVectorXd effects(biases_.size());
  std::size_t key = unknowns_.size();
  for (int n = 0; n < effects.size(); ++n) {
    const double slope = biases_[n].key != nullptr ? derivatives[key++][place_of_result(measurement.name)] : -1;
    effects[n] = slope * measurement.shifts[n] / uncertainty_of(measurement);
  }
  return effects;
}

Eigen::MatrixXd RigModel::jacobian(const Eigen::VectorXd& x) {
  residuals(x);
  std::vector<const Key*> keys;
  std::ranges::transform(unknowns_, std::back_inserter(keys), &Unknown::key);
  for (const FitData::Bias& bias : biases_) {
    if (bias.key != nullptr) keys.push_back(bias.key);
  }
  std::vector<std::vector<std::vector<double>>> derivatives(rows_.size());
  for_rows([&](const Row& row, int n) {
    const OpenCase source = with_unknowns(case_of_row(source_, row.data), x);
    derivatives[n] = find_derivatives(source, keys, row.solved, row.values);
    for (int m = 0; const FitData::Measurement& measurement : row.data.measurements) {
      const std::size_t place = place_of_result(measurement.name);
      for (std::size_t k = 0; k < keys.size(); ++k) {
        double& derivative = derivatives[n][k][place];
        derivative =
            (derivative - row.values[place] * measurement.volume.growth_rate(source, *keys[k])) / row.growths[m];
      }
      ++m;
    }
  });

  best_ = {x, Eigen::MatrixXd(count_measurements(), x.size()), list_residuals(),
           Eigen::MatrixXd(count_measurements(), biases_.size())};
  std::set<std::string> kinds;
  for (int n = 0, m = 0; const Row& row : rows_) {
    for (const FitData::Measurement& measurement : row.data.measurements) {
      for (int k = 0; k < x.size(); ++k)
        best_.jacobian(m, k) =
            derivatives[n][k][place_of_result(measurement.name)] * unknowns_[k].scale / uncertainty_of(measurement);
      best_.by_biases.row(m++) = effects_of_biases(measurement, derivatives[n]);
    }
    for (const std::string& warning : row.warnings) {
      if (kinds.insert(warning.substr(0, warning.find_first_of("0123456789"))).second)
        best_.warnings.push_back(row.data.where + ": " + warning);
    }
    ++n;
  }
  return best_.jacobian;
}

}  // namespace microtube
