#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace microtube {

constexpr size_t most_columns = 1000;
constexpr size_t most_table_cells = 10'000'000;

/// A cell of a text file, a workbook or a Python table.
struct TableCell {
  enum class Kind : char {
    text,          ///< As someone typed it. A number in it is in the style of its table.
    number,        ///< A stored one, which has no locale: all its digits, and the unit that its format shows.
    date,          ///< Or a time of day.
    error,         ///< Such as #DIV/0!.
    uncalculated,  ///< A formula without its result.
  };
  /// Each cell of a merged range has the content of the first.
  enum class Merge : char { none, from_left, from_above };

  std::string text;
  Kind kind = Kind::text;
  Merge merge = Merge::none;
  /// How often its format divides the stored number by a thousand, if it shows no unit that says why.
  std::uint8_t thousands = 0;

  static TableCell typed(std::string_view text);
  static TableCell stored(double number, std::string_view unit = {});

  bool empty() const { return text.empty(); }
  bool is_bare_number() const;
  /// With a known unit, or none.
  bool is_number() const;
  bool is_time_stamp() const;
  /// Whether it holds what a row of data may: a number, a date, or the mark of a failed reading.
  bool is_value() const;
  bool is_word() const { return !empty() && !is_value(); }
};

struct TableRow {
  int line = 0;
  std::vector<TableCell> cells;
  bool is_comment = false;
  bool is_hidden = false;

  /// Empty past its end.
  const TableCell& operator[](size_t column) const;
  /// Past any empty margin.
  size_t first_filled() const;
  const TableCell& lead() const { return (*this)[first_filled()]; }
  bool has_value() const;
  void drop_empty_end();
};

/// Whether a line or its first cell begins with "#" or COMSOL's "% ". The label "#2" and the error #N/A do not count.
bool begins_comment(std::string_view text);

}  // namespace microtube
