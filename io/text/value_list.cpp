#include "io/text/value_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

std::vector<std::string_view> split_outside_brackets(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  int depth = 0;
  bool quoted = false;
  size_t begin = 0;
  for (size_t n = 0; n < text.size(); ++n) {
    if (text[n] == '"') quoted = !quoted;
    if (quoted) continue;
    if (text[n] == '[') ++depth;
    if (text[n] == ']') --depth;
    if (text[n] == separator && depth == 0) {
      pieces.push_back(trim(text.substr(begin, n - begin)));
      begin = n + 1;
    }
  }
  pieces.push_back(trim(text.substr(begin)));
  return pieces;
}

size_t range_count(std::string_view text) {
  const auto count = split_number(text);
  if (!count || !count->unit.empty() || count->number != std::floor(count->number) || count->number < 1 ||
      count->number > most_listed_values) {
    throw InputError(fmt::format("the COUNT of FROM:TO:COUNT is {}; give a whole number from 1 to {}", in_quotes(text),
                                 most_listed_values));
  }
  return static_cast<size_t>(count->number);
}

double range_value(long double from, long double to, size_t n, size_t count, bool geometric) {
  if (n == 0) return from;
  if (n + 1 == count) return to;
  const long double t = static_cast<long double>(n) / (count - 1);
  if (geometric) return without_rounding_noise(from * std::pow(to / from, t));
  const long double value = std::lerp(from, to, t);
  const bool crosses_zero_here = std::abs(value) < 1e-15 * std::abs(from);
  return crosses_zero_here ? 0 : without_rounding_noise(value);
}

/// "1,2,5kW/m2" and "40:80degC:3" probably mean the unit for all, and "5,000" one number, but neither would read so.
void refuse_likely_misreading(std::string_view text, const Quantity& quantity) {
  std::vector<std::string_view> items;
  for (const std::string_view item : split_outside_brackets(text, ',')) {
    std::vector<std::string_view> ends = split_outside_brackets(item, ':');
    items.insert(items.end(), ends.begin(), ends.begin() + std::min<std::ptrdiff_t>(std::ssize(ends), 2));
  }
  const auto has_unit = [](std::string_view item) { return split_number(item) && !split_number(item)->unit.empty(); };
  const auto last_with_unit = std::find_if(items.rbegin(), items.rend(), has_unit);
  for (const std::string_view item : items) {
    const auto bare = split_number(item);
    if (!bare) continue;
    if (item.size() > 1 && item[0] == '0' && std::isdigit(static_cast<unsigned char>(item[1])) != 0) {
      throw InputError(fmt::format("{} has the item {}; commas separate values, so write numbers without them",
                                   in_quotes(text), in_quotes(item)));
    }
    if (!bare->unit.empty() || bare->number == 0 || last_with_unit == items.rend()) continue;
    const auto distance = [&](double other) { return std::abs(std::log(std::abs(bare->number / other))); };
    if (distance(split_number(*last_with_unit).value_or(*bare).number) <
        distance(parse_quantity(*last_with_unit, quantity))) {
      throw InputError(fmt::format("in {}, {} has no unit and so is SI, unlike {}; give each number its unit",
                                   in_quotes(text), in_quotes(item), in_quotes(*last_with_unit)));
    }
  }
}

void append_range(std::string_view text, const Quantity& quantity, std::vector<std::string>& values) {
  const std::vector<std::string_view> parts = split_outside_brackets(text, ':');
  const bool geometric = parts.size() == 4 && lowercase(parts[3]) == "log";
  auto from = split_number(parts[0]);
  auto to = parts.size() > 1 ? split_number(parts[1]) : std::nullopt;
  if ((parts.size() != 3 && !geometric) || !from || !to) {
    throw InputError(fmt::format("{} is not a range; write FROM:TO:COUNT, such as 200kPa:400kPa:5", in_quotes(text)));
  }
  // Ends of one unit stay in it, because sccm has no SI value until the fluid is known.
  if (from->unit != to->unit || (geometric && quantity.has_offset)) {
    from = {parse_quantity(parts[0], quantity), ""};
    to = {parse_quantity(parts[1], quantity), ""};
  }
  const size_t count = range_count(parts[2]);
  if (count == 1 && from->number != to->number) {
    throw InputError(fmt::format("the range {} cannot reach both ends; give a COUNT of 2 or more", in_quotes(text)));
  }
  if (geometric && (from->number <= 0 || to->number <= 0)) {
    throw InputError(fmt::format("the range {} is geometric; both ends must be above zero", in_quotes(text)));
  }
  for (size_t n = 0; n < count; ++n) {
    const double value = range_value(from->number, to->number, n, count, geometric);
    values.push_back(from->unit.empty() ? exact_text(value) : exact_text(value) + " " + from->unit);
  }
}

}  // namespace

std::vector<std::string_view> split_at_commas(std::string_view text) { return split_outside_brackets(text, ','); }

std::vector<std::string> expand_values(std::string_view text, const Quantity& quantity) {
  refuse_likely_misreading(text, quantity);
  std::vector<std::string> values;
  for (const std::string_view item : split_at_commas(text)) {
    if (item.empty()) throw InputError(fmt::format("the list {} has an empty item; remove it", in_quotes(text)));
    if (split_outside_brackets(item, ':').size() > 1) {
      append_range(item, quantity, values);
    } else {
      values.emplace_back(item);
    }
    if (values.size() > most_listed_values) {
      throw InputError(fmt::format("the list has more than the limit of {} values; shorten it", most_listed_values));
    }
  }
  return values;
}

}  // namespace microtube
