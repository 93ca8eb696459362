#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <tuple>

#include "io/table/heading.hpp"

/// Where the header is: in the row that shows the most expected names, or else in the widest row of words.
namespace microtube {

struct HeaderPlace {
  int line = 0;
  size_t known = 0;    ///< How many of the expected names it has.
  char delimiter = 0;  ///< Of a text: see RowScanner.
  size_t width = 0;
  bool is_comment = false;
  bool has_groups = false;
  bool is_implied = false;  ///< The table has no header, and `line` is that of its first numbers.

  /// Spaces also stand inside names, so they delimit only where that reveals more names than anything else.
  auto merit() const { return std::tuple(known, !is_comment, !has_groups, delimiter != ' ', width); }
};

std::optional<HeaderPlace> find_header(std::span<const TableRow> rows, const HeadingNames& expected);
std::optional<HeaderPlace> find_header(std::string_view text, const HeadingNames& expected);

/// Where the numbers begin, unless a row of words above them has as many cells and so may be their header.
std::optional<HeaderPlace> find_unheaded_numbers(std::span<const TableRow> rows);
std::optional<HeaderPlace> find_unheaded_numbers(std::string_view text);

}  // namespace microtube
