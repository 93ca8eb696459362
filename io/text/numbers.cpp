#include "io/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Word processors and spreadsheets substitute these characters.
std::string with_ascii_signs(std::string_view text) {
  std::string plain(trim(text));
  if (std::ranges::all_of(plain, [](unsigned char c) { return c < 0x80; })) return plain;
  // East Asian keyboards type the signs from + to 9 in full width, as U+FF0B to U+FF19.
  for (char c = '+'; c <= '9'; ++c)
    plain = replace_all(plain, std::string("\xEF\xBC") + static_cast<char>(c + 0x60), {&c, 1});
  for (const char* space : {"\u00a0", "\u2009", "\u202f"}) plain = replace_all(plain, space, " ");
  return replace_all(replace_all(replace_all(plain, "\u2212", "-"), "\u2013", "-"), "\u2019", "'");
}

/// A text cut around the digits and separators that it begins with.
struct Numeral {
  std::string sign, digits, rest;

  explicit Numeral(std::string_view typed) {
    const std::string text = with_ascii_signs(typed);
    const size_t begin = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const auto separates = [&](size_t n) {
      return std::string_view(".,' ").find(text[n]) != std::string_view::npos && is_digit(text[n + 1]);
    };
    size_t end = begin;
    while (end < text.size() && (is_digit(text[end]) || separates(end))) ++end;
    sign = text.substr(0, begin);
    digits = text.substr(begin, end - begin);
    rest = text.substr(end);
  }

  /// The plain digits, if the numeral is well formed with this decimal mark and any other separator between thousands.
  std::optional<std::string> read_with(char mark) const {
    const size_t at = std::min(digits.find(mark), digits.size());
    std::string whole = digits.substr(0, at);
    const std::string fraction = at < digits.size() ? digits.substr(at + 1) : "";
    if (!std::ranges::all_of(fraction, is_digit)) return std::nullopt;
    if (const size_t first = whole.find_first_of(".,' "); first != std::string::npos) {
      const bool has_exponent = rest.starts_with('e') || rest.starts_with('E');
      if (first == 0 || first > 3 || whole[0] == '0' || has_exponent) return std::nullopt;
      if ((whole.size() - first) % 4 != 0) return std::nullopt;
      const char separator = whole[first];
      for (size_t n = first; n < whole.size(); ++n) {
        if ((n - first) % 4 == 0 ? whole[n] != separator : !is_digit(whole[n])) return std::nullopt;
      }
      std::erase(whole, separator);
    }
    return fraction.empty() ? whole : whole + "." + fraction;
  }
};

}  // namespace

std::optional<NumberAndUnit> split_number(std::string_view text) {
  const std::string plain = with_ascii_signs(text);
  const char* begin = plain.data() + (plain.starts_with('+') && !plain.starts_with("+-") ? 1 : 0);
  double number = 0;
  const auto [rest, error] = std::from_chars(begin, plain.data() + plain.size(), number);
  if (error != std::errc{} || !std::isfinite(number)) return std::nullopt;
  return NumberAndUnit{number + 0.0, std::string(trim(rest))};  // Adding zero turns -0 into 0.
}

std::string unit_after_number(std::string_view text) {
  const auto plain = split_number(text);
  if (!plain || plain->unit.empty() || plain->unit.starts_with("1/")) return plain ? plain->unit : "";
  return split_number("0" + Numeral(text).rest).value_or(*plain).unit;
}

std::string exact_text(double value) { return fmt::format("{}", value); }

double without_rounding_noise(double value) {
  const std::string text = fmt::format("{:.15g}", value);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

void NumberStyleSurvey::add(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return;
  const Numeral numeral(cell);
  const bool point = numeral.read_with('.').has_value();
  // Only plain numbers count: a spreadsheet leaves "1.5e-05" and labels alone when it changes the others' mark.
  if (!numeral.rest.empty() || point == numeral.read_with(',').has_value()) return;
  (point ? point_ : comma_) = true;
  if (numeral.digits.find(point ? ',' : '.') != std::string::npos) grouped_ = true;
}

NumberStyle NumberStyleSurvey::style(char usual_mark) const {
  if (point_ == comma_) return {point_ ? '\0' : usual_mark};
  const NumberStyle proven = point_ ? NumberStyle{'.', ','} : NumberStyle{',', '.'};
  return grouped_ ? proven : NumberStyle{proven.decimal_mark};
}

std::string with_decimal_point(std::string_view text, const NumberStyle& style) {
  const Numeral numeral(text);
  const auto with_point = numeral.read_with('.');
  const auto with_comma = numeral.read_with(',');
  if (numeral.digits.empty() || (!with_point && !with_comma)) return std::string(trim(text));
  const auto whole_text = [&](const std::string& digits) { return numeral.sign + digits + numeral.rest; };
  if (!with_comma || with_point == with_comma) return whole_text(*with_point);
  if (!with_point) return whole_text(*with_comma);

  const bool has_comma = numeral.digits.find(',') != std::string::npos;
  const std::string& as_fraction = has_comma ? *with_comma : *with_point;
  const std::string& as_thousands = has_comma ? *with_point : *with_comma;
  const char separator = has_comma ? ',' : '.';
  if (separator == style.decimal_mark) return whole_text(as_fraction);
  if (separator == style.thousands_mark) return whole_text(as_thousands);
  throw InputError(fmt::format("{} is ambiguous: its {} may mark decimals or thousands; write {}0 or {}",
                               in_quotes(text), has_comma ? "comma" : "point", as_fraction, as_thousands));
}

}  // namespace microtube
