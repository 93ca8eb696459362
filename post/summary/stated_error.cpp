#include "post/summary/stated_error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "post/summary/case_kind.hpp"
#include "post/summary/varying_bore.hpp"
#include "solver/grid/grid_sequence.hpp"

namespace microtube {
namespace {

bool heating_jumps_at_middle(const Case& problem) {
  const double length = problem.geometry.length;
  return std::ranges::any_of(heating_edges(problem),
                             [&](double x) { return std::abs(x - length / 2) < 1e-3 * length; });
}

const char* likely_cause(const Solution& solution) {
  const Case& problem = solution.problem();
  if (heating_jumps_at_middle(problem))
    return "; the wall's thermal condition jumps at mid-length, where Nu is singular";
  if (problem.has_step_or_mouth()) return "; the corner of a step or a mouth is singular, and lowers the order";
  if (problem.geometry.bore && problem.geometry.bore->points.size() > 2)
    return "; shear and heat flux are singular at each point where the bore's profile bends";
  const bool near_corner =
      !problem.inlet.developed_profile &&
      problem.geometry.length < (solution.largest_reynolds < 100 ? 3000 : 30) * problem.geometry.diameter;
  return near_corner ? "; in so short or slow a flow, the singular corner of the uniform inflow counts" : "";
}

bool middle_is_separated(const Solution& solution, const AxialResults& axial) {
  const int i = axial.middle.column;
  const double* u = solution.checkpoint.state.row(i, axial_velocity) + 1;
  const bool has_backflow = *std::min_element(u, u + solution.mesh.east_nr(i)) < 0;
  return has_backflow || (separates(axial) && solution.mesh.station(i).jet_narrowing > 1);
}

}  // namespace

double allowed_error(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  return problem.solver.accuracy.value_or(
      problem.has_step_or_mouth() || separates(axial) ? default_accuracy_with_separation : default_accuracy);
}

Misses find_misses(const Solution& solution, const AxialResults& axial, const GridErrors& errors) {
  const double allowed = allowed_error(solution, axial);
  const bool skips_middle = middle_is_separated(solution, axial);
  Misses misses{};
  for (std::size_t n = 0; n < errors.size(); ++n)
    misses[n] = errors[n] > allowed && !(skips_middle && controlled_results[n].ends_with("_mid"));
  return misses;
}

Misses misses_that_matter(const Solution& solution, const AxialResults& axial, const GridErrors& errors) {
  auto misses = find_misses(solution, axial, errors);
  if (solution.problem().solver.accuracy || !has_throat(kind_of_case(solution, axial))) return misses;
  for (std::size_t n = 0; n < misses.size(); ++n) misses[n] = misses[n] && !controlled_results[n].ends_with("_mid");
  return misses;
}

std::optional<std::string> accuracy_shortfall(const Solution& solution, const AxialResults& axial,
                                              const std::optional<GridErrors>& errors) {
  const Case& problem = solution.problem();
  if (!problem.solver.extrapolates || !solution.converged()) return std::nullopt;
  if (errors && !solution.checkpoint.failed_grid.empty()) {
    return fmt::format(
        "the grid of {} cells did not converge, so the real flow may be unsteady; the results are those of {} x {} "
        "cells without extrapolation, and two coarse grids put the error of the mass flow at {:.2g} %",
        solution.checkpoint.failed_grid, solution.mesh.size().nx, solution.mesh.size().nr, 100 * errors->front());
  }
  const double allowed = allowed_error(solution, axial);
  const std::string request = fmt::format(
      "{} {:g} % is not met", problem.solver.accuracy ? "solver.accuracy =" : "the default accuracy of", 100 * allowed);
  if (!errors) {  // Only a result that an earlier release stored can be without them.
    return fmt::format("{}: the grids that estimate the error gave no solution, so this is that of {} x {} cells alone",
                       request, solution.mesh.size().nx, solution.mesh.size().nr);
  }
  std::vector<std::string> misses;
  const auto is_missed = misses_that_matter(solution, axial, *errors);
  for (std::size_t n = 0; n < errors->size(); ++n) {
    if (is_missed[n]) misses.push_back(fmt::format("{:.2g} % in {}", 100 * (*errors)[n], controlled_results[n]));
  }
  if (misses.empty()) return std::nullopt;
  const char* remedy = stays_quick(problem) ? "a given solver.accuracy allows finer grids, which take longer"
                                            : "no finer grid within reach would meet it";
  return fmt::format("{}: the grid's error is {}, and {}{}", request, fmt::join(misses, ", "), remedy,
                     likely_cause(solution));
}

}  // namespace microtube
