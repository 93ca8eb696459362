#include "io/table/header.hpp"

#include <algorithm>
#include <utility>

#include "io/table/row_scanner.hpp"
#include "io/text/units.hpp"

namespace microtube {
namespace {

constexpr int most_rows_above_header = 5000;

/// Each name counts once, as a sentence may repeat it.
HeaderPlace as_header(const TableRow& row, const TableRow& above, const HeadingNames& expected) {
  std::set<std::string> names;
  const std::vector<TableHeading> headings = expected.read(row, above);
  bool has_own = false;  // Else it is the row of units under the header.
  for (size_t n = 0; n < headings.size(); ++n) {
    if (!headings[n].is_expected || !is_unit(headings[n].unit)) continue;
    names.insert(folded(headings[n].name));
    has_own = has_own || !row[n].empty();
  }
  const bool has_groups = std::ranges::count(row.cells, TableCell::Merge::from_left, &TableCell::merge) > 0;
  return {row.line, has_own ? names.size() : 0, 0, row.cells.size(), row.is_comment, has_groups};
}

std::optional<HeaderPlace> best_header(const std::function<std::optional<TableRow>()>& next_row,
                                       const HeadingNames& expected, int most_rows) {
  std::optional<HeaderPlace> best;
  TableRow above;
  for (int n = 0; n < most_rows; ++n) {
    std::optional<TableRow> row = next_row();
    if (!row) break;
    const HeaderPlace place = as_header(*row, above, expected);
    above = std::move(*row);
    const auto numbers = [&] { return static_cast<size_t>(std::ranges::count_if(above.cells, &TableCell::is_number)); };
    if (place.known == 0 && (place.is_comment || 2 * numbers() >= place.width)) {
      // NumPy writes its header as a comment, but one with no expected name is just that. A line such as "Run,7"
      // above the header is no data yet.
      if (best && !place.is_comment && best->known > 1) break;
    } else if (!best || place.merit() > best->merit()) {
      best = place;
    }
  }
  return best;
}

/// A space inside a number shows that the row was cut at its decimal commas.
bool is_row_of_numbers(const TableRow& row) {
  const auto is_one_number = [](const TableCell& cell) {
    return cell.is_number() && !(cell.is_bare_number() && cell.text.find_first_of(" \t") != std::string::npos);
  };
  const std::span filled = std::span(row.cells).subspan(row.first_filled());
  return !row.is_comment && filled.size() > 1 && std::ranges::all_of(filled, is_one_number);
}

}  // namespace

std::optional<HeaderPlace> find_unheaded_numbers(std::span<const TableRow> rows) {
  const auto first = std::ranges::find_if(rows, is_row_of_numbers);
  if (first == rows.end()) return std::nullopt;
  const size_t width = first->cells.size();
  // A first row with a slip or a remark in it is data all the same, and must not be passed over as a title.
  const auto start = std::find_if(rows.begin(), first, [&](const TableRow& row) {
    return !row.is_comment && (row.cells.size() == width || (row.cells.size() > 1 && row.lead().is_value()));
  });
  if (!start->has_value()) return std::nullopt;
  return HeaderPlace{.line = start->line, .width = width, .is_implied = true};
}

std::optional<HeaderPlace> find_unheaded_numbers(std::string_view text) {
  constexpr size_t most_rows = 200;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    RowScanner scanner(text, delimiter);
    std::vector<TableRow> rows;
    for (auto row = scanner.next(); row && rows.size() < most_rows; row = scanner.next()) rows.push_back(*row);
    if (std::ranges::none_of(rows, is_row_of_numbers)) continue;
    std::optional<HeaderPlace> place = find_unheaded_numbers(rows);
    if (place) place->delimiter = delimiter;
    return place;
  }
  return std::nullopt;
}

std::optional<HeaderPlace> find_header(std::span<const TableRow> rows, const HeadingNames& expected) {
  auto row = rows.begin();
  return best_header([&] { return row != rows.end() ? std::optional(*row++) : std::nullopt; }, expected,
                     most_rows_above_header);
}

std::optional<HeaderPlace> find_header(std::string_view text, const HeadingNames& expected) {
  std::optional<HeaderPlace> best;
  // Few preambles are long, and a long search is slow.
  for (const int rows : {200, most_rows_above_header}) {
    for (const char delimiter : {'\n', '\t', ';', ',', '|', ' '}) {
      if (delimiter != '\n' && text.find(delimiter) == std::string_view::npos) continue;
      RowScanner scanner(text, delimiter);
      std::optional<HeaderPlace> place = best_header([&] { return scanner.next(); }, expected, rows);
      if (!place) continue;
      place->delimiter = delimiter;
      if (!best || place->merit() > best->merit()) best = place;
    }
    if (best && best->known > 2) break;
  }
  return best;
}

}  // namespace microtube
