#include "inference/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inference/fit_statistics.hpp"
#include "inference/rig_model.hpp"

namespace microtube {
namespace {

/// The free keys, with their bounds and starting values over their scales.
struct Search {
  std::vector<RigModel::Unknown> unknowns;
  Eigen::VectorXd scales, start, lowest, highest;
};

void refuse_second_use(const Key& key, const Search& search, const FitData& data) {
  if (std::ranges::find(search.unknowns, &key, &RigModel::Unknown::key) != search.unknowns.end())
    throw InputError(fmt::format("{} is named twice", key.name));
  if (std::ranges::find(data.biases, &key, &FitData::Bias::key) != data.biases.end())
    throw InputError(fmt::format("{} is fitted, so it cannot also have a bias", key.name));
  for (const FitData::Row& row : data.rows) {
    if (std::ranges::find(row.conditions, key.name, &Override::key) != row.conditions.end())
      throw InputError(fmt::format("{} is a column of the data, so it cannot also be fitted", key.name));
  }
}

Search plan_search(const OpenCase& source, const FitData& data, const std::vector<std::string>& free) {
  if (free.empty()) throw InputError("name a key to fit, such as --free geometry.diameter");
  const LoadedCase loaded = case_of_row(source, data.rows.at(0)).load();
  const Eigen::VectorXd blank(free.size());
  Search search{{}, blank, blank, blank, blank};
  for (int n = 0; const std::string_view text : free) {
    const FreeKey sought = read_free_key(text, loaded);
    const Key& key = *sought.key;
    const Bounds& bounds = sought.bounds;
    refuse_second_use(key, search, data);
    // A power of two, so that a value on a bound is exactly on it.
    const double scale = search.scales[n] = std::exp2(std::round(std::log2(typical_change(key, loaded))));
    search.unknowns.push_back({&key, scale});
    search.lowest[n] =
        bounds.lowest / scale + (bounds.excludes_lowest && bounds.lowest == key.bounds.lowest ? 1e-3 : 0);
    search.lowest[n] = std::max(search.lowest[n], std::min(least_size(key, loaded), bounds.highest) / scale);
    search.highest[n] = bounds.highest / scale;
    // At zero a key such as the roughness has no effect yet, and so no slope to follow.
    const double value = value_of(key, loaded);
    search.start[n] =
        std::clamp(value == 0 && bounds.lowest == 0 ? 0.25 : value / scale, search.lowest[n], search.highest[n]);
    ++n;
  }
  return search;
}

/// A case that leaves a condition to the table gets that of the first row.
std::string fitted_text(const OpenCase& source, const FitData::Row& first_row, const RigModel& model) {
  try {
    return model.with_unknowns(source, model.best().x).load().resolved;
  } catch (const InputError&) {
    return model.with_unknowns(case_of_row(source, first_row), model.best().x).load().resolved;
  }
}

void optimise(Fit& fit, RigModel& model, const Search& search) {
  const std::vector<std::string> faults = model.start_at(search.start);
  fit.warnings.insert(fit.warnings.end(), faults.begin(), faults.end());
  if (model.count_measurements() < search.unknowns.size()) {
    throw InputError(fmt::format("{} usable measurements cannot determine {} unknowns{}", model.count_measurements(),
                                 search.unknowns.size(), fit.warnings.empty() ? "" : ". " + fit.warnings.back()));
  }
  try {
    fit.converged = minimise(model, search.start, search.lowest, search.highest);
    // The grids and their stated errors were those of the start.
    if (const Eigen::VectorXd found = model.best().x; fit.converged && model.forget_grids() && model.residuals(found))
      fit.converged = minimise(model, found, search.lowest, search.highest);
  } catch (const InputError& error) {
    if (model.best().x.size() == 0) throw;
    fit.warnings.emplace_back(error.what());
  }
}

}  // namespace

Fit fit_case(const OpenCase& source, const FitData& data, const std::vector<std::string>& free,
             const FitProgress& progress) {
  const Search search = plan_search(source, data, free);
  RigModel model(source, data, search.unknowns, progress);
  Fit fit{.warnings = data.warnings};
  const char* unfinished =
      "not converged: these are the best values found; try other starting values, or fewer unknowns";
  try {
    optimise(fit, model, search);
  } catch (const RigModel::Interrupted&) {
    unfinished = "interrupted: these are the best values so far";
  }
  if (const RigModel::Linearisation& best = model.best(); best.x.size() > 0) {
    for (int n = 0; n < best.x.size(); ++n) {
      fit.parameters.push_back({.key = search.unknowns[n].key->name,
                                .value = best.x[n] * search.scales[n],
                                .at_bound = best.x[n] == search.lowest[n] || best.x[n] == search.highest[n]});
    }
    fit.residuals = best.residuals;
    fit.warnings.insert(fit.warnings.end(), best.warnings.begin(), best.warnings.end());
    fit.fitted_case = fitted_text(source, data.rows.front(), model);
    for (const FitData::Bias& bias : data.biases) fit.biases.push_back({bias.name});
    add_statistics(fit, best.jacobian, best.by_biases, search.scales);
  }
  if (!fit.converged) fit.warnings.emplace_back(unfinished);
  return fit;
}

}  // namespace microtube
