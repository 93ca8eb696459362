#include "post/summary/segment_results.hpp"

#include <algorithm>
#include <numbers>
#include <span>

#include "post/summary/flow_regime.hpp"

namespace microtube {
namespace {

using Cells = std::span<const Section>;

double heat_through_walls(const Solution& solution, Cells cells) {
  const Mesh& mesh = solution.mesh;
  double heat = 0;
  for (const Section& s : cells) {
    const double rod = mesh.has_rod() ? s.rod.heat_flux * solution.problem().geometry.rod_diameter : 0;
    const double bore = s.bore.heat_flux * 2 * mesh.bore_radius(s.column) * mesh.slant(s.column, mesh.nr(s.column));
    heat += std::numbers::pi * s.dx * (bore + rod);
  }
  return heat;
}

/// Through the face of the step whose plane is column i.
double heat_through_face(const Solution& solution, int i) {
  const Mesh& mesh = solution.mesh;
  const bool widens = mesh.east_nr(i) > mesh.nr(i);
  double heat = 0;
  for (int j = mesh.bore(i); j < mesh.rim(i); ++j)
    heat += widens ? solution.flow(Flow::axial_energy, i, j) : -solution.flow(Flow::axial_energy, i - 1, j);
  return 2 * std::numbers::pi * heat;
}

SegmentResults results_of_segment(const Solution& solution, const AxialResults& axial, const Span& span, Cells cells) {
  const auto [narrowest, widest] = std::ranges::minmax(cells, {}, &Section::diameter);
  const bool is_straight = narrowest.diameter == widest.diameter;
  const auto reynolds = [](const Section& s) { return s.Re; };
  return {.span = span,
          .diameter = narrowest.diameter,
          .Re = is_straight ? axial.at((span.from + span.to) / 2, reynolds) : narrowest.Re,
          .heat_rate = is_adiabatic(solution.problem()) ? 0 : heat_through_walls(solution, cells),
          .residence_time = residence_time(solution, axial, span),
          .regime = flow_regime(axial, span)};
}

}  // namespace

std::vector<SegmentResults> segment_results(const Solution& solution, const AxialResults& axial) {
  const Case& problem = solution.problem();
  const std::vector<BoreStep> steps = problem.geometry.steps();
  std::vector<SegmentResults> segments;
  double upstream_pressure = axial.stagnation_pressure;
  double upstream_face = 0;
  auto first = axial.cells.begin();
  for (std::size_t n = 0; n <= steps.size(); ++n) {
    const bool is_last = n == steps.size();
    const Span span{n == 0 ? 0 : steps[n - 1].x, is_last ? problem.geometry.length : steps[n].x};
    const auto end = std::ranges::upper_bound(first, axial.cells.end(), span.to, {}, &Section::x);
    SegmentResults& segment = segments.emplace_back(results_of_segment(solution, axial, span, {first, end}));

    const bool widens = !is_last && steps[n].widens();
    // The pressure in the corner ahead of a contraction leaves the entrance loss to the narrow segment, which causes
    // it.
    const double pressure = is_last ? problem.ambient_pressure() : widens ? end[-1].p : end[-1].p_wall;
    const double face = is_last || is_adiabatic(problem) ? 0 : heat_through_face(solution, end->column - 1);
    segment.end_pressure = is_last ? axial.outlet.p : pressure;
    segment.pressure_drop = upstream_pressure - pressure;
    segment.heat_rate += upstream_face + (widens ? 0 : face);
    upstream_pressure = pressure;
    upstream_face = widens ? face : 0;
    first = end;
  }
  return segments;
}

double residence_time(const Solution& solution, const AxialResults& axial, const Span& span) {
  double mass = 0;
  for (const Section& s : axial.cells) {
    if (s.x > span.from && s.x < span.to)
      mass += s.mean_density * solution.problem().geometry.volume(solution.mesh.span(s.column));
  }
  return axial.inlet.mass_flow > 0 ? mass / axial.inlet.mass_flow : undefined;
}

}  // namespace microtube
