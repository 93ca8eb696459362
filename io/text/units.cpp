#include "io/text/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "io/text/numbers.hpp"
#include "io/text/unit_symbols.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

bool means_no_unit(std::string_view text) { return text.empty() || text == "-" || text == "1"; }

constexpr Dimension standard_flow{.second = -1, .standard_volume = 1};
constexpr Dimension normal_flow{.second = -1, .normal_volume = 1};

bool is_throughput(const UnitReading& reading) {
  return reading.has_pressure && reading.dimension == quantity::power.dimension;
}

bool serves(const UnitReading& reading, const Quantity& wanted) {
  const Dimension& is = reading.dimension;
  const bool by_volume =
      is == quantity::volume_flow.dimension || is == standard_flow || is == normal_flow || is_throughput(reading);
  return is == wanted.dimension || (by_volume && wanted.dimension == quantity::mass_flow.dimension);
}

/// The reading as a unit of the quantity that it serves. Nothing if it lacks a density.
std::optional<Unit> unit_of(const Quantity& wanted, const UnitReading& reading, const UnitContext& context) {
  if (reading.dimension == wanted.dimension)
    return Unit{reading.unit.factor, wanted.has_offset ? reading.unit.offset : 0};
  std::optional<double> density =
      reading.dimension == quantity::volume_flow.dimension ? context.actual : context.standard;
  if (reading.dimension == normal_flow && context.normal) density = context.normal;
  if (is_throughput(reading)) density = context.per_pressure;
  return density ? std::optional(Unit{reading.unit.factor * *density}) : std::nullopt;
}

std::optional<Unit> sole_unit(std::string_view text, const std::vector<UnitReading>& readings, const Quantity& quantity,
                              const UnitContext& context) {
  std::optional<Unit> found;
  for (const UnitReading& reading : readings) {
    const std::optional<Unit> unit = unit_of(quantity, reading, context);
    if (!unit) continue;
    if (found && !quantity.has_plain_prefix && std::abs(unit->factor / found->factor - 1) > 1e-12) {
      throw InputError(fmt::format("the unit {} is ambiguous, as m is milli and M is mega; for a {} use {}",
                                   in_quotes(text), quantity.name, quantity.usual_units));
    }
    if (!found || unit->factor < found->factor) found = unit;
  }
  return found;
}

Unit gauge_unit(std::string_view text, Unit unit, const Quantity& quantity, const UnitContext& context) {
  if (!quantity.is_absolute_pressure) return unit;
  if (context.atmosphere) return {unit.factor, *context.atmosphere};
  throw InputError(fmt::format("{} is a gauge pressure; state units.atmosphere, or give the absolute pressure in {}",
                               in_quotes(text), quantity.usual_units));
}

InputError unit_refusal(std::string_view text, const Quantity& wanted) {
  if (text.find("mol") != std::string_view::npos)
    return InputError{fmt::format("{} counts moles; export by mass, in {}", in_quotes(text), wanted.usual_units)};
  if (!is_unit(text) && std::ranges::any_of(text, [](unsigned char c) { return c >= 0x80; })) {
    return InputError{fmt::format("{} is not a known unit; if its signs look wrong, save the file as UTF-8, or use {}",
                                  in_quotes(text), wanted.usual_units)};
  }
  return InputError{fmt::format("{} is not {}; for a {} use {}", in_quotes(text),
                                is_unit(text) ? "a unit of this quantity" : "a known unit", wanted.name,
                                wanted.usual_units)};
}

}  // namespace

std::optional<std::string_view> under_gauge(std::string_view text) {
  for (const std::string_view mark : {"(g)", "(gauge)", "gauge", "g"}) {
    if (!lowercase(text).ends_with(mark)) continue;
    const std::string_view plain = trim(text.substr(0, text.size() - mark.size()));
    const auto is_pressure = [](const UnitReading& reading) {
      return reading.dimension == quantity::pressure.dimension;
    };
    if (std::ranges::any_of(unit_readings(plain, LetterCase::any), is_pressure)) return plain;
  }
  return std::nullopt;
}

double Unit::to_si(double value) const {
  return *this == Unit{} ? value : without_rounding_noise(value * factor + offset);
}

Unit parse_unit(std::string_view text, const Quantity& quantity, const UnitContext& context) {
  text = trim(text);
  if (means_no_unit(text)) return {};
  if (const auto plain = quantity.dimension == quantity::pressure.dimension ? under_gauge(text) : std::nullopt)
    return gauge_unit(text, parse_unit(*plain, quantity.difference()), quantity, context);
  // For a gas nl/min is no volume flow, but with its letter case ignored it is a normal one.
  bool lacks_density = false;
  for (const LetterCase letter_case : {LetterCase::exact, LetterCase::any}) {
    std::vector<UnitReading> readings = unit_readings(text, letter_case);
    std::erase_if(readings, [&](const UnitReading& reading) { return !serves(reading, quantity); });
    if (const std::optional<Unit> unit = sole_unit(text, readings, quantity, context)) return *unit;
    lacks_density = lacks_density || !readings.empty();
    if (lacks_density && context.actual) break;
  }
  if (!lacks_density) throw unit_refusal(text, quantity);
  if (is_leak_rate(text)) throw InputError("a leak rate is a mass flow only for a gas; use kg/s or g/min");
  if (!context.actual && is_unit_of(text, quantity::volume_flow))
    throw InputError("a volume flow is a mass flow only for a liquid; for a gas use sccm, slpm or kg/s");
  throw InputError("a standard volume flow needs a fluid that is a gas in the standard state; use kg/s or g/min");
}

bool is_unit_of(std::string_view text, const Quantity& quantity) {
  return std::ranges::any_of(unit_readings(under_gauge(text).value_or(text), LetterCase::any),
                             [&](const UnitReading& reading) { return serves(reading, quantity); });
}

bool is_standard_flow(std::string_view text) { return is_unit_of(text, {.dimension = standard_flow}); }

bool is_leak_rate(std::string_view text) {
  return std::ranges::any_of(unit_readings(text, LetterCase::any), is_throughput);
}

bool is_unit(std::string_view text) {
  if (means_no_unit(trim(text))) return true;
  // Many a word can be cut into three symbols, as "inHg" into inch, hour and gram.
  const bool is_word = std::ranges::all_of(text, [](unsigned char c) { return std::isalpha(c) != 0; });
  return std::ranges::any_of(unit_readings(under_gauge(text).value_or(text), LetterCase::any),
                             [&](const UnitReading& reading) { return !is_word || reading.symbols < 3; });
}

double parse_quantity(std::string_view text, const Quantity& quantity, const UnitContext& context) {
  const std::optional<NumberAndUnit> typed = split_number(with_decimal_point(text, NumberStyle{}));
  if (!typed) throw InputError(fmt::format("{} is not a finite number; write one such as 1.5e3", in_quotes(text)));
  // After a number, these are the remains of a slip such as "1e-", "5-" or "1.2.3", and no unit.
  if (typed->unit.find_first_of("0123456789.,-") == 0 && !typed->unit.starts_with("1/")) {
    throw InputError(fmt::format("{} is not one number; write one such as 1.5e3", in_quotes(text)));
  }
  const double value = parse_unit(typed->unit, quantity, context).to_si(typed->number);
  if (!std::isfinite(value)) throw InputError(fmt::format("{} is too large; check its exponent", in_quotes(text)));
  return value;
}

}  // namespace microtube
