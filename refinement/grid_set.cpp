#include "refinement/grid_set.hpp"

#include <algorithm>
#include <cmath>

#include "microtube/error.hpp"

namespace microtube {
namespace {

/// Passes on all but the checkpoints, which are those of the grid that is shown.
class WithoutCheckpoints final : public Observer {
 public:
  explicit WithoutCheckpoints(Observer& observer) : observer_(observer) {}

  void progress(const HistoryPoint& latest) override { observer_.progress(latest); }
  bool interrupted() override { return observer_.interrupted(); }

 private:
  Observer& observer_;
};

/// Both marchers reach the same steady state.
Case marched_implicitly(Case problem) {
  if (problem.solver.method == Method::sale)
    problem.solver = {.tolerance = problem.solver.tolerance, .extrapolates = true};
  return problem;
}

}  // namespace

GridSet::GridSet(const Case& problem, Observer& observer)
    : problem_(problem), observer_(observer), family_(marched_implicitly(problem)) {}

Solution& GridSet::begin_with(const GridSize& size, const Checkpoint* restart) {
  Solution solution = problem_.solver.method == Method::sale ? GridFamily(problem_).resume(size, observer_, restart)
                                                             : family_.resume(size, observer_, restart);
  AxialResults axial = axial_results(solution);
  return members_.emplace_back(Member{std::move(solution), std::move(axial)}).solution;
}

const Checkpoint& GridSet::nearest_to(const GridSize& size) const {
  const auto distance = [&](const Member& member) {
    const GridSize& other = member.solution.size;
    return std::abs(std::log(1.0 * other.nx / size.nx)) + 2 * std::abs(std::log(1.0 * other.nr / size.nr));
  };
  return std::ranges::min_element(members_, {}, distance)->solution.checkpoint;
}

std::optional<std::size_t> GridSet::solve(const GridSize& size) {
  const auto known = std::ranges::find(members_, size, [](const Member& member) { return member.solution.size; });
  if (known != members_.end()) return known - members_.begin();
  try {
    WithoutCheckpoints observer(observer_);
    Solution solution = family_.refine(size, observer, nearest_to(size));
    if (solution.checkpoint.outcome == Outcome::interrupted) throw Interrupted();
    if (!solution.converged()) return std::nullopt;
    AxialResults axial = axial_results(solution);
    members_.push_back({std::move(solution), std::move(axial)});
    return members_.size() - 1;
  } catch (const InputError&) {
    return std::nullopt;  // One grid may stray out of the fluid's range where the others do not.
  }
}

}  // namespace microtube
