#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/header.hpp"
#include "io/text/numbers.hpp"
#include "io/text/units.hpp"

namespace microtube {

/// The rows of data in a text, a workbook or a Python table, without its titles, notes and totals. A fault in a row or
/// a column throws only when that is read, so the others stay usable. Every InputError names the file and the line.
class Table {
 public:
  using Heading = TableHeading;
  using Row = TableRow;

  /// A column of values, and where their units come from.
  struct Column {
    size_t index = 0;
    Quantity quantity;
    UnitContext context;
    std::string unit_text;              ///< For bare numbers, which are SI if it is empty.
    std::optional<Unit> unit;           ///< Of that text, once it has been checked.
    std::optional<size_t> unit_column;  ///< One that gives each row's unit.
    bool needs_unit = false;            ///< Whether a number without any is refused.
  };

  /// An uncertainty or a standard deviation.
  struct Spread {
    double size = 0;
    bool is_relative = false;
  };

  /// `expected` holds column names, by which the header is told from a title. Not all need be there.
  /// `implied` names the first columns of a table that has no header. Without it, such a table is refused.
  static Table parse(std::string_view text, std::string_view origin, const Names& expected, const Names& implied = {});
  static Table of_rows(std::vector<Row> rows, std::string_view origin, const Names& expected,
                       const Names& implied = {});

  /// Turns the text of a file in another format into that of a table.
  using Rewriting = std::string (*)(std::string text, const std::filesystem::path& path);
  /// Of a text file, or of a workbook: "book.xlsx", or "book.xlsx#SHEET" with a sheet's name or number.
  static Table read(const std::filesystem::path& path, const Names& expected, Rewriting rewrite = nullptr,
                    const Names& implied = {});

  /// Gives the column with this heading another name, and a unit unless that is empty. It then hides any other column
  /// of its quantity. Throws unless exactly one heading fits.
  void assign(std::string_view heading, std::string_view name, std::string_view unit);

  /// Those of the file, for a message.
  std::string listed_headings() const;
  bool has_header() const { return !header_.is_implied; }
  bool header_is_comment() const { return header_.is_comment; }

  const std::vector<Heading>& headings() const { return headings_; }
  /// Each has at least as many cells as there are headings.
  const std::vector<Row>& rows() const { return rows_; }

  /// The rows that were left out, and what had to be guessed. Each begins with its file and line.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// For the tables of a case, whose loading returns no warnings.
  void refuse_hidden_rows() const;
  /// Writes the warnings to the standard error, with one for the lines that the reader has left out.
  void print_warnings(const std::vector<int>& undefined_lines) const;

  /// "FILE:LINE"
  std::string where(int line) const;
  std::string where(const Row& row) const { return where(row.line); }
  std::string where_header() const { return where(header_.line); }
  const std::string& origin() const { return origin_; }

  /// The column that has one of these names. Throws if there are two, or if the file gives it two units.
  std::optional<Column> locate(const Names& names, const Quantity& quantity) const;
  /// These also throw if its unit is not one of the quantity.
  std::optional<Column> find(const Names& names, const Quantity& quantity, const UnitContext& context = {}) const;
  Column require(const Names& names, const Quantity& quantity, const UnitContext& context = {}) const;
  /// Such as "u_dp", for the prefix "u_" and the column of values that has these names.
  std::optional<Column> locate_spread(std::string_view prefix, const Names& names, const Column& values) const;

  /// The columns that have a heading and some content, but for these and for columns of units.
  std::vector<size_t> other_columns(const std::vector<Column>& used) const;

  /// That of the first number that has one, or else the column's.
  std::string first_unit(const Column& column) const;
  /// The cell's own, or else the column's.
  static std::string unit_of(const Row& row, const Column& column);

  /// A cell, with a decimal point in the number that it may begin with. Throws for an error, a date or an overload.
  std::string text(const Row& row, size_t column) const;
  /// The same, with the unit of a bare number: as it would be typed after --set.
  std::string text(const Row& row, const Column& column) const;

  /// A cell in SI. Throws if it is empty.
  double number(const Row& row, const Column& column) const;
  std::optional<double> optional_number(const Row& row, const Column& column) const;
  /// Without a unit of its own it is in that of the row's value, and "%" makes it relative.
  std::optional<Spread> spread(const Row& row, const Column& column, const Column& values) const;

 private:
  class Parser;

  /// The header is at `place`, or was not found.
  Table(std::vector<Row> rows, std::string_view origin, const std::optional<HeaderPlace>& place,
        const HeadingNames& expected);

  [[noreturn]] void refuse(int line, size_t column, std::string_view cause) const;
  std::optional<Column> match(const Names& names, const Quantity& quantity) const;
  void seek_unit(Column& column, bool takes_general_notes) const;
  std::optional<size_t> column_of_units(const Column& column) const;

  std::string origin_;
  HeaderPlace header_;
  std::vector<Heading> headings_;
  std::vector<Row> rows_, notes_;
  NumberStyle number_style_;
  std::string guessed_encoding_;
  std::vector<std::string> warnings_;
  std::optional<int> first_hidden_line_;
};

/// To the standard error. A sweep or a fit loads its case many times, so a process writes each message once.
void print_table_warning(const std::string& message);

}  // namespace microtube
