// From all the rows of a file to its headings, its data and its notes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <mutex>
#include <utility>

#include "io/table/row_roles.hpp"
#include "io/table/table.hpp"
#include "io/table/unit_rows.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr size_t most_table_notes = 6000;

std::string listed_lines(const std::vector<int>& lines) {
  constexpr size_t most_listed = 10;
  const std::span<const int> shown(lines.data(), std::min(lines.size(), most_listed));
  return fmt::format("line{} {}{}", lines.size() > 1 ? "s" : "", fmt::join(shown, ", "),
                     lines.size() > most_listed ? fmt::format(" and {} more", lines.size() - most_listed) : "");
}

std::string_view reason_for_leaving_out(RowRole role) {
  if (role == RowRole::hidden) return "hidden in the workbook";
  if (role == RowRole::summary) return "a total, a mean or the like";
  return role == RowRole::commented_out ? "a comment, by its \"#\"" : "a note or a setting";
}

}  // namespace

/// A file may have several segments, each with its preamble and header.
class Table::Parser {
 public:
  Parser(Table& table, const HeadingNames& expected) : table_(table), expected_(expected) {}

  void read(std::span<Row> rows) {
    auto header = std::ranges::find(rows, table_.header_.line, &Row::line);
    preamble_.assign(rows.begin(), header);
    for (const Row& row : preamble_) {
      if (row.lead().is_word()) settings_.insert(row.lead().text);
    }
    while (header != rows.end()) {
      read_header(*header, header == rows.begin() ? Row{} : *std::prev(header));
      const auto next = std::find_if(header + 1, rows.end(), [&](const Row& row) { return repeats_header(row); });
      read_body({header + 1, next}, next == rows.end());
      header = next;
    }
    report_omissions();
    settle_number_style();
  }

 private:
  bool is_text() const { return table_.header_.delimiter != 0; }

  void read_header(const Row& header, const Row& above) {
    segment_ = expected_.read(header, above);
    if (std::ranges::none_of(segment_, &Heading::is_expected)) {
      for (Heading& heading : segment_) heading.is_expected = true;
    }
    for (Row& note : std::exchange(preamble_, {})) {
      if (!take_listed_units(note, segment_)) keep_note(std::move(note));
    }
    if (table_.headings_.empty()) table_.headings_ = segment_;
  }

  bool repeats_header(const Row& row) const {
    if (std::ranges::any_of(row.cells, &TableCell::is_bare_number)) return false;
    const auto& first = table_.headings_;
    size_t known = 0;
    bool any_own = false;
    for (const TableCell& cell : row.cells) {
      const std::string name = Heading::parse(cell.text).name;
      const auto has_name = [&](const Heading& heading) { return heading.name == name || heading.text == cell.text; };
      if (cell.empty() || std::ranges::none_of(first, has_name)) continue;
      ++known;
      any_own = any_own || cell.merge == TableCell::Merge::none;
    }
    return any_own && known >= std::min<size_t>(2, first.size()) && 2 * known >= row.cells.size();
  }

  void read_body(std::span<Row> rows, bool is_last) {
    const size_t tags = take_units_below(rows, segment_);
    if (table_.rows_.empty()) table_.headings_ = segment_;
    for (const Row& row : rows.first(tags)) {
      if (row.is_comment) keep_note(row);
      if (!row.is_comment && std::ranges::count_if(row.cells, &TableCell::is_number) > 1)
        omitted_[RowRole::note].push_back(row.line);
    }
    rows = rows.subspan(tags);
    const std::vector<RowRole> roles = roles_of(rows, segment_, settings_, is_text());
    size_t end = rows.size();
    const auto opens_next = [&](size_t n) {
      return roles[n] == RowRole::note || roles[n] == RowRole::comment || !rows[n].has_value();
    };
    while (!is_last && end > 0 && opens_next(end - 1)) --end;
    preamble_.assign(rows.begin() + static_cast<std::ptrdiff_t>(end), rows.end());
    for (size_t n = 0; n < end; ++n) {
      if (roles[n] == RowRole::data) keep_data(rows[n]);
      if (roles[n] == RowRole::note || roles[n] == RowRole::comment) keep_note(rows[n]);
      if (roles[n] != RowRole::data && roles[n] != RowRole::comment) omitted_[roles[n]].push_back(rows[n].line);
    }
    // What the first preamble lacks may be a run that failed.
    for (size_t n = end; n < rows.size(); ++n) {
      if (roles[n] != RowRole::comment && !settings_.contains(rows[n].lead().text))
        omitted_[RowRole::note].push_back(rows[n].line);
    }
  }

  /// Notes are read for the whole table, so units in them that differ between segments are refused.
  void keep_note(Row note) {
    if (table_.notes_.size() < most_table_notes) table_.notes_.push_back(std::move(note));
  }

  /// In a text, cells past the header may be what decimal commas have cut off. Such a row stays too long.
  void keep_data(Row& row) {
    const size_t width = segment_.size();
    if ((cells_ += std::max(width, table_.headings_.size())) > most_table_cells)
      throw InputError(
          fmt::format("{}: more than the limit of {} cells; split it", table_.where(row), most_table_cells));
    if (row.cells.size() > width) {
      if (is_text() && !row[width].empty() && !(row[width].is_word() && segment_.back().is_expected)) {
        row.cells.resize(std::max(row.cells.size(), table_.headings_.size() + 1));
        return table_.rows_.push_back(std::move(row));
      }
      keep_note({row.line, {row.cells.begin() + static_cast<std::ptrdiff_t>(width), row.cells.end()}});
    }
    table_.rows_.push_back(in_first_layout(row));
  }

  /// A later segment may have its columns in another order, or in other units, which then go with each number.
  Row in_first_layout(Row& row) const {
    const std::vector<Heading>& first = table_.headings_;
    Row moved{row.line, std::vector<TableCell>(first.size())};
    for (size_t n = 0; n < first.size(); ++n) {
      const bool in_place = n < segment_.size() && segment_[n].name == first[n].name;
      const size_t own = in_place ? n : std::ranges::find(segment_, first[n].name, &Heading::name) - segment_.begin();
      if (own == segment_.size()) continue;
      moved.cells[n] = row[own];
      const std::string& unit = segment_[own].unit;
      if (!unit.empty() && unit != first[n].unit && row[own].is_bare_number()) moved.cells[n].text += " " + unit;
    }
    return moved;
  }

  void report_omissions() {
    for (const auto& [role, lines] : omitted_) {
      table_.warnings_.push_back(fmt::format("{}: left out as {}: {}", table_.where(lines[0]),
                                             reason_for_leaving_out(role), listed_lines(lines)));
      if (role == RowRole::hidden) table_.first_hidden_line_ = lines[0];
    }
    if (!table_.rows_.empty()) return;
    throw InputError(table_.where_header() + ": the table has no rows; add some under the header" +
                     (omitted_.empty() ? "" : fmt::format(". {}", fmt::join(table_.warnings_, ". "))));
  }

  /// Only typed numbers have a style, and a stray one among remarks does not speak for the table.
  void settle_number_style() {
    NumberStyleSurvey bare;
    NumberStyleSurvey with_units;
    for (size_t n = 0; n < table_.headings_.size(); ++n) {
      const auto is_numeric = [&](const Row& row) { return row[n].is_bare_number(); };
      if (!table_.headings_[n].is_expected &&
          2 * std::ranges::count_if(table_.rows_, is_numeric) <= std::ssize(table_.rows_))
        continue;
      for (const Row& row : table_.rows_) {
        if (row[n].kind != TableCell::Kind::text) continue;
        const std::string_view text = row[n].text;
        bare.add(text);
        if (text.find(' ') != std::string_view::npos && row[n].is_number())
          with_units.add(text.substr(0, text.find(' ')));
      }
    }
    // Spreadsheets write semicolons just where the comma is taken for decimals.
    table_.number_style_ = bare.style(table_.header_.delimiter == ';' ? ',' : with_units.style('.').decimal_mark);
  }

  Table& table_;
  const HeadingNames& expected_;
  std::vector<Heading> segment_;
  std::vector<Row> preamble_;       ///< Of the next segment.
  std::set<std::string> settings_;  ///< How the lines of the first preamble begin.
  std::map<RowRole, std::vector<int>> omitted_;
  size_t cells_ = 0;
};

Table::Table(std::vector<Row> rows, std::string_view origin, const std::optional<HeaderPlace>& place,
             const HeadingNames& expected)
    : origin_(origin), header_(place.value_or(HeaderPlace{})) {
  if (!place) throw InputError(where(1) + ": the table has no header; begin it with a row of column names");
  Parser(*this, expected).read(rows);
}

void Table::print_warnings(const std::vector<int>& undefined_lines) const {
  std::vector<std::string> messages = warnings_;
  if (!undefined_lines.empty())
    messages.push_back(
        fmt::format("{}: left out as undefined: {}", where(undefined_lines[0]), listed_lines(undefined_lines)));
  std::ranges::for_each(messages, print_table_warning);
}

void print_table_warning(const std::string& message) {
  static std::mutex mutex;
  static std::set<std::string> printed;
  const std::lock_guard lock(mutex);
  if (printed.insert(message).second) std::fputs(fmt::format("warning: {}\n", message).c_str(), stderr);
}

}  // namespace microtube
