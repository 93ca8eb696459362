#include "refinement/accuracy.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "microtube/error.hpp"
#include "post/extrapolated_axial.hpp"
#include "post/flow_regime.hpp"
#include "refinement/ladder.hpp"

namespace microtube {
namespace {

constexpr int most_cells = 400'000;
constexpr int most_columns = 1800;

/// The wall's rings go with the fluid's. Fewer than the default's would be rounded to the same number on every grid.
GridSize with_rings(GridSize size, int nr) {
  const double share = std::max(1.0 * size.n_solid / size.nr, 1.0 * GridSize{}.n_solid / GridSize{}.nr);
  size.n_solid = static_cast<int>(std::lround(share * nr));
  size.nr = nr;
  return size;
}

GridSize scaled(GridSize size, int nr) {
  size.nx = static_cast<int>(std::lround(1.0 * size.nx * nr / size.nr));
  return with_rings(size, nr);
}

/// Most of the error along the tube arises in its first diameter, so these grids have more columns there.
GridSize with_fine_entrance(GridSize size, const Case& problem, int doublings) {
  const int coarsest = std::max(default_columns(problem) / 8, 6 * count_axial_sections(problem));
  size.nx = static_cast<int>(std::lround((1 + entrance_share) * coarsest)) << doublings;
  size.uniform = false;
  size.fine_entrance = true;
  return size;
}

/// The turbulence of a short, fast nozzle may have no solution on fewer rings than those that are shown.
bool is_delicate(const Solution& shown) {
  return shown.has_turbulence_model() && shown.problem().geometry.varies();
}

/// Fourteen rings are cheap, and often show that the order holds; where they do not, 28 may. Neither can be trusted
/// with turbulence at two walls, at a rough one, or in a closure that is singular there.
std::vector<GridSize> rungs_across(const Solution& shown) {
  const Geometry& tube = shown.problem().geometry;
  const bool is_hard =
      shown.has_turbulence_model() && (tube.is_annulus() || tube.roughness > 0 || shown.closure().first_order_at_walls);
  const std::vector rings = is_delicate(shown) ? std::vector{40, 56, 80, 160}
                            : is_hard          ? std::vector{20, 40, 80, 160, 320, 640}
                                               : std::vector{20, 14, 40, 28, 80, 160, 320, 640};
  std::vector<GridSize> rungs;
  for (const int nr : rings) {
    if (nr <= 160 || nr * shown.size.nx <= most_cells) rungs.push_back(with_rings(shown.size, nr));
  }
  return rungs;
}

/// Columns under a fiftieth of the diameter are dear, and resolve nothing but the inlet's corner.
std::vector<GridSize> rungs_along(const Case& problem, const GridSize& base, int first) {
  const double diameters = problem.geometry.length / problem.geometry.narrowest().hydraulic_diameter();
  std::vector<GridSize> rungs;
  for (int doublings = first;; ++doublings) {
    const GridSize size = with_fine_entrance(base, problem, doublings);
    if (rungs.size() >= 3 &&
        size.nx > std::clamp<double>(50 * diameters, 450, most_columns) * default_columns(problem) / GridSize{}.nx)
      return rungs;
    rungs.push_back(size);
  }
}

/// Coarse columns can show second order by chance: the fewest, where turbulence sets in along the tube, and the next
/// too in transition, which magnifies the slow drift that the inlet's corner causes.
int first_doubling(const GridSet::Member& shown, double allowed) {
  if (allowed >= 5e-3) return 0;
  return flow_regime(shown.solution, shown.axial) == "transitional" ? 2 : 1;
}

/// Numbers the grids that count, and leaves out those that only served the estimate.
Extrapolation gather(GridSet& set, std::vector<GridDifference> differences, const GridErrors& errors) {
  Extrapolation extrapolation{.errors = errors};
  std::vector<std::size_t> members{0};
  for (GridDifference& difference : differences) {
    for (std::size_t* grid : {&difference.fine, &difference.coarse}) {
      const std::size_t number = std::ranges::find(members, *grid) - members.begin();
      if (number == members.size()) {
        members.push_back(*grid);
        extrapolation.others.push_back(std::move(set[*grid].solution));
      }
      *grid = number;
    }
  }
  extrapolation.differences = std::move(differences);
  return extrapolation;
}

/// What is left of the allowed error for one direction, once the other has had its own, but at least a share.
GridErrors left_over(double allowed, const GridErrors& spent, double least_share) {
  GridErrors left{};
  std::ranges::transform(spent, left.begin(),
                         [&](double error) { return std::fmax(allowed - error, least_share * allowed); });
  return left;
}

/// A search stops at the first estimate that meets the request, and so favours those that are small by chance.
GridErrors stated(GridErrors errors, double allowed) {
  for (double& error : errors) error = std::max(error, 0.4 * std::min(allowed, default_accuracy));
  return errors;
}

GridErrors each(const GridErrors& a, const GridErrors& b, auto operation) {
  GridErrors result{};
  std::ranges::transform(a, b, result.begin(), operation);
  return result;
}

bool exceeds(const GridErrors& errors, double limit) {
  return std::ranges::any_of(errors, [&](double error) { return error > limit; });
}

/// What vanishing columns would change in the shown ones' results, found on some number of rings.
struct AxialCorrection {
  std::vector<GridDifference> differences;
  GridErrors change, errors;
};

std::optional<AxialCorrection> correct_along(const Case& problem, GridSet& set, int nr, const GridErrors& allowed) {
  const GridSize base = with_rings(set[0].solution.size, nr);
  const std::optional<std::size_t> junction = set.solve(base);
  const int first = first_doubling(set[0], allowed_error(problem));
  Ladder along(set, Ladder::Direction::along, Orders::second, rungs_along(problem, base, first));
  if (!junction || !along.climb(allowed)) return std::nullopt;
  return AxialCorrection{along.differences_from(*junction), along.change_from(*junction), along.errors()};
}

/// Half the shown rings are cheap, but blur the entrance's thin layers, and may miss a correction by half of itself. So
/// a large one is found again on all of them, and the two tell what still finer rings would do.
std::optional<AxialCorrection> correct_along_cheaply(const Case& problem, GridSet& set, const GridErrors& allowed) {
  const int nr = set[0].solution.size.nr;
  std::optional<AxialCorrection> rough = correct_along(problem, set, nr / 2, allowed);
  const auto is_large = [&](double change) { return std::abs(change) > allowed_error(problem); };
  if (!rough || std::ranges::any_of(rough->change, is_large)) {
    std::optional<AxialCorrection> fine = correct_along(problem, set, nr, allowed);
    for (std::size_t n = 0; fine && rough && n < allowed.size(); ++n)
      fine->errors[n] += std::abs(fine->change[n] - rough->change[n]) / 3;
    if (fine || !rough) return fine;
  }
  rough->errors = each(rough->errors, rough->change, [](double a, double b) { return std::max(a, std::abs(b) / 2); });
  return rough;
}

/// The errors of the two directions add up. So the rings are refined on the columns that are shown, and the columns on
/// no more rings than those. The sum leaves out the product of the two corrections.
Extrapolation extrapolate(const Case& problem, GridSet& set) {
  const double allowed = allowed_error(problem);
  const GridSize shown = set[0].solution.size;
  const Orders orders = set[0].solution.closure().first_order_at_walls ? Orders::first_and_second : Orders::second;
  Ladder across(set, Ladder::Direction::across, orders, rungs_across(set[0].solution));
  if (!across.climb(left_over(allowed, {}, 1))) return {};

  const bool needs_rings =
      across.finest().nr > shown.nr || problem.geometry.is_annulus() || is_delicate(set[0].solution);
  const GridErrors left = left_over(allowed, across.errors(), 0.6);
  const std::optional<AxialCorrection> along =
      needs_rings ? correct_along(problem, set, shown.nr, left) : correct_along_cheaply(problem, set, left);
  if (!along) return {};
  const GridErrors product =
      each(along->change, across.change_from(0), [](double a, double b) { return std::abs(a * b); });
  const GridErrors spent = each(along->errors, product, std::plus());
  if (!exceeds(spent, allowed)) across.climb(left_over(allowed, spent, 0.1));

  std::vector<GridDifference> differences = across.differences_from(0);
  std::ranges::copy(along->differences, std::back_inserter(differences));
  return gather(set, std::move(differences), stated(each(across.errors(), spent, std::plus()), allowed));
}

/// At a corner the two directions' errors are one. Finer grids than the shown one cost several times as much as all
/// the rest, and are solved only on request.
Extrapolation extrapolate_around_corners(const Case& problem, GridSet& set) {
  const double allowed = allowed_error(problem);
  const GridSize shown = set[0].solution.size;
  std::vector<GridSize> rungs;
  for (const int nr : problem.solver.accuracy ? std::vector{20, 28, 40, 56, 80} : std::vector{20, 28, 40})
    rungs.push_back(scaled(shown, nr));
  Ladder both(set, Ladder::Direction::both, Orders::second, std::move(rungs));
  if (!both.climb(left_over(allowed, {}, 1))) return {};
  return gather(set, both.differences_from(0), stated(both.errors(), allowed));
}

struct Solved {
  Solution shown;
  Extrapolation extrapolation{};
};

void mark_interrupted(Solution& shown, std::string_view work) {
  shown.checkpoint.outcome = Outcome::interrupted;
  shown.checkpoint.diagnosis = "interrupted while it solved " + std::string(work);
}

Solved solve_shown_on(const GridSize& size, const Case& problem, Observer& observer, const Checkpoint* restart) {
  GridSet set(problem, observer);
  Solution& shown = set.begin_with(size, restart);
  Extrapolation extrapolation;
  try {
    if (shown.converged())
      extrapolation = problem.has_faces() ? extrapolate_around_corners(problem, set) : extrapolate(problem, set);
  } catch (const GridSet::Interrupted&) {
    mark_interrupted(shown, "other grids for the accuracy");
  }
  return {std::move(shown), std::move(extrapolation)};
}

/// A published closure turns turbulent at a front. Long columns pin that to one of them, whatever the rings.
bool has_front(const Solution& solution) {
  if (!solution.has_turbulence_model() || solution.closure().intermittent) return false;
  const double entrance = 3 * solution.problem().geometry.hydraulic_diameter();
  return std::ranges::any_of(axial_results(solution).cells,
                             [&](const Section& s) { return s.x > entrance && s.turbulent_fraction < 1; });
}

/// Nothing if so few columns do not serve: they may fail, miss the request, or stray out of the fluid's range, where
/// the default's do not.
std::optional<Solved> solve_on_few_columns(const Case& problem, Observer& observer, const Checkpoint* restart) {
  if (!problem.solver.accuracy || problem.grid.uniform || problem.has_faces()) return std::nullopt;
  const int doublings = *problem.solver.accuracy >= 5e-3 ? 1 : *problem.solver.accuracy >= 5e-4 ? 2 : 3;
  try {
    Solved solved = solve_shown_on(with_fine_entrance(problem.grid, problem, doublings), problem, observer, restart);
    if (solved.shown.checkpoint.outcome == Outcome::interrupted) return solved;
    const std::optional<GridErrors>& errors = solved.extrapolation.errors;
    if (errors && !exceeds(*errors, *problem.solver.accuracy) && !has_front(solved.shown)) return solved;
  } catch (const InputError&) {
    // The default grid will say so again, if it is true.
  }
  return std::nullopt;
}

Solved solve_on_grids(const Case& problem, Observer& observer, const Checkpoint* restart) {
  if (!problem.solver.extrapolates) return {solve(problem, observer, restart)};
  if (auto solved = solve_on_few_columns(problem, observer, restart)) return std::move(*solved);
  return solve_shown_on(problem.grid, problem, observer, restart);
}

AxialResults axial_of(const Solved& solved) { return extrapolated_axial(solved.shown, solved.extrapolation); }

/// The same flow through an ideal inlet needs a reservoir's pressure that is lower by this many velocity heads.
std::optional<double> find_entrance_loss(const Solved& with_mouth, Observer& observer) {
  const AxialResults real = axial_of(with_mouth);
  Case plain = with_mouth.shown.problem();
  plain.inlet.mouth.reset();
  plain.inlet.drive = Drive::mass_flow;
  plain.inlet.demand = real.inlet.mass_flow;
  plain.solver.accuracy.reset();
  if (plain.solver.extrapolates) plain.grid.nx = default_columns(plain);
  try {
    ProgressOnly quiet(observer);
    const Solved solved = solve_on_grids(plain, quiet, nullptr);
    if (!solved.shown.converged()) return std::nullopt;
    const AxialResults ideal = axial_of(solved);
    return (real.stagnation_pressure - ideal.stagnation_pressure) /
           (ideal.inlet.density * std::pow(ideal.inlet.velocity, 2) / 2);
  } catch (const InputError&) {
    return std::nullopt;  // No loss would do: that inlet chokes, for one.
  }
}

}  // namespace

Results solve_and_post_process(const Case& problem, Observer& observer, const Checkpoint* restart) {
  const auto start = std::chrono::steady_clock::now();
  Solved solved = solve_on_grids(problem, observer, restart);
  if (problem.inlet.mouth && solved.shown.converged()) {
    solved.shown.checkpoint.entrance_loss = find_entrance_loss(solved, observer);
    if (!solved.shown.checkpoint.entrance_loss && observer.interrupted())
      mark_interrupted(solved.shown, "the tube without its mouth");
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return post_process(std::move(solved.shown), elapsed.count(), std::move(solved.extrapolation));
}

Results solve_and_post_process(const Case& problem) {
  Observer nobody;
  return solve_and_post_process(problem, nobody);
}

}  // namespace microtube
