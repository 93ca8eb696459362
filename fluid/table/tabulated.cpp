#include "fluid/table/tabulated.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "fluid/table/spline_fit.hpp"
#include "fluid/table/table_rows.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr size_t most_table_nodes = 250'000;

std::string state_of(const TabulatedState& row) {
  return fmt::format("{:.6g} K and {:.6g} Pa", row.temperature, row.pressure);
}

/// A gas's density follows its pressure, on the hottest isotherm at least. The rows are sorted by T and then by p.
bool holds_a_gas(const std::vector<TabulatedState>& rows) {
  for (size_t k = rows.size(); k-- > 1;) {
    const TabulatedState& low = rows[k - 1];
    const TabulatedState& high = rows[k];
    if (low.temperature != high.temperature) continue;
    return std::log(high.properties.density / low.properties.density) > 0.3 * std::log(high.pressure / low.pressure);
  }
  return false;
}

/// Enthalpy must rise along each isobar as cp says. A latent heat or a column in other units breaks that.
void check_one_phase(const std::string& table, const StateGrid& grid) {
  for (size_t i = 0; i < grid.pressures.size(); ++i) {
    for (size_t j = 1; j < grid.temperatures.size(); ++j) {
      const GridNode& cold = grid.node(i, j - 1);
      const GridNode& warm = grid.node(i, j);
      if (!cold.known || !warm.known) continue;
      const double mean_cp =
          (warm.value[enthalpy_lane] - cold.value[enthalpy_lane]) / (grid.temperatures[j] - grid.temperatures[j - 1]);
      const auto [least, most] = std::minmax(cold.per_temperature[enthalpy_lane], warm.per_temperature[enthalpy_lane]);
      if (mean_cp > 0.7 * least && mean_cp < 1.3 * most) continue;
      throw InputError(fmt::format(
          "{}: at {:.6g} Pa, enthalpy changes by {:.4g} J/(kg K) from {:.6g} to {:.6g} K, while cp is {:.4g} to "
          "{:.4g}. "
          "If the phase changes there, keep the rows of one phase; else check the units, or add rows between",
          table, grid.pressures[i], mean_cp, grid.temperatures[j - 1], grid.temperatures[j], least, most));
    }
  }
}

struct PhaseTable {
  StateGrid grid;
  std::vector<Properties> columns;  ///< What the table itself has at each node, if its digits are few.
};

PhaseTable arrange(const std::string& table, TableRows rows) {
  const double rounding = enthalpy_rounding(rows);
  rows = on_common_grid(std::move(rows), most_table_nodes);
  if (rounding > 0) reconcile_enthalpy(rows, rounding);
  std::sort(rows.begin(), rows.end(), [](const TabulatedState& a, const TabulatedState& b) {
    return std::tie(a.temperature, a.pressure) < std::tie(b.temperature, b.pressure);
  });
  StateGrid grid = empty_grid(table, rows, holds_a_gas(rows));
  std::vector<Properties> columns(grid.nodes.size());
  for (const TabulatedState& row : rows) {
    const size_t n = grid.index_of({row.pressure, row.temperature});
    if (grid.nodes[n].known) throw InputError(fmt::format("{}: two rows are at {}; remove one", table, state_of(row)));
    grid.nodes[n] = GridNode::of(columns[n] = row.properties, {row.pressure, row.temperature}, grid.is_gas);
  }
  if (!grid.has_a_cell()) {
    throw InputError(fmt::format(
        "{}: the rows do not form a grid; give at least two temperatures, for a gas each at two or more pressures",
        table));
  }
  check_one_phase(table, grid);
  grid.complete();
  return {std::move(grid), rounding > 0 ? std::move(columns) : std::vector<Properties>()};
}

/// The spline has these three from small differences of the density, which rounding spoils. In a gas βT varies little.
void take_columns(const PhaseTable& table, const ThermodynamicState& state, Properties& properties) {
  const std::vector<double>& temperatures = table.grid.temperatures;
  for (const auto property : {&Properties::cv, &Properties::sound_speed, &Properties::expansivity}) {
    double sum = 0;
    for (const auto [n, weight] : table.grid.nodes_around(state)) {
      const double scale =
          property == &Properties::expansivity ? temperatures[n % temperatures.size()] / state.temperature : 1;
      sum += table.columns[n].*property != 0 ? weight * scale * table.columns[n].*property : NAN;
    }
    if (!std::isnan(sum)) properties.*property = sum;
  }
}

class TabulatedFluid final : public Fluid {
 public:
  TabulatedFluid(std::string name, const TableRows& rows, TableRows other_phase = {})
      : name_(std::move(name)),
        rows_(rows),
        other_phase_(std::move(other_phase)),
        table_(arrange(name_, rows)),
        spline_(table_.grid, {}) {}

  /// Null if the other phase has too few rows.
  std::shared_ptr<const Fluid> other_phase() const {
    try {
      return other_phase_.empty() ? nullptr : std::make_shared<TabulatedFluid>(name_, other_phase_, rows_);
    } catch (const InputError&) {
      return nullptr;
    }
  }

  std::string name() const override { return name_; }
  bool is_gas() const override { return table_.grid.is_gas; }

  std::optional<std::string> objection(double pressure, double temperature) const override {
    if (!table_.grid.nodes_around({pressure, temperature}).empty()) return std::nullopt;
    return fmt::format(
        "{} at {:.6g} K and {:.6g} Pa is out of range: the table has no four rows around that state. Its rows lie "
        "within {:g} to {:g} K and {:g} to {:g} Pa{}",
        name_, temperature, pressure, table_.grid.temperatures.front(), table_.grid.temperatures.back(),
        table_.grid.pressures.front(), table_.grid.pressures.back(),
        other_phase_.empty()
            ? ""
            : ", in this phase. It is split where its enthalpy jumps; if that is a supercritical peak, add rows there");
  }

  Properties at(double pressure, double temperature) const override {
    if (const auto reason = objection(pressure, temperature)) throw InputError(*reason);
    Properties properties = spline_.at(pressure, temperature);
    properties.enthalpy += spline_.datum_enthalpy();
    if (!table_.columns.empty()) take_columns(table_, {pressure, temperature}, properties);
    return properties;
  }

  std::unique_ptr<FluidFit> fit(const StateRange& range) const override {
    return std::make_unique<SplineFit>(table_.grid, range.datum);
  }

 private:
  std::string name_;
  TableRows rows_, other_phase_;
  PhaseTable table_;
  SplineFit spline_;
};

}  // namespace

void check_row(const std::string& table, const TabulatedState& row) {
  const Properties& fluid = row.properties;
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("{}: in the row of {}, {}", table, state_of(row), cause));
  };
  for (const auto& [name, value] : {std::pair{"temperature", row.temperature},
                                    {"pressure", row.pressure},
                                    {"density", fluid.density},
                                    {"cp", fluid.cp},
                                    {"viscosity", fluid.viscosity},
                                    {"conductivity", fluid.conductivity}}) {
    if (!std::isfinite(value) || value <= 0) refuse(fmt::format("the {} must be a number above zero", name));
  }
  if (!std::isfinite(fluid.enthalpy + fluid.expansivity + fluid.sound_speed)) refuse("a value is not a finite number");
}

StateGrid empty_grid(const std::string& table, const std::vector<TabulatedState>& rows, bool is_gas) {
  StateGrid grid{.is_gas = is_gas,
                 .is_rounded = true,
                 .pressures = distinct(rows, &TabulatedState::pressure),
                 .temperatures = distinct(rows, &TabulatedState::temperature)};
  if (grid.pressures.size() * grid.temperatures.size() > most_table_nodes) {
    throw InputError(fmt::format("{}: {} temperatures by {} pressures make more than {} states; use a coarser grid",
                                 table, grid.temperatures.size(), grid.pressures.size(), most_table_nodes));
  }
  grid.nodes.resize(grid.pressures.size() * grid.temperatures.size());
  return grid;
}

std::shared_ptr<const Fluid> tabulated_fluid(std::string name, const std::vector<TabulatedState>& states) {
  for (const TabulatedState& row : states) check_row(name, row);
  const std::optional<PhaseRows> phases = split_phases(states);
  if (!phases) return std::make_shared<TabulatedFluid>(std::move(name), states);
  try {
    return std::make_shared<TabulatedFluid>(name, phases->gas, phases->liquid);
  } catch (const InputError&) {
    return std::make_shared<TabulatedFluid>(name, phases->liquid);
  }
}

std::shared_ptr<const Fluid> other_phase_of_table(const Fluid& fluid) {
  const auto* table = dynamic_cast<const TabulatedFluid*>(&fluid);
  return table != nullptr ? table->other_phase() : nullptr;
}

}  // namespace microtube
