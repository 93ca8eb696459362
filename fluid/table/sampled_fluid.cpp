#include "fluid/table/sampled_fluid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "fluid/state/two_phase_fluid.hpp"
#include "fluid/table/spline_fit.hpp"
#include "fluid/table/table_rows.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

StateGrid grid_of_samples(const FluidSamples& samples, bool is_gas) {
  TableRows rows = is_gas ? samples.vapour : samples.liquid;
  rows.insert(rows.end(), samples.dense.begin(), samples.dense.end());
  StateGrid grid = empty_grid(samples.name, rows, is_gas);
  for (const TabulatedState& row : rows) {
    check_row(samples.name, row);
    grid.nodes[grid.index_of({row.pressure, row.temperature})] =
        GridNode::of(row.properties, {row.pressure, row.temperature}, is_gas);
  }
  if (!grid.has_a_cell()) throw InputError(fmt::format("the samples of {} do not form a grid", samples.name));
  grid.complete();
  return grid;
}

/// ln p is linear in 1/T between the points, and below them. Above them it is infinite.
double saturation_line(const std::vector<SaturationPoint>& line, double SaturationPoint::*pressure, double T) {
  if (line.size() < 2 || !(T <= line.back().temperature)) return HUGE_VAL;
  const auto warm = std::ranges::lower_bound(line.begin() + 1, line.end(), T, {}, &SaturationPoint::temperature);
  const SaturationPoint& cold = *std::prev(warm);
  const double share = (1 / T - 1 / cold.temperature) / (1 / warm->temperature - 1 / cold.temperature);
  return cold.*pressure * std::pow(*warm.*pressure / cold.*pressure, share);
}

struct SampledPhase {
  StateGrid grid;
  SplineFit spline;

  SampledPhase(const FluidSamples& samples, bool is_gas) : grid(grid_of_samples(samples, is_gas)), spline(grid, {}) {}
};

/// Both phases are arranged once, since a case changes between them as it is read.
struct SampledPhases {
  std::string name;
  std::vector<SaturationPoint> saturation;
  std::optional<ThermodynamicState> critical_point;
  std::shared_ptr<const SampledPhase> own, other;
};

class SampledFluid final : public TwoPhaseFluid {
 public:
  explicit SampledFluid(SampledPhases phases) : phases_(std::move(phases)) {}

  std::string name() const override { return phases_.name; }
  bool is_gas() const override { return grid().is_gas; }
  std::optional<ThermodynamicState> critical_point() const override { return phases_.critical_point; }

  std::optional<std::string> objection(double pressure, double temperature) const override {
    const auto reason = exclusion(pressure, temperature);
    if (!reason) return std::nullopt;
    return fmt::format("{} at {:.6g} K and {:.6g} Pa {}", name(), temperature, pressure, *reason);
  }

  Properties at(double pressure, double temperature) const override {
    if (const auto reason = objection(pressure, temperature)) throw InputError(*reason);
    Properties properties = phases_.own->spline.at(pressure, temperature);
    properties.enthalpy += phases_.own->spline.datum_enthalpy();
    return properties;
  }

  std::unique_ptr<FluidFit> fit(const StateRange& range) const override {
    return std::make_unique<SplineFit>(grid(), range.datum);
  }

  double dew_pressure(double temperature) const override {
    return saturation_line(phases_.saturation, &SaturationPoint::dew_pressure, temperature);
  }

  Phase phase_at(const ThermodynamicState& state) const override {
    if (!phases_.other) return is_gas() ? Phase::gas : Phase::liquid;
    const auto& critical = phases_.critical_point;
    const bool compressed =
        critical && state.pressure >= critical->pressure && state.temperature < critical->temperature;
    return compressed || state.pressure > dew_pressure(state.temperature) ? Phase::liquid : Phase::gas;
  }

  std::shared_ptr<const Fluid> other_phase() const override {
    if (!phases_.other) return nullptr;
    SampledPhases swapped = phases_;
    std::swap(swapped.own, swapped.other);
    return std::make_shared<SampledFluid>(std::move(swapped));
  }

 private:
  const StateGrid& grid() const { return phases_.own->grid; }

  std::optional<std::string> change_of_phase(double p, double T) const {
    if (phases_.critical_point && p > phases_.critical_point->pressure) return std::nullopt;
    if (is_gas() && p > dew_pressure(T)) {
      return fmt::format(
          "would condense, crossing the saturation line: at that temperature it is a gas only below {:.5g} Pa",
          dew_pressure(T));
    }
    const double bubble = saturation_line(phases_.saturation, &SaturationPoint::bubble_pressure, T);
    if (is_gas() || !(p < bubble) || std::isinf(bubble)) return std::nullopt;
    return fmt::format(
        "would boil, crossing the saturation line: at that temperature it needs more than {:.5g} Pa to stay in one "
        "phase",
        bubble);
  }

  std::optional<std::string> exclusion(double p, double T) const {
    const std::vector<double>& temperatures = grid().temperatures;
    if (auto cause = change_of_phase(p, T)) return cause;
    // Below its lowest isobar a gas is ideal, as the spline takes it to be.
    const double thinnest = is_gas() ? 0 : grid().pressures.front();
    if (!(T >= temperatures.front() && T <= temperatures.back() && p >= thinnest && p <= grid().pressures.back())) {
      return fmt::format("is out of range: its {} is sampled from {:g} to {:g} K, and from {:g} Pa to {:g} MPa",
                         is_gas() ? "gas" : "liquid", temperatures.front(), temperatures.back(), thinnest,
                         1e-6 * grid().pressures.back());
    }
    if (!grid().nodes_around({std::max(p, grid().pressures.front()), T}).empty()) return std::nullopt;
    return "is out of range: the samples leave out the states near its critical point, and those for which CoolProp "
           "has no single phase; a fluid.table with closer rows may hold this one";
  }

  SampledPhases phases_;
};

}  // namespace

std::shared_ptr<const Fluid> sampled_fluid(const FluidSamples& samples) {
  const bool has_gas = !samples.vapour.empty();
  return std::make_shared<SampledFluid>(SampledPhases{
      samples.name, samples.saturation, samples.critical_point, std::make_shared<SampledPhase>(samples, has_gas),
      has_gas && !samples.liquid.empty() ? std::make_shared<SampledPhase>(samples, false) : nullptr});
}

}  // namespace microtube
