#include "fluid/table/table_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <tuple>
#include <utility>

namespace microtube {
namespace {

using Coordinate = double TabulatedState::*;
using Line = std::span<TabulatedState>;

constexpr Coordinate by_temperature = &TabulatedState::temperature;
constexpr Coordinate by_pressure = &TabulatedState::pressure;

/// Sorts the rows, and cuts them into isobars or isotherms. At one state the denser phase comes first.
std::vector<Line> lines_of(TableRows& rows, Coordinate along) {
  const Coordinate fixed = along == by_temperature ? by_pressure : by_temperature;
  std::ranges::sort(
      rows, {}, [=](const TabulatedState& row) { return std::tuple(row.*fixed, row.*along, -row.properties.density); });
  std::vector<Line> lines;
  for (auto first = rows.begin(); first != rows.end();) {
    const auto end =
        std::find_if(first, rows.end(), [&](const TabulatedState& row) { return row.*fixed != *first.*fixed; });
    lines.emplace_back(first, end);
    first = end;
  }
  return lines;
}

bool boils_between(const TabulatedState& cold, const TabulatedState& warm) {
  const double sensible = std::max(cold.properties.cp, warm.properties.cp) * (warm.temperature - cold.temperature);
  return cold.properties.density > 1.2 * warm.properties.density &&
         warm.properties.enthalpy - cold.properties.enthalpy > 1.3 * sensible;
}

/// By a cubic whose slopes come from the next rows but one. Two rows much closer than the interval give no slope.
double interpolate(Line line, size_t low, Coordinate along, double x, double Properties::*property) {
  const auto secant = [&](size_t k) {
    return (line[k + 1].properties.*property - line[k].properties.*property) / (line[k + 1].*along - line[k].*along);
  };
  const double width = line[low + 1].*along - line[low].*along;
  const auto bend = [&](size_t k) {
    const double other = k + 1 < line.size() ? line[k + 1].*along - line[k].*along : 0;
    return other < 0.3 * width ? 0 : (secant(k) - secant(low)) * width / (width + other);
  };
  const double t = (x - line[low].*along) / width;
  const double before = low > 0 ? bend(low - 1) : 0;
  const double after = bend(low + 1);
  const double rise =
      secant(low) + (1 - t) * ((1 - t) * (before != 0 ? before : -after) - t * (after != 0 ? after : -before));
  return line[low].properties.*property + t * width * rise;
}

/// The logarithm of a liquid's viscosity is nearly linear in 1/T (Andrade's law), so the cubic is taken between those.
double viscosity_between(Line isobar, size_t low, double T) {
  const size_t first = low - std::min<size_t>(low, 1);
  const Line near = isobar.subspan(first, std::min(low + 3, isobar.size()) - first);
  TableRows straightened(near.begin(), near.end());
  for (TabulatedState& row : straightened) {
    row.temperature = -1 / row.temperature;
    row.properties.viscosity = std::log(row.properties.viscosity);
  }
  return std::exp(interpolate(straightened, low - first, by_temperature, -1 / T, &Properties::viscosity));
}

TabulatedState row_between(Line line, size_t low, Coordinate along, double x) {
  using P = Properties;
  TabulatedState row = line[low];
  row.*along = x;
  for (const auto property :
       {&P::density, &P::enthalpy, &P::cp, &P::cv, &P::sound_speed, &P::expansivity, &P::viscosity, &P::conductivity}) {
    const auto near =
        line.subspan(low - std::min<size_t>(low, 1), std::min<size_t>(4, line.size() - low + std::min<size_t>(low, 1)));
    const bool absent = property != &P::enthalpy && std::ranges::any_of(near, [&](const TabulatedState& other) {
                          return other.properties.*property == 0;
                        });
    row.properties.*property = absent ? 0 : interpolate(line, low, along, x, property);
  }
  if (along == by_temperature) row.properties.viscosity = viscosity_between(line, low, x);
  return row;
}

void fill_lines(TableRows& rows, Coordinate along, const std::vector<double>& knots) {
  TableRows added;
  for (const Line line : lines_of(rows, along)) {
    for (size_t low = 0; low + 1 < line.size(); ++low) {
      for (auto x = std::ranges::upper_bound(knots, line[low].*along); x != knots.end() && *x < line[low + 1].*along;
           ++x)
        added.push_back(row_between(line, low, along, *x));
    }
  }
  rows.insert(rows.end(), added.begin(), added.end());
}

/// The mean of βT, which is 1 or more in a gas.
double thermal_expansion(Line isobar) {
  return std::log(isobar.front().properties.density / isobar.back().properties.density) /
         std::log(isobar.back().temperature / isobar.front().temperature);
}

/// A liquefied gas can expand as fast as a gas does, but no gas has so small a p/(ρT): it is 15 J/(kg K) even for
/// sulfur hexafluoride at its critical point.
bool is_liquid(Line isobar) {
  const TabulatedState& warmest = isobar.back();
  return thermal_expansion(isobar) < 0.8 || warmest.pressure < 5 * warmest.properties.density * warmest.temperature;
}

/// The table's temperatures, and more between those rows of a liquid whose viscosities differ so much that the spline,
/// which is a cubic in the viscosity itself, would swing.
std::vector<double> knots_for_viscosity(TableRows& rows) {
  constexpr double largest_log_ratio = 0.3;
  std::vector<double> given = distinct(rows, by_temperature);
  std::vector<int> pieces(given.size(), 1);
  for (const Line isobar : lines_of(rows, by_temperature)) {
    if (isobar.size() < 2 || !is_liquid(isobar)) return given;
    for (size_t low = 0; low + 1 < isobar.size(); ++low) {
      const double fall = std::log(isobar[low].properties.viscosity / isobar[low + 1].properties.viscosity);
      int& count = pieces[std::ranges::lower_bound(given, isobar[low].temperature) - given.begin()];
      count = std::max(count, static_cast<int>(std::ceil(fall / largest_log_ratio)));
    }
  }
  std::vector<double> knots{given.front()};
  for (size_t n = 0; n + 1 < given.size(); ++n) {
    for (int k = 1; k <= pieces[n]; ++k) knots.push_back(std::lerp(given[n], given[n + 1], 1.0 * k / pieces[n]));
  }
  return knots;
}

/// Pressure hardly changes a liquid. Its density follows the speed of sound, or a usual one, and dh = (1 - βT) dp/ρ.
TableRows at_other_pressures(Line isobar) {
  constexpr double usual_sound_speed = 1500;
  const TabulatedState& middle = isobar[isobar.size() / 2];
  const Properties& mean = middle.properties;
  const double expansion = thermal_expansion(isobar);
  const double density_by_p = std::pow(mean.sound_speed > 0 ? mean.sound_speed : usual_sound_speed, -2) +
                              expansion * expansion / (middle.temperature * mean.cp);
  TableRows rows;
  for (const double rise : {-0.999 * middle.pressure, 50e6}) {
    for (TabulatedState row : isobar) {
      row.pressure += rise;
      row.properties.density += density_by_p * rise;
      row.properties.enthalpy += (1 - expansion) * rise / mean.density;
      rows.push_back(row);
    }
  }
  return rows;
}

/// The rise from one row to the next: the table's own, unless the integral of c_p is surer.
double enthalpy_rise(Line isobar, size_t low, double rounding) {
  const TabulatedState& cold = isobar[low];
  const TabulatedState& warm = isobar[low + 1];
  const double width = warm.temperature - cold.temperature;
  const double trapezoid = width * (cold.properties.cp + warm.properties.cp) / 2;
  const double simpson =
      (trapezoid +
       2 * width * interpolate(isobar, low, by_temperature, cold.temperature + width / 2, &Properties::cp)) /
      3;
  const double own = warm.properties.enthalpy - cold.properties.enthalpy;
  const double mismatch = std::abs(own - simpson);
  return isobar.size() > 2 && mismatch < 1.5 * rounding && mismatch > std::abs(simpson - trapezoid) ? simpson : own;
}

}  // namespace

std::vector<double> distinct(const TableRows& rows, Coordinate coordinate) {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const TabulatedState& row : rows) values.push_back(row.*coordinate);
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

// The densities of every vapour lie below those of every liquid, so one threshold parts them.
std::optional<PhaseRows> split_phases(TableRows rows) {
  double densest_vapour = 0;
  double lightest_liquid = HUGE_VAL;
  for (const Line isobar : lines_of(rows, by_temperature)) {
    const auto liquid = std::ranges::adjacent_find(isobar, boils_between);
    if (liquid == isobar.end()) continue;
    lightest_liquid = std::min(lightest_liquid, liquid->properties.density);
    densest_vapour = std::max(densest_vapour, std::next(liquid)->properties.density);
  }
  if (densest_vapour == 0) return std::nullopt;
  PhaseRows phases;
  for (const TabulatedState& row : rows)
    (row.properties.density > (densest_vapour + lightest_liquid) / 2 ? phases.liquid : phases.gas).push_back(row);
  return phases;
}

TableRows on_common_grid(TableRows rows, size_t most_nodes) {
  lines_of(rows, by_temperature);
  const auto repeats = [](const TabulatedState& a, const TabulatedState& b) {
    return a.temperature == b.temperature && a.pressure == b.pressure &&
           std::abs(a.properties.density / b.properties.density - 1) < 1e-4 &&
           std::abs(a.properties.cp / b.properties.cp - 1) < 1e-3;
  };
  rows.erase(std::unique(rows.begin(), rows.end(), repeats), rows.end());
  const size_t isobars = distinct(rows, by_pressure).size();
  const size_t isotherms = distinct(rows, by_temperature).size();
  if (rows.empty() || isobars * isotherms > most_nodes || isobars * isotherms < rows.size()) return rows;
  if (isobars == 1 && is_liquid(rows)) {
    const TableRows more = at_other_pressures(rows);
    rows.insert(rows.end(), more.begin(), more.end());
  }
  // The lines that the table was exported along are the closely spaced ones.
  const auto [first, second] =
      isotherms >= isobars ? std::pair(by_temperature, by_pressure) : std::pair(by_pressure, by_temperature);
  fill_lines(rows, first, distinct(rows, first));
  fill_lines(rows, second, distinct(rows, second));
  fill_lines(rows, by_temperature, knots_for_viscosity(rows));
  return rows;
}

double enthalpy_rounding(const TableRows& rows) {
  constexpr double btu_per_pound = 2326;
  for (int digits = 3; digits <= 6; ++digits) {
    for (const double unit : {1.0, btu_per_pound}) {
      double widest = 0;
      const auto is_rounded = [&](const TabulatedState& row) {
        const double h = std::abs(row.properties.enthalpy) / unit;
        const double place = std::pow(10, std::floor(std::log10(h)) + 1 - digits);
        widest = std::max(widest, unit * place);
        return h == 0 || std::abs(std::remainder(h, place)) < 1e-4 * place;
      };
      if (std::ranges::all_of(rows, is_rounded)) return widest;
    }
  }
  return 0;
}

void reconcile_enthalpy(TableRows& rows, double rounding) {
  for (const Line isobar : lines_of(rows, by_temperature)) {
    std::vector<double> smooth{isobar.front().properties.enthalpy};
    double offset = 0;
    for (size_t n = 1; n < isobar.size(); ++n) {
      smooth.push_back(smooth.back() + enthalpy_rise(isobar, n - 1, rounding));
      offset += (isobar[n].properties.enthalpy - smooth.back()) / static_cast<double>(isobar.size());
    }
    for (size_t n = 0; n < isobar.size(); ++n) isobar[n].properties.enthalpy = smooth[n] + offset;
  }
}

}  // namespace microtube
