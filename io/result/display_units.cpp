#include "io/result/display_units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "io/text/units.hpp"

namespace microtube {
namespace {

/// The largest usual unit in which the value is at least one.
WrittenUnit usual_unit(double value, std::string_view measure) {
  static const std::vector<WrittenUnit> lengths{{"m", 1}, {"mm", 1e-3}, {"um", 1e-6}};
  static const std::map<std::string_view, std::vector<WrittenUnit>> falling{
      {"length", lengths},
      {"diameter", lengths},
      {"pressure", {{"MPa", 1e6}, {"kPa", 1e3}, {"Pa", 1}}},
      {"temperature", {{"K", 1}}},
      {"mass flow", {{"kg/s", 1}, {"g/s", 1e-3}, {"mg/s", 1e-6}, {"ug/s", 1e-9}}},
      {"power", {{"kW", 1e3}, {"W", 1}, {"mW", 1e-3}, {"uW", 1e-6}}},
      {"heat flux", {{"kW/m2", 1e3}, {"W/m2", 1}}},
      {"heat transfer coefficient", {{"W/(m2 K)", 1}}},
      {"thermal conductivity", {{"W/(m K)", 1}}},
      {"volume", {{"l", 1e-3}, {"ml", 1e-6}, {"ul", 1e-9}, {"nl", 1e-12}}},
      {"time", {{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}}},
      {"force", {{"N", 1}, {"mN", 1e-3}, {"uN", 1e-6}}}};
  const auto units = falling.find(measure);
  if (units == falling.end()) return {};
  const auto fits = [&](const WrittenUnit& unit) {
    return value == 0 ? unit.factor <= 1 : std::abs(value) >= unit.factor;
  };
  return *std::find_if(units->second.begin(), units->second.end() - 1, fits);
}

int decade(double value) { return value == 0 ? 0 : static_cast<int>(std::floor(std::log10(std::abs(value)))); }

/// A number of everyday size is written without an exponent, also if it rounds up to the next decade.
std::string number_with_unit(double number, int digits, std::string_view unit) {
  constexpr int largest_plain_decade = 6;
  if (decade(number) <= largest_plain_decade) digits = std::max(digits, decade(1.05 * number) + 1);
  return fmt::format("{:.{}g}{}{}", number + 0.0, digits, unit.empty() ? "" : " ", unit);
}

}  // namespace

WrittenUnit DisplayUnits::unit_for(double value, std::string_view measure) const {
  const auto written = written_.find(measure);
  return written != written_.end() ? written->second : usual_unit(value, measure);
}

std::string DisplayUnits::text(double value, std::string_view measure, int digits, std::optional<double> other) const {
  constexpr int most_digits = 10;
  const WrittenUnit unit = unit_for(value, measure);
  const double number = (value - unit.offset) / unit.factor;
  if (other && std::isfinite(*other) && *other != value)
    digits = std::clamp(decade(number) - decade((value - *other) / unit.factor) + 2, digits, most_digits);
  const bool is_at_zero = std::abs(value - unit.offset) < 1e-9 * std::abs(unit.offset);
  return number_with_unit(is_at_zero ? 0 : number, digits, unit.name);
}

std::string DisplayUnits::difference_text(double value, std::string_view measure, int digits) const {
  const WrittenUnit unit = unit_for(value, measure);
  const bool is_kelvin = measure == "temperature" && unit.factor == 1;
  return number_with_unit(value / unit.factor, digits, is_kelvin ? "K" : under_gauge(unit.name).value_or(unit.name));
}

}  // namespace microtube
