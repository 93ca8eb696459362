#include "io/settings/entries.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <map>

#include "io/text/numbers.hpp"
#include "io/text/value_list.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

/// Where the string or comment that begins at `at` ends.
size_t end_of_literal(std::string_view text, size_t at) {
  const char opener = text[at];
  if (opener == '#') return std::min(text.find('\n', at), text.size()) - 1;
  const std::string closer(text.substr(at).starts_with(std::string(3, opener)) ? 3 : 1, opener);
  for (at += closer.size(); at < text.size(); ++at) {
    if (opener == '"' && text[at] == '\\') {
      ++at;
    } else if (text.substr(at).starts_with(closer)) {
      return closer.size() == 1 ? at : std::min(text.find_first_not_of(opener, at), text.size()) - 1;
    }
  }
  return text.size();
}

/// toml++ recurses once for each part of a dotted key, so a deep one must be refused before it is parsed.
void refuse_deep_nesting(std::string_view text, std::string_view origin) {
  int brackets = 0;
  int dots = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '#' || c == '"' || c == '\'') at = end_of_literal(text, at);
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(brackets - 1, 0);
    if (c == '.') ++dots;
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (brackets > deepest_nesting || dots > deepest_nesting) {
      throw InputError(fmt::format("{}:{}: nested deeper than the limit of {} levels; a case needs three", origin,
                                   1 + std::ranges::count(text.substr(0, at), '\n'), deepest_nesting));
    }
  }
}

std::string_view line_of(std::string_view text, size_t number) {
  for (; number > 1 && text.find('\n') != std::string_view::npos; --number) text.remove_prefix(text.find('\n') + 1);
  return trim(text.substr(0, text.find('\n')));
}

std::string_view syntax_remedy(std::string_view line, std::string_view fault) {
  const auto has = [](std::string_view text, std::string_view part) { return text.find(part) != std::string::npos; };
  if (has(fault, "redefine")) return "give each key and each table once";
  if (has(line, "“") || has(line, "”") || has(line, "‘")) return "use straight quotation marks, \"like these\"";
  if (has(line, "\\")) return "write a path with / in place of \\";
  if (!has(line, "=")) return "each line is a [table], a key = value or a # comment";
  return "a number has a decimal point, true and false are in lower case, and a word or a number with a unit "
         "stands in quotation marks, as in \"400 um\"";
}

Value value_of(const toml::node& node) {
  if (const auto* text = node.as_string()) return {std::string(trim(text->get()))};
  if (const auto* whole = node.as_integer()) return {std::to_string(whole->get())};
  if (const auto* real = node.as_floating_point()) return {exact_text(real->get())};
  if (const auto* truth = node.as_boolean()) return {truth->get() ? "true" : "false"};
  if (!node.is_array()) return {node.is_table() ? "{a table}" : "{a date or a time}"};
  Value list{.is_list = true};
  for (const toml::node& item : *node.as_array()) list.items.push_back(value_of(item));
  return list;
}

void flatten(const toml::table& table, const std::string& prefix, std::string_view origin,
             std::multimap<size_t, Entry>& by_line) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    const size_t line = name.source().begin.line;
    const std::string where = fmt::format("{}:{}", origin, line);
    if (!node.is_table()) {
      by_line.emplace(line, Entry{key, value_of(node), where});
    } else if (node.as_table()->empty()) {
      by_line.emplace(line, Entry{key, {}, where, true});
    } else {
      flatten(*node.as_table(), key + ".", origin, by_line);
    }
  }
}

Value bare_value_within(std::string_view text, int depth) {
  text = trim(text);
  if (text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.back() == text[0]) {
    return {std::string(trim(text.substr(1, text.size() - 2)))};
  }
  if (!text.starts_with('[') || !text.ends_with(']') || depth == deepest_nesting) return {std::string(text)};
  Value list{.is_list = true};
  for (const std::string_view item : split_at_commas(text.substr(1, text.size() - 2))) {
    list.items.push_back(bare_value_within(item, depth + 1));
  }
  return list;
}

}  // namespace

std::vector<Entry> toml_entries(std::string_view text, std::string_view origin) {
  // Text copied from a web page has no-break spaces, which TOML does not count as white space.
  const std::string plain = replace_all(std::string(text), "\u00a0", " ");
  refuse_deep_nesting(plain, origin);
  std::multimap<size_t, Entry> by_line;
  try {
    flatten(toml::parse(plain), "", origin, by_line);
  } catch (const toml::parse_error& error) {
    const size_t number = error.source().begin.line;
    const std::string_view line = line_of(plain, number);
    throw InputError(fmt::format("{}:{}: {} is not valid TOML ({}); {}", origin, number, in_quotes(line),
                                 error.description(), syntax_remedy(line, error.description())));
  }
  std::vector<Entry> entries;
  entries.reserve(by_line.size());
  for (auto& [line, entry] : by_line) entries.push_back(std::move(entry));
  return entries;
}

Value bare_value(std::string_view text) { return bare_value_within(text, 0); }

std::string toml_string(std::string_view text) {
  std::string escaped = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    const bool control = static_cast<unsigned char>(c) < ' ' || c == '\x7F';
    escaped += control ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return escaped + '"';
}

}  // namespace microtube
