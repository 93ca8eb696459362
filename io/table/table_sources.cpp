// Where the rows of a table come from.
#include <fmt/format.h>

#include <algorithm>

#include "io/table/row_scanner.hpp"
#include "io/table/table.hpp"
#include "io/table/workbook.hpp"
#include "io/text/text.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr size_t table_byte_limit = 64 * mebibyte;

std::vector<TableRow> rows_of_text(std::string_view text, const HeaderPlace& header, std::string_view origin) {
  std::vector<TableRow> rows;
  RowScanner scanner(text, header.delimiter);
  for (size_t cells = 0; std::optional<TableRow> row = scanner.next();) {
    const bool counts = row->line == header.line || (row->line > header.line && !row->is_comment);
    if (counts && scanner.is_unclosed())
      throw InputError(fmt::format("{}:{}: a quotation mark is never closed; close or remove it", origin, row->line));
    cells += row->cells.size();
    if ((counts && row->cells.size() > most_columns) || cells > most_table_cells) {
      throw InputError(fmt::format("{}:{}: the table is past the limit of {} columns or {} cells; split it", origin,
                                   row->line, most_columns, most_table_cells));
    }
    rows.push_back(std::move(*row));
  }
  return rows;
}

/// The one visible sheet that has the most of the expected columns.
Sheet& fitting_sheet(std::vector<Sheet>& sheets, std::string_view origin, const HeadingNames& expected) {
  const auto known_in = [&](const Sheet& sheet) {
    return find_header(sheet.rows, expected).value_or(HeaderPlace{}).known;
  };
  std::vector<size_t> known(sheets.size());
  std::ranges::transform(sheets, known.begin(),
                         [&](const Sheet& sheet) { return sheet.is_hidden ? 0 : known_in(sheet); });
  const auto best = std::ranges::max_element(known);
  Names rivals;
  for (size_t n = 0; n < sheets.size(); ++n) {
    if (known[n] > 0 && 2 * known[n] > *best) rivals.push_back(sheets[n].name);
    if (*best == 0 && sheets[n].is_hidden && known_in(sheets[n]) > 0) {
      throw InputError(
          fmt::format(R"({0}: only a hidden sheet has such columns; choose it as "{0}#{1}")", origin, sheets[n].name));
    }
  }
  if (rivals.size() < 2) return sheets[best - known.begin()];
  throw InputError(fmt::format("{0}: several sheets have such columns; choose {1}, as in \"{0}#{2}\"", origin,
                               one_of(rivals), rivals[0]));
}

/// Either part of "FILE#SHEET" may hold a "#" of its own.
std::pair<std::string, std::string> file_and_sheet(const std::string& path) {
  std::error_code unknown;
  if (std::filesystem::exists(path, unknown)) return {path, ""};
  for (size_t mark = path.find('#'); mark != std::string::npos; mark = path.find('#', mark + 1)) {
    if (std::filesystem::is_regular_file(path.substr(0, mark), unknown))
      return {path.substr(0, mark), path.substr(mark + 1)};
  }
  return {path, ""};
}

/// A title may hold one expected name by chance, as "x from the throat" does.
template <class Source>
std::optional<HeaderPlace> place_of_header(const Source& source, const HeadingNames& expected, const Names& implied) {
  const std::optional<HeaderPlace> header = find_header(source, expected);
  if (implied.empty() || (header && header->known > 1)) return header;
  const std::optional<HeaderPlace> numbers = find_unheaded_numbers(source);
  const bool is_header = header && numbers && header->known > 0 && header->width == numbers->width;
  return numbers && !is_header ? numbers : header;
}

/// It has the line of the first numbers, so that messages still count the file's own lines.
void insert_implied_header(std::vector<TableRow>& rows, const HeaderPlace& place, const Names& implied) {
  const auto first = std::ranges::find(rows, place.line, &TableRow::line);
  const size_t margin = std::ranges::min_element(first, rows.end(), {}, &TableRow::first_filled)->first_filled();
  TableRow header{place.line, std::vector<TableCell>(margin)};
  for (size_t n = 0; header.cells.size() < place.width; ++n)
    header.cells.push_back({n < implied.size() ? std::string(implied[n]) : fmt::format("column {}", n + 1)});
  rows.insert(first, std::move(header));
}

}  // namespace

Table Table::parse(std::string_view text, std::string_view origin, const Names& expected, const Names& implied) {
  const HeadingNames names(expected);
  const std::optional<HeaderPlace> header = place_of_header(text, names, implied);
  std::vector<Row> rows = header ? rows_of_text(text, *header, origin) : std::vector<Row>{};
  if (header && header->is_implied) insert_implied_header(rows, *header, implied);
  return {std::move(rows), origin, header, names};
}

Table Table::of_rows(std::vector<Row> rows, std::string_view origin, const Names& expected, const Names& implied) {
  for (Row& row : rows) {
    row.drop_empty_end();
    row.is_comment = begins_comment(row.lead().text) && !row.has_value();
    if (row.is_comment) row.cells[row.first_filled()] = TableCell::typed(std::string_view(row.lead().text).substr(1));
  }
  std::erase_if(rows, [](const Row& row) { return row.cells.empty(); });
  const HeadingNames names(expected);
  const std::optional<HeaderPlace> header = place_of_header(rows, names, implied);
  if (header && header->is_implied) insert_implied_header(rows, *header, implied);
  return {std::move(rows), origin, header, names};
}

Table Table::read(const std::filesystem::path& path, const Names& expected, Rewriting rewrite, const Names& implied) {
  const auto [file, choice] = file_and_sheet(path.string());
  const std::string bytes = read_bytes(file, table_byte_limit);
  if (is_workbook(bytes)) {
    std::vector<Sheet> sheets = read_sheets(bytes, file, choice, table_byte_limit);
    Sheet& sheet = choice.empty() ? fitting_sheet(sheets, file, HeadingNames(expected)) : sheets.front();
    Table table = of_rows(std::move(sheet.rows), file + "#" + sheet.name, expected, implied);
    if (sheet.stale_line) {
      table.warnings_.push_back(table.where(*sheet.stale_line) +
                                ": the workbook asks to be recalculated, and its formulas' stored results are read");
    }
    return table;
  }
  if (!choice.empty())
    throw InputError(fmt::format("{}: it is no workbook, and has no sheet {}", file, in_quotes(choice)));
  DecodedText text = decode_bytes(bytes, file, expected);
  Table table = parse(rewrite != nullptr ? rewrite(std::move(text.utf8), path) : text.utf8, file, expected, implied);
  table.guessed_encoding_ = text.guessed_encoding;
  if (!text.guessed_encoding.empty()) {
    table.warnings_.push_back(
        fmt::format("{}: the file's encoding is unclear, and it was read as {}; if labels look wrong, save it as UTF-8",
                    table.where_header(), text.guessed_encoding));
  }
  return table;
}

}  // namespace microtube
