#include "refinement/extrapolate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "refinement/grid_convergence.hpp"
#include "refinement/measures.hpp"
#include "solver/grid/grid_sequence.hpp"
#include "solver/solve.hpp"

namespace microtube {
namespace {

/// Both marchers reach the same steady state.
Case marched_implicitly(Case problem) {
  if (problem.solver.method == Method::sale)
    problem.solver = {.tolerance = problem.solver.tolerance, .extrapolates = true};
  return problem;
}

/// The converged solutions of a sequence so far, from coarse to fine.
class Solutions {
 public:
  void add(Solution solution) {
    axial_.push_back(axial_results(solution));
    solutions_.push_back(std::move(solution));
  }

  bool empty() const { return solutions_.empty(); }
  const Solution& finest() const { return solutions_.back(); }
  bool can_estimate() const { return !empty() && solutions_.size() > levels_to_extrapolate(orders()); }

  auto misses() const { return find_misses(finest(), axial_.back(), errors()); }

  /// The output grid is the finest one up to the default grid's rings.
  Extrapolated extrapolated() && {
    const auto is_past_default = [](const Solution& solution) { return solution.size.nr > GridSize{}.nr; };
    const std::size_t shown = std::ranges::find_if(solutions_.begin() + 1, solutions_.end(), is_past_default) - solutions_.begin() - 1;
    if (!can_estimate()) return {std::move(solutions_.back())};

    Extrapolation extrapolation{.errors = errors()};
    const std::vector<double> weights = richardson_weights(levels_of(0), orders());
    std::vector<std::size_t> numbers(solutions_.size());
    const std::size_t first = solutions_.size() - levels_to_extrapolate(orders());
    for (std::size_t n = first; n < solutions_.size(); ++n) {
      if (n == shown) continue;
      extrapolation.others.push_back(std::move(solutions_[n]));
      numbers[n] = extrapolation.others.size();
    }
    if (numbers.back() != 0) extrapolation.differences.push_back({numbers.back(), 0, 1});
    double coarser_weights = 0;
    for (std::size_t n = first; n + 1 < solutions_.size(); ++n)
      extrapolation.differences.push_back({numbers[n + 1], numbers[n], -(coarser_weights += weights[n])});
    return {std::move(solutions_[shown]), std::move(extrapolation)};
  }

 private:
  Orders orders() const { return finest().closure().first_order_at_walls ? Orders::first_and_second : Orders::second; }

  /// Of one of the controlled results, relative to the finest grid's.
  std::vector<Level> levels_of(std::size_t result) const {
    const ErrorScales scales(finest(), axial_.back());
    std::vector<Level> levels;
    for (std::size_t n = 0; n < solutions_.size(); ++n)
      levels.push_back({solutions_[n].size.nr, scales.change(Measures::of(axial_.back()), Measures::of(axial_[n]))[result]});
    return levels;
  }

  // The sequence stops at the first estimate that meets the accuracy, and so favours those that are small by chance.
  GridErrors errors() const {
    const double least = 0.4 * std::min(allowed_error(finest(), axial_.back()), default_accuracy);
    GridErrors errors{};
    for (std::size_t n = 0; n < errors.size(); ++n) errors[n] = std::max(extrapolation_error(levels_of(n), orders()), least);
    return errors;
  }

  std::vector<Solution> solutions_;
  std::vector<AxialResults> axial_;
};

/// The cost of solving on `next`, in units of a long turbulent tube's default grid, going by the last solution.
double expected_work(const Solution& last, const GridSize& next) {
  constexpr double usual_unknowns = 200 * 40 * turbulent_variables;
  const Mesh& mesh = last.mesh;
  const double finer_columns = 1.0 * next.nx / last.size.nx;
  const double finer_rings = 1.0 * next.nr / last.size.nr;
  const double variables = last.checkpoint.state.rows();
  double unknowns = 0;
  for (int i = 1; i <= mesh.nx(); ++i) {
    // A column that is short beside its width needs many modes, or exact factors.
    const double shortness = mesh.is_plane(i) ? 0 : mesh.gap(i) * finer_columns / mesh.station(i).dx;
    unknowns += mesh.nr(i) * variables * std::min(1 + 0.3 * shortness * (mesh.is_curved() ? 5 : 1), 10.0);
  }
  return unknowns * finer_columns * finer_rings / usual_unknowns * variables / turbulent_variables;
}

/// By default, finer grids go on for as long as the run stays quick, and for longer if the mass flow needs them.
bool is_worth_solving(const Case& problem, const Solutions& solved, const GridSize& next) {
  if (!solved.can_estimate()) return true;
  // A long straight tube has its fields on the default grid.
  const bool slender = is_slender(problem);
  if (slender && !problem.solver.accuracy && next.nr <= GridSize{}.nr) return true;
  const auto misses = solved.misses();
  const double most_work = problem.solver.accuracy ? K(W0,400) : slender || misses.front() ? K(W1,30) : K(W2,8);
  if (K(TRACE,0)) fprintf(stderr, "WORK %g misses %d %d %d %d\n", expected_work(solved.finest(), next), misses[0], misses[1], misses[2], misses[3]);
  return std::ranges::count(misses, true) > 0 && expected_work(solved.finest(), next) < most_work;
}

bool has_size(const Checkpoint* restart, const GridSize& size) {
  if (restart == nullptr) return false;
  const GridSize stored = Mesh(restart->grid, {}).size();
  return stored.nx == size.nx && stored.nr == size.nr;
}

// A coarse grid that fails gives way to the next, which may not have its trouble. A second failure is the end.
Extrapolated solve_to_accuracy(const Case& problem, Observer& observer, const Checkpoint* restart) {
  if (restart) check_consistency(*restart);
  GridFamily family(marched_implicitly(problem));
  Solutions solved;
  bool has_failed = false;
  for (const GridSize& size : sequence_for_accuracy(problem)) {
    if (!is_worth_solving(problem, solved, size)) break;
    Solution solution = solved.empty() || has_size(restart, size) ? family.resume(size, observer, restart)
                                                                  : family.refine(size, observer, solved.finest().checkpoint);
    if (solution.converged()) {
      solved.add(std::move(solution));
      continue;
    }
    if (solution.checkpoint.outcome == Outcome::interrupted || problem.solver.max_steps) return {std::move(solution)};
    if (solved.can_estimate()) break;
    if (std::exchange(has_failed, true)) return solved.empty() ? Extrapolated{std::move(solution)} : std::move(solved).extrapolated();
  }
  Extrapolated result = std::move(solved).extrapolated();
  if (problem.solver.method == Method::sale) result.shown = GridFamily(problem).resume(result.shown.size, observer, restart);
  return result;
}

}  // namespace

Extrapolated solve_as_asked(const Case& problem, Observer& observer, const Checkpoint* restart) {
  if (!problem.solver.extrapolates) return {solve(problem, observer, restart)};
  Extrapolated result = solve_to_accuracy(problem, observer, restart);
  if (!K(NOREFUSE,0)) refuse_if_objected_to(result.shown);
  return result;
}

}  // namespace microtube
