#include "io/table/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "io/table/heading.hpp"
#include "io/text/numbers.hpp"
#include "io/text/units.hpp"

// The codes are those of ECMA-376, part 1, 18.8.30 and 18.8.31.
namespace microtube {
namespace {

using FormatSection = NumberFormat::Section;

bool is_among(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// Removes the text up to and with `end`, and returns it without.
std::string_view take_until(std::string_view& code, char end) {
  const std::string_view part = code.substr(0, code.find(end));
  code.remove_prefix(std::min(part.size() + 1, code.size()));
  return part;
}

/// Removes one character, which in UTF-8 may have several bytes, and returns it.
std::string_view take_character(std::string_view& code) {
  size_t size = std::min<size_t>(code.size(), 1);
  while (size < code.size() && (static_cast<unsigned char>(code[size]) & 0xC0U) == 0x80U) ++size;
  const std::string_view character = code.substr(0, size);
  code.remove_prefix(size);
  return character;
}

class SectionReader {
 public:
  /// Takes it from the front of the code.
  FormatSection read(std::string_view& code) {
    while (!code.empty()) {
      if (lowercase(code.substr(0, 7)) == "general") {
        code.remove_prefix(7);
        add_digit();
        continue;
      }
      const char sign = code[0];
      code.remove_prefix(1);
      if (sign == ';') break;
      take(sign, code);
    }
    return section_;
  }

 private:
  std::string& literal() { return section_.has_digits ? section_.after : section_.before; }

  void add_digit() {
    section_.has_digits = true;
    section_.after.clear();
    section_.thousands = 0;
  }

  /// A condition, a currency or other symbol, a span of time such as [h], or a colour.
  void take_bracket(std::string_view inner) {
    if (inner.find_first_of("<>=") == 0) section_.condition = inner;
    if (inner.starts_with('$')) literal() += inner.substr(1, inner.find('-') - 1);
    if (!inner.empty() && inner.find_first_not_of("hmsHMS") == std::string_view::npos) section_.is_date = true;
  }

  void take(char sign, std::string_view& code) {
    const bool follows_digit = section_.has_digits && section_.after.empty();
    if (sign == '"') {
      literal() += take_until(code, '"');
    } else if (sign == '[') {
      take_bracket(take_until(code, ']'));
    } else if (is_among(sign, "\\_*") || (follows_digit && is_among(sign, "Ee") && code.find_first_of("+-") == 0)) {
      const std::string_view next = take_character(code);
      if (sign == '\\') literal() += next;
    } else if (is_among(sign, "0#?@")) {
      add_digit();
    } else if (follows_digit && is_among(sign, ",.")) {
      section_.thousands += sign == ',' ? 1 : 0;
    } else {
      if (sign == '%') section_.exponent += 2;
      if (!section_.has_digits && is_among(sign, "ymdhsYMDHS")) section_.is_date = true;
      literal() += sign;
    }
  }

  FormatSection section_;
};

bool meets(double value, std::string_view condition) {
  const size_t cut = std::min(condition.find_first_not_of("<>="), condition.size());
  const double limit = split_number(condition.substr(cut)).value_or(NumberAndUnit{}).number;
  const char relation = value < limit ? '<' : '>';
  return is_among(value == limit ? '=' : relation, condition.substr(0, cut));
}

/// Without the signs that some formats put around a negative number.
std::string_view unit_in_literal(std::string_view text) {
  text = trim(text);
  if (text.starts_with(')')) text.remove_prefix(1);
  if (text.ends_with(')') && text.find('(') == std::string_view::npos) text.remove_suffix(1);
  text = without_brackets(trim(text));
  return text == "-" ? "" : text;
}

std::string date_text(double days, bool counts_from_1904) {
  using namespace std::chrono;
  if (days < 0 || days > 3e6) return "########";
  const seconds since(std::llround(days * 86400));
  const sys_days day =
      sys_days(counts_from_1904 ? year(1904) / 1 / 1 : year(1899) / 12 / 30) + floor<std::chrono::days>(since);
  const year_month_day date(day);
  const hh_mm_ss time(since % hours(24));
  std::string clock =
      fmt::format("{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
  if (days < 1) return clock;
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), clock == "00:00:00" ? "" : " " + clock);
}

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  constexpr size_t sections_for_numbers = 3;
  do {
    sections_.push_back(SectionReader().read(code));
  } while (!code.empty() && sections_.size() < sections_for_numbers);
}

NumberFormat NumberFormat::built_in(unsigned id) {
  if (id == 9 || id == 10) return NumberFormat("0%");
  const bool is_date =
      (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
  return NumberFormat(is_date ? "yyyy" : "0");
}

/// Without conditions they are for positive numbers, negative ones and zero.
const NumberFormat::Section& NumberFormat::section_for(double stored) const {
  if (!sections_[0].condition.empty()) {
    return *std::find_if(sections_.begin(), sections_.end() - 1, [&](const Section& section) {
      return section.condition.empty() || meets(stored, section.condition);
    });
  }
  const size_t place = stored < 0 ? 1 : 2;
  return stored <= 0 && place < sections_.size() && sections_[place].has_digits ? sections_[place] : sections_[0];
}

std::string NumberFormat::unit() const {
  const Section& first = sections_[0];
  const bool is_plain = first.exponent == 0 && first.thousands == 0 && first.condition.empty() && !first.is_date;
  return is_plain ? std::string(unit_in_literal(first.after)) : "";
}

TableCell NumberFormat::show(double stored, bool counts_from_1904) const {
  const Section& section = section_for(stored);
  if (section.is_date) return {date_text(stored, counts_from_1904), TableCell::Kind::date};
  std::string_view unit = unit_in_literal(section.after);
  if (unit.empty() && section.has_digits && is_unit(section.before)) unit = unit_in_literal(section.before);
  // In `0.0,"k"` the letter stands for the thousands, and is no unit.
  if (section.thousands > 0 && unit.size() == 1 && is_among(unit[0], "kKM")) unit = "";
  const int exponent = section.exponent - (unit.empty() ? 0 : 3 * section.thousands);
  TableCell cell =
      TableCell::stored(exponent == 0 ? stored : without_rounding_noise(stored * std::pow(10.0, exponent)), unit);
  if (unit.empty()) cell.thousands = static_cast<std::uint8_t>(section.thousands);
  return cell;
}

}  // namespace microtube
