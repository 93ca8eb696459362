#include "inference/design.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "inference/derivatives.hpp"
#include "inference/design_model.hpp"
#include "io/result/display_units.hpp"
#include "io/result/run_folder.hpp"
#include "io/text/atomic_file.hpp"
#include "post/summary/stated_error.hpp"

namespace microtube {
namespace {

using Eigen::VectorXd;

/// Of a result, relatively. It is a tenth of the default accuracy of a straight tube.
constexpr double design_tolerance = 1e-4;
/// The search on the coarse grid ends with steps of about that grid's own error.
constexpr double least_coarse_step = 3e-3;

/// The search runs on a coarse grid, and then corrects its answer with ordinary runs, of which two usually do.
class DesignSearch {
 public:
  DesignSearch(const OpenCase& source, const std::vector<std::string>& free, const std::vector<std::string>& targets,
               Observer& observer)
      : source_(source),
        start_(source.load()),
        unknowns_(read_unknowns(free, start_)),
        targets_(read_targets(targets, start_)),
        observer_(observer),
        lowest_(unknowns_.size()),
        highest_(unknowns_.size()) {
    require_steady(start_.problem);
    if (unknowns_.empty() || unknowns_.size() != targets_.size()) {
      throw InputError(fmt::format("a design needs as many free keys as targets, and at least one; these are {} and {}",
                                   unknowns_.size(), targets_.size()));
    }
    for (int n = 0; n < lowest_.size(); ++n) {
      lowest_[n] = unknowns_[n].lowest;
      highest_[n] = unknowns_[n].highest;
    }
  }

  Design find() {
    const VectorXd start = VectorXd::Zero(lowest_.size());
    DesignModel coarse = model_on(DesignModel::Grids::coarse);
    descend(coarse, start, least_coarse_step);
    DesignModel unchoked = model_on(DesignModel::Grids::coarse);
    if (const auto other = unchoked_start(coarse)) descend(unchoked, *other, least_coarse_step);
    const DesignModel& guide = miss_of(unchoked) < miss_of(coarse) ? unchoked : coarse;

    // The coarse grid may be refused, or fail, close to a limit that the finer ones do not meet, and so may they.
    DesignModel fine = model_on(DesignModel::Grids::as_asked);
    if (guide.best()) correct(fine, guide.best()->x);
    if (!fine.best()) correct(fine, start);
    if (!fine.best()) throw InputError(fine.fault());
    if (!is_met(*fine.best())) refuse(fine, fine.fault().empty() ? guide.fault() : fine.fault());
    return design_of(fine);
  }

 private:
  DesignModel model_on(DesignModel::Grids grids) const { return {source_, unknowns_, targets_, grids, observer_}; }

  static double miss_of(const DesignModel& model) {
    return model.best() ? model.best()->residuals.lpNorm<Eigen::Infinity>() : HUGE_VAL;
  }

  void descend(DesignModel& model, const VectorXd& from, double least_step) const {
    if (model.residuals(from)) minimise(model, from, lowest_, highest_, least_step);
  }

  /// The least step is that which would change the most sensitive result by the tolerance.
  void correct(DesignModel& fine, const VectorXd& from) const {
    if (!fine.residuals(from) || miss_of(fine) < design_tolerance) return;
    descend(fine, from, design_tolerance / std::max(fine.jacobian(from).norm(), design_tolerance));
  }

  /// A choked flow does not feel the back pressure, so a search for that cannot leave such a state. This start has a
  /// pressure drop at which not even a venturi chokes.
  std::optional<VectorXd> unchoked_start(const DesignModel& model) const {
    constexpr double gentle_drop = 0.01;
    const auto back =
        std::ranges::find(unknowns_, "outlet.pressure", [](const DesignUnknown& u) { return u.key->name; });
    if (back == unknowns_.end() || !model.best() || miss_of(model) < 10 * least_coarse_step) return std::nullopt;
    const Summary& summary = model.best()->results.summary;
    if (summary.number("choked") == 0) return std::nullopt;
    VectorXd x = model.best()->x;
    x[back - unknowns_.begin()] =
        std::clamp(back->coordinate.of((1 - gentle_drop) * summary.number("p_stg")), back->lowest, back->highest);
    return x;
  }

  /// A run chooses its grids, so its results can jump by their error, and a target may lie in that gap.
  static bool is_met(const DesignModel::Trial& trial) {
    const Results& run = trial.results;
    const double gap = run.extrapolation.errors ? allowed_error(run.solution, run.axial) : 0;
    return trial.residuals.lpNorm<Eigen::Infinity>() < std::max(10 * design_tolerance, gap);
  }

  Design design_of(const DesignModel& model) const {
    const DesignModel::Trial& trial = model.best().value();
    Design design{.loaded = model.case_at(trial.x).load(), .results = trial.results};
    for (int n = 0; n < trial.x.size(); ++n) {
      const DesignTarget& target = targets_[n];
      design.values.push_back({unknowns_[n].key, unknowns_[n].value_at(trial.x[n])});
      design.reached.push_back(
          fmt::format("{} {}", target.name, target.text(target.result_of(trial.results.summary, design.loaded))));
    }
    return design;
  }

  std::string cause_of_miss(DesignModel& model, const std::string& fault) const {
    const DesignModel::Trial& trial = model.best().value();
    const Eigen::MatrixXd jacobian = model.jacobian(trial.x);
    for (int n = 0; n < trial.x.size(); ++n) {
      const std::string_view key = unknowns_[n].key->name;
      if (key == "outlet.pressure" && trial.results.summary.number("choked") > 0 && jacobian.col(n).norm() < 0.05)
        return "the flow is choked, and a lower back pressure does not change it";
      if (trial.x[n] == lowest_[n] || trial.x[n] == highest_[n])
        return fmt::format("{} is at the end of its range", key);
    }
    if (!fault.empty()) return "a little further on, " + fault;
    const char* choked = trial.results.summary.number("choked") > 0 ? "the flow is choked, and " : "";
    for (int n = 0; n < trial.x.size(); ++n) {
      if (jacobian.row(n).norm() < 1e-3)
        return fmt::format("{}{} does not change with the free keys there", choked, targets_[n].name);
    }
    return fmt::format("{}{}", choked,
                       trial.x.size() > 1 ? "the free keys cannot set these results independently"
                                          : "the result passes a maximum or minimum before it reaches the target");
  }

  [[noreturn]] void refuse(DesignModel& model, const std::string& fault) const {
    const Design nearest = design_of(model);
    std::vector<std::string> wanted;
    std::vector<std::string> values;
    for (std::size_t n = 0; n < targets_.size(); ++n) {
      wanted.push_back(fmt::format("{} {}", targets_[n].name, targets_[n].text(targets_[n].value)));
      values.push_back(fmt::format("{} = {}", nearest.values[n].key->name, text_of(nearest.values[n], start_.problem)));
    }
    throw InputError(fmt::format("{} cannot be reached: {}. The nearest is {}, with {}", fmt::join(wanted, " and "),
                                 cause_of_miss(model, fault), fmt::join(nearest.reached, " and "),
                                 fmt::join(values, " and ")));
  }

  const OpenCase& source_;
  LoadedCase start_;
  std::vector<DesignUnknown> unknowns_;
  std::vector<DesignTarget> targets_;
  Observer& observer_;
  VectorXd lowest_, highest_;
};

}  // namespace

Design design_case(const OpenCase& source, const std::vector<std::string>& free,
                   const std::vector<std::string>& targets, Observer& observer) {
  try {
    return DesignSearch(source, free, targets, observer).find();
  } catch (const DesignModel::Interrupted&) {
    throw InputError("the design was interrupted");
  }
}

std::string text_of(const Design::Value& value, const Case& problem) {
  const Key& key = *value.key;
  const bool is_across = key.quantity.dimension == quantity::length.dimension && key.name != "geometry.length";
  return DisplayUnits(problem).text(value.value, is_across ? "diameter" : key.quantity.name, 6);
}

void write_design_folder(const std::filesystem::path& folder, const Design& design) {
  write_run_folder(folder, design.loaded.resolved, design.results);
  write_atomically(folder / "case.toml", design.loaded.resolved);
}

}  // namespace microtube
