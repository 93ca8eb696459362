// Which column has a name, and what its unit is.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/table/stated_units.hpp"
#include "io/table/table.hpp"
#include "microtube/error.hpp"

namespace microtube {

void Table::assign(std::string_view heading, std::string_view name, std::string_view unit) {
  const Heading wanted = Heading::parse(heading);
  const bool verbatim = std::ranges::find(headings_, wanted.text, &Heading::text) != headings_.end();
  const auto fits = [&](const Heading& own) {
    return verbatim ? own.text == wanted.text : folded(Heading::parse(own.text).name) == folded(wanted.name);
  };
  if (const auto count = std::ranges::count_if(headings_, fits); count != 1) {
    throw InputError(fmt::format("{}: {} column is headed {}, which [columns] gives for {}. The header has {}",
                                 where_header(), count == 0 ? "no" : "more than one", in_quotes(heading), name,
                                 listed_headings()));
  }
  Heading& found = *std::ranges::find_if(headings_, fits);
  if (found.is_assigned)
    throw InputError(
        fmt::format("{}: [columns] gives {} for both {} and {}", where_header(), in_quotes(heading), found.name, name));
  if (!verbatim && !wanted.unit.empty()) found.unit = wanted.unit;
  if (!unit.empty()) found.unit = unit;
  if (!unit.empty() || !wanted.unit.empty()) found.rival_unit.clear();
  found.name = name;
  found.is_assigned = true;
}
std::string Table::listed_headings() const {
  constexpr size_t most_listed = 40;
  std::string list;
  for (size_t n = 0; n < std::min(headings_.size(), most_listed); ++n)
    list += (n > 0 ? ", " : "") + in_quotes(headings_[n].text);
  return guessed_encoding_.empty()
             ? list
             : fmt::format("{} (the encoding is unclear; it was read as {})", list, guessed_encoding_);
}

std::optional<Table::Column> Table::match(const Names& names, const Quantity& quantity) const {
  const HeadingNames known(names);
  // "p_kPa" is a pressure in kPa, but "T_in" no temperature in inches.
  const auto unit_under = [&](const Heading& heading) {
    return known.unit_of(heading, [&](std::string_view unit) { return is_unit_of(unit, quantity); });
  };
  const bool assigned = std::ranges::any_of(
      headings_, [&](const Heading& heading) { return heading.is_assigned && unit_under(heading); });
  std::optional<Column> found;
  for (size_t n = 0; n < headings_.size(); ++n) {
    const Heading& heading = headings_[n];
    const std::optional<std::string> unit = unit_under(heading);
    if (!unit || heading.is_assigned != assigned) continue;
    if (found) {
      throw InputError(fmt::format("{}: the columns {} and {} both give {}; keep one", where_header(),
                                   in_quotes(headings_[found->index].name), in_quotes(heading.name), names[0]));
    }
    if (!heading.rival_unit.empty()) {
      refuse(heading.unit_line, n,
             fmt::format("the unit {} differs from {}; keep one", in_quotes(heading.rival_unit), in_quotes(*unit)));
    }
    found = Column{.index = n, .quantity = quantity, .unit_text = *unit};
  }
  return found;
}

/// One named after it, as "dp unit" is, or the next to its right that fits.
std::optional<size_t> Table::column_of_units(const Column& column) const {
  const std::string name = folded(Heading::parse(headings_[column.index].text).name);
  const auto any_cell = [&](size_t n, const auto& test) {
    return std::ranges::any_of(rows_, [&](const Row& row) { return row[n].is_word() && test(row[n].text); });
  };
  std::optional<size_t> found;
  bool is_next = true;
  for (size_t n = 0; n < headings_.size(); ++n) {
    if (n == column.index || !speaks_of_units(headings_[n].name)) continue;
    const std::string own = folded(headings_[n].name);
    if (own.substr(0, own.rfind('_')) == name || own.substr(own.find('_') + 1) == name) return n;
    if (n < column.index || !std::exchange(is_next, false)) continue;
    const bool fits = any_cell(n, [&](std::string_view unit) { return is_unit_of(unit, column.quantity); });
    const bool is_unknown = any_cell(n, [](std::string_view unit) { return !is_unit(unit) && resembles_unit(unit); });
    if (n == column.index + 1 ? fits || is_unknown : fits && own.find('_') == std::string::npos) found = n;
  }
  return found;
}

/// For a column whose heading has none, from the nearest place that states one.
void Table::seek_unit(Column& column, bool takes_general_notes) const {
  const Heading& heading = headings_[column.index];
  if (!column.unit_text.empty() || column.quantity.dimension == Dimension{}) return;
  column.unit_column = column_of_units(column);
  std::vector<std::string> units = units_stated_by_name(Heading::parse(heading.text).name, column.quantity, notes_);
  const std::string& group = heading.group_unit;
  if (units.empty() && (is_unit_of(group, column.quantity) || (resembles_unit(group) && !is_unit(group))))
    units = {group};
  if (units.empty() && takes_general_notes && !column.unit_column)
    units = units_stated_in_general(column.quantity, notes_);
  if (units.size() > 1) {
    throw InputError(
        fmt::format("{}: the file gives {} and {} as units for {}; put its own in its heading, in brackets",
                    where_header(), in_quotes(units[0]), in_quotes(units[1]), in_quotes(heading.text)));
  }
  if (!units.empty()) column.unit_text = units[0];
  // Among cells whose format shows a unit, one that has lost its format is not SI.
  column.needs_unit =
      column.unit_column || std::ranges::any_of(rows_, [&](const Row& row) {
        const TableCell& cell = row[column.index];
        return cell.kind == TableCell::Kind::number && !cell.is_bare_number() && !cell.text.ends_with('%');
      });
}

std::optional<Table::Column> Table::locate(const Names& names, const Quantity& quantity) const {
  std::optional<Column> column = match(names, quantity);
  if (column) seek_unit(*column, true);
  return column;
}

std::optional<Table::Column> Table::find(const Names& names, const Quantity& quantity,
                                         const UnitContext& context) const {
  std::optional<Column> column = locate(names, quantity);
  if (!column) return std::nullopt;
  column->context = context;
  try {
    if (!column->unit_text.empty()) column->unit = parse_unit(column->unit_text, quantity, context);
  } catch (const InputError& error) {
    refuse(headings_[column->index].unit_line, column->index, error.what());
  }
  return column;
}

Table::Column Table::require(const Names& names, const Quantity& quantity, const UnitContext& context) const {
  if (const auto column = find(names, quantity, context)) return *column;
  throw InputError(fmt::format("{}: no column gives {}; name one {}, with its unit ({}) in brackets. The header has {}",
                               where_header(), names[0], one_of(names), quantity.usual_units, listed_headings()));
}

std::optional<Table::Column> Table::locate_spread(std::string_view prefix, const Names& names,
                                                  const Column& values) const {
  std::vector<std::string> spellings;
  for (const std::string_view name : names) spellings.push_back(std::string(prefix).append(name));
  spellings.push_back(std::string(prefix) + headings_[values.index].name);
  const Names known(spellings.begin(), spellings.end());
  std::optional<Column> column = match(known, values.quantity.difference());
  if (!column) column = match(known, quantity::number);
  if (!column) return std::nullopt;
  column->quantity = values.quantity.difference();
  seek_unit(*column, false);
  const auto is_percent = [](std::string_view unit) { return unit == "%" || unit == "percent"; };
  const std::vector<std::string> stated = units_stated_by_name(headings_[column->index].name, quantity::number, notes_);
  if (column->unit_text.empty() && std::ranges::any_of(stated, is_percent)) column->unit_text = "%";
  const size_t next = column->index + 1;
  if (column->unit_text.empty() && next < headings_.size() && speaks_of_units(headings_[next].name) &&
      std::ranges::any_of(rows_, [&](const Row& row) { return is_percent(row[next].text); }))
    column->unit_column = next;
  return column;
}

std::vector<size_t> Table::other_columns(const std::vector<Column>& used) const {
  std::vector<size_t> others;
  for (size_t n = 0; n < headings_.size(); ++n) {
    const bool is_empty = std::ranges::all_of(rows_, [&](const Row& row) { return row[n].empty(); });
    if (!is_empty && !headings_[n].name.empty() && !speaks_of_units(headings_[n].name) &&
        std::ranges::find(used, n, &Column::index) == used.end())
      others.push_back(n);
  }
  return others;
}

}  // namespace microtube
