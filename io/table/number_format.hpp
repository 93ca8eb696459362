#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/table/cell.hpp"

namespace microtube {

/// What a workbook's format says of a number: that it is a date or a percentage, or has a unit. It rounds nothing.
class NumberFormat {
 public:
  /// Such as `0.0%`, `0.00" kPa"` or `yyyy-mm-dd`.
  explicit NumberFormat(std::string_view code);
  /// One that a workbook names by its number alone.
  static NumberFormat built_in(unsigned id);

  TableCell show(double stored, bool counts_from_1904) const;

  /// Numbers that were typed as text do not show it, but it is theirs too. Empty if the format scales them.
  std::string unit() const;

  /// The part between two semicolons.
  struct Section {
    std::string before, after;  ///< The text around the digits.
    std::string condition;      ///< Such as ">=1000".
    int exponent = 0;           ///< Of the power of ten by which a percentage is shown larger.
    int thousands = 0;          ///< The commas after the last digit, each of which divides what is shown by a thousand.
    bool has_digits = false, is_date = false;
  };

 private:
  const Section& section_for(double stored) const;

  std::vector<Section> sections_;
};

}  // namespace microtube
