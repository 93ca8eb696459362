#include "post/summary/flow_regime.hpp"

#include <algorithm>
#include <cmath>

namespace microtube {

std::string flow_regime(const Solution& solution, const AxialResults& axial) {
  return flow_regime(axial, {0, solution.problem().geometry.length});
}

std::string flow_regime(const AxialResults& axial, const Span& span) {
  bool some_turbulent = false;
  bool some_laminar = false;
  for (const Section& section : axial.cells) {
    if (section.x <= span.from + (span.to - span.from) / 4 || section.x > span.to) continue;
    some_turbulent = some_turbulent || section.turbulent_fraction > 0;
    some_laminar = some_laminar || section.turbulent_fraction < 1;
  }
  return !some_turbulent ? "laminar" : some_laminar ? "transitional" : "turbulent";
}

Span transition_zone(const Solution& solution, const AxialResults& axial) {
  Span zone{undefined, undefined};
  if (!solution.closure().intermittent) return zone;
  const Transition& transition = solution.model->transition();
  const auto include = [&](double x) { zone = {std::fmin(zone.from, x), std::fmax(zone.to, x)}; };
  const Section* before = &axial.inlet;
  const auto visit = [&](const Section& s) {
    const double Re = s.regime_reynolds;
    if (Re > transition.onset() && Re < transition.end()) include(s.x);
    for (const double edge : {transition.onset(), transition.end()}) {
      if ((before->regime_reynolds < edge) != (Re < edge))
        include(std::lerp(before->x, s.x, (edge - before->regime_reynolds) / (Re - before->regime_reynolds)));
    }
    before = &s;
  };
  visit(axial.inlet);
  for (const Section& s : axial.cells) visit(s);
  visit(axial.outlet);
  return zone;
}

}  // namespace microtube
