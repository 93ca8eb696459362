#include <fmt/format.h>

#include "validation/exact/studies.hpp"
#include "validation/harness/observed_order.hpp"

// The discrete equations on a grid that follows a wall.
namespace microtube {
namespace manufactured::curved {
namespace {

/// The straight tube's flow, squeezed through a waist whose wall slopes at up to 21°.
Flow squeezed_flow() {
  Flow flow{.narrowing = [](double x) { return 1 - 0.375 * bump(x) * bump(x); }};
  const auto squeezed = [&](const Function& f) -> Function {
    return [f, narrowing = flow.narrowing](double x, double r) { return f(x, r / narrowing(x)); };
  };
  flow.u = squeezed(u);
  flow.p = squeezed(p);
  flow.T = squeezed(T);
  flow.v = [flow, across = squeezed(v)](double x, double r) {
    return across(x, r) + ring_slope(flow, x, r) * flow.u(x, r);
  };
  return flow;
}

Statement laminar_statement(const Flow& m) {
  const auto normal = [m](const Function& stretching) -> Function {
    return [m, stretching](double x, double r) {
      return mu * (2 * stretching(x, r) - 2.0 / 3 * divergence(m.u, m.v, x, r));
    };
  };
  return {.closure = "laminar",
          .axial_push = m.p,
          .push = m.p,
          .hoop_push = m.p,
          .tau_xx = normal(d_dx(m.u)),
          .tau_rr = normal(d_dr(m.v)),
          .tau_hoop = normal([m](double x, double r) { return m.v(x, r) / r; }),
          .tau_xr = [u_r = d_dr(m.u), v_x = d_dx(m.v)](double x, double r) { return mu * (u_r(x, r) + v_x(x, r)); },
          .conductivity = [](double /*x*/, double /*r*/) { return lambda; },
          .flow = m};
}

}  // namespace
}  // namespace manufactured::curved

void study_curved_wall(Report& report) {
  const manufactured::Flow flow = manufactured::curved::squeezed_flow();
  for (const auto& order : observe_orders(manufactured::curved::laminar_statement(flow), 48)) {
    report.require(fmt::format("order of the mean error of {}", order.variable), order.mean, Expected::at_least(1.8),
                   "a manufactured solution");
    report.require(fmt::format("order of the largest error of {}", order.variable), order.largest,
                   Expected::at_least(1.8), "a manufactured solution");
  }
  report.require("largest relative residual", uniform_stream_residual(flow, 48), Expected::at_most(1e-10),
                 "a uniform stream");
}

}  // namespace microtube
