#include "validation/harness/short_tubes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "validation/harness/developed_flow.hpp"

namespace microtube {

void check_short_tubes(Report& report, const std::vector<Override>& changes, double least, double most, double percent,
                       double bound) {
  constexpr double radius = 0.5e-3;
  const double speed = std::sqrt(2 * 208.1 * 300);
  const auto table = published_columns("varoutis2008_short_tubes.csv", {"delta", "W_LR_5", "W_LR_10"});
  std::vector<Request> requests;
  std::vector<double> published;
  for (std::size_t n = 0; n < table[0].size(); ++n) {
    const double delta = table[0][n];
    for (const int column : {1, 2}) {
      if (delta < least || delta > most) continue;
      const double p = std::max(delta, 1e-4) * 2.08e-5 * speed / radius;
      requests.push_back(
          {fmt::format("LR{}-delta{}", 5 * column, delta), "vacuum/short_tube.toml",
           joined({setting("geometry.length", 5 * column * radius), setting("inlet.p_stg", p)}, changes)});
      published.push_back(table[column][n]);
    }
  }
  for (std::size_t n = 0; const Results& run : report.solve(requests)) {
    const double effusion = radius * radius * run.summary.number("p_stg") / (std::numbers::inv_sqrtpi * speed);
    const std::string name = requests[n].name + ": flow over that of effusion";
    const double flow = run.summary.number("mass_flow") / effusion;
    if (bound > percent)
      report.compare(name, flow, Expected::within_percent(published[n], percent), "Varoutis et al. (2008)");
    report.require(bound > percent ? name + " (bound)" : name, flow,
                   Expected::within_percent(published[n], std::max(percent, bound)), "Varoutis et al. (2008)");
    ++n;
  }
}

}  // namespace microtube
