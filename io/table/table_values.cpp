// What a cell means.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/table.hpp"
#include "io/text/value_list.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

/// What SCPI instruments write for an overload, and for a reading that is no number.
bool marks_overload(double value) { return std::abs(value) == 9.9e37 || std::abs(value) == 9.91e37; }

/// Throws the cause alone.
std::string readable_text(const TableCell& cell, const NumberStyle& style) {
  using Kind = TableCell::Kind;
  if (cell.kind == Kind::error) throw InputError(fmt::format("the cell shows the error {}; mend it", cell.text));
  if (cell.kind == Kind::date)
    throw InputError(fmt::format("the cell is the date or time {}; type the number again, as a number", cell.text));
  if (cell.kind == Kind::uncalculated) {
    throw InputError(
        fmt::format("the formula {} was never calculated; open the workbook in a spreadsheet, "
                    "recalculate it and save it",
                    in_quotes(cell.text)));
  }
  std::string text = cell.kind == Kind::number ? cell.text : with_decimal_point(cell.text, style);
  if (const auto typed = split_number(text); typed && marks_overload(typed->number))
    throw InputError(in_quotes(text) + " is an instrument's mark for an overload, and no reading");
  return text;
}

/// A format that shows thousands is explained by a heading in kPa, and one that shows millions by a heading in MPa.
bool explains_scaling(std::string_view unit, int thousands) {
  const std::string_view prefix = thousands == 1 ? "k" : "M";
  return (thousands == 1 || thousands == 2) && unit.size() > 1 && unit.starts_with(prefix) && is_unit(unit.substr(1));
}

bool has_bare_item(const std::string& list) {
  const std::string items = replace_all(replace_all(list, "[", ""), "]", "");
  return std::ranges::any_of(split_at_commas(items),
                             [](std::string_view item) { return TableCell::typed(item).is_bare_number(); });
}

}  // namespace

std::string Table::where(int line) const { return fmt::format("{}:{}", origin_, line); }

void Table::refuse(int line, size_t column, std::string_view cause) const {
  throw InputError(fmt::format("{}: column {}: {}", where(line), in_quotes(headings_[column].name), cause));
}

void Table::refuse_hidden_rows() const {
  if (first_hidden_line_)
    throw InputError(where(*first_hidden_line_) + ": the row is hidden; show it if it counts, or else delete it");
}

std::string Table::text(const Row& row, size_t column) const {
  if (row.cells.size() > headings_.size()) {
    throw InputError(
        fmt::format("{}: the row has {} cells and the header {}; with decimal commas, put semicolons "
                    "between the cells",
                    where(row), row.cells.size(), headings_.size()));
  }
  try {
    return readable_text(row[column], number_style_);
  } catch (const InputError& error) {
    refuse(row.line, column, error.what());
  }
}

std::string Table::unit_of(const Row& row, const Column& column) {
  const TableCell& cell = row[column.index];
  if (std::string own = unit_after_number(cell.text); !own.empty() && !cell.is_time_stamp()) return own;
  if (column.unit_column && !row[*column.unit_column].empty())
    return std::string(without_brackets(row[*column.unit_column].text));
  return column.unit_text;
}

std::string Table::first_unit(const Column& column) const {
  for (const Row& row : rows_) {
    if (std::string unit = unit_of(row, column); !unit.empty() && row[column.index].is_number()) return unit;
  }
  return column.unit_text;
}

std::string Table::text(const Row& row, const Column& column) const {
  std::string cell = text(row, column.index);
  const auto typed = split_number(cell);
  if (typed ? !typed->unit.empty() : !cell.starts_with('[')) return cell;
  const std::string unit = unit_of(row, column);
  if (typed && unit.empty() && column.needs_unit)
    refuse(row.line, column.index, cell + " has no unit, and SI cannot be assumed here; give the heading one");
  if (unit.empty() || unit == "-" || unit == "1") return cell;
  if (const int thousands = row[column.index].thousands; typed && explains_scaling(unit, thousands))
    cell = exact_text(without_rounding_noise(typed->number / std::pow(1e3, thousands)));
  if (typed) return cell + " " + unit;
  if (has_bare_item(cell))
    refuse(row.line, column.index, "a heading's unit does not reach into a list; move it to each number");
  return cell;
}

std::optional<double> Table::optional_number(const Row& row, const Column& column) const {
  const std::string cell = text(row, column);
  if (cell.empty()) return std::nullopt;
  try {
    const auto typed = split_number(cell);
    if (!typed || !column.unit || typed->unit != column.unit_text)
      return parse_quantity(cell, column.quantity, column.context);
    const double value = column.unit->to_si(typed->number);
    if (!std::isfinite(value)) throw InputError(in_quotes(cell) + " is too large; check its exponent");
    return value;
  } catch (const InputError& error) {
    refuse(row.line, column.index, error.what());
  }
}

double Table::number(const Row& row, const Column& column) const {
  if (const auto value = optional_number(row, column)) return *value;
  refuse(row.line, column.index, "the cell is empty; fill it, or remove the row");
}

std::optional<Table::Spread> Table::spread(const Row& row, const Column& column, const Column& values) const {
  const std::string own_unit = unit_of(row, column);
  const bool is_relative = is_unit_of(own_unit, quantity::number);
  if (own_unit == "-" && values.quantity.dimension != Dimension{})
    refuse(row.line, column.index, "\"-\" may mean a fraction or the unit of the value; give that unit, or %");
  Column reading = column;
  reading.context = values.context;
  if (is_relative) reading.quantity = quantity::number;
  if (own_unit.empty()) reading.unit_text = unit_of(row, values);
  const std::optional<double> size = optional_number(row, reading);
  if (!size) return std::nullopt;
  if (*size < 0) refuse(row.line, column.index, "an uncertainty is negative; give its size alone");
  return Spread{*size, is_relative};
}

}  // namespace microtube
