#include "io/table/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "io/table/archive.hpp"
#include "io/table/number_format.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "microtube/error.hpp"

// The parts and names are those of ECMA-376, SpreadsheetML.
namespace microtube {
namespace {

constexpr int most_sheet_rows = 1 << 20;

/// Writers differ in their prefixes of namespaces.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  std::ranges::copy_if(parent.children(), std::back_inserter(found),
                       [&](pugi::xml_node node) { return local_name(node.name()) == name; });
  return found;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node.name()) == name; });
}

/// "_x000D_" stands for a character that XML cannot hold. Line breaks and other controls become spaces.
std::string unescaped(std::string_view text) {
  std::string plain;
  for (size_t n = 0; n < text.size(); ++n) {
    const std::string_view escape = text.substr(n, 7);
    wchar_t code = 0;
    if (unsigned read = 0; escape.size() == 7 && escape.starts_with("_x") && escape.ends_with('_') &&
                           std::from_chars(&escape[2], &escape[6], read, 16).ptr == &escape[6]) {
      code = static_cast<wchar_t>(std::max<unsigned>(read, ' '));
      n += 6;
    }
    plain += code != 0 ? pugi::as_utf8(std::wstring(1, code)) : std::string(1, text[n]);
  }
  std::ranges::replace_if(
      plain, [](unsigned char c) { return c < ' '; }, ' ');
  return replace_all(plain, "  ", " ");
}

/// Plain, or in runs of differing styles.
std::string rich_text(pugi::xml_node item) {
  std::string text = child_named(item, "t").child_value();
  for (const pugi::xml_node run : children_named(item, "r")) text += child_named(run, "t").child_value();
  return unescaped(text);
}

/// Of a reference such as "AB12". Both count from 1, and are 0 if they are missing.
struct CellAddress {
  size_t column = 0;
  int line = 0;

  explicit CellAddress(std::string_view reference) {
    for (const char c : reference.substr(0, 12)) {
      if (c >= 'A' && c <= 'Z') column = std::min(26 * column + (c - 'A' + 1), most_columns + 1);
      if (c >= '0' && c <= '9') line = std::min(10 * line + (c - '0'), most_sheet_rows);
    }
  }
};

class Workbook {
 public:
  Workbook(std::string_view bytes, std::string_view origin, size_t byte_limit) : archive_(bytes, origin, byte_limit) {
    links_ = archive_.links_from("");
    const std::string book = part_of_type("officeDocument").value_or("xl/workbook.xml");
    if (!archive_.has(book) || book.ends_with(".bin"))
      archive_.refuse("this is an archive, but no .xlsx or .xlsm workbook");
    book_ = archive_.read(book);
    links_ = archive_.links_from(book);
    const pugi::xml_node calculation = child_named(book_.document_element(), "calcPr");
    distrusts_results_ =
        calculation.attribute("fullCalcOnLoad").as_bool() || !calculation.attribute("calcOnSave").as_bool(true);
    counts_from_1904_ = child_named(book_.document_element(), "workbookPr").attribute("date1904").as_bool();
    if (const auto part = part_of_type("sharedStrings")) read_strings(archive_.read(*part));
    if (const auto part = part_of_type("styles")) read_formats(archive_.read(*part));
  }

  std::vector<pugi::xml_node> sheets() const {
    return children_named(child_named(book_.document_element(), "sheets"), "sheet");
  }

  Sheet read(pugi::xml_node entry) {
    const std::string id =
        entry.find_attribute([](pugi::xml_attribute a) { return local_name(a.name()) == "id"; }).value();
    const auto link = std::ranges::find(links_, id, &Archive::Link::id);
    const std::string_view state = entry.attribute("state").value();
    Sheet sheet{entry.attribute("name").value(), state == "hidden" || state == "veryHidden"};
    if (link == links_.end()) return sheet;  // A module of macros.
    const pugi::xml_document document = archive_.read(link->part);
    const pugi::xml_node root = document.document_element();
    std::vector<std::string> arrays;
    for (const pugi::xml_node row : children_named(child_named(root, "sheetData"), "row")) add_row(row, sheet, arrays);
    for (const std::string& range : arrays) fill(range, sheet.rows, false);
    for (const pugi::xml_node range : children_named(child_named(root, "mergeCells"), "mergeCell"))
      fill(range.attribute("ref").value(), sheet.rows, true);
    for (TableRow& row : sheet.rows) row.drop_empty_end();
    std::erase_if(sheet.rows, [](const TableRow& row) { return row.cells.empty(); });
    return sheet;
  }

 private:
  std::optional<std::string> part_of_type(std::string_view type) const {
    const auto link = std::ranges::find(links_, type, &Archive::Link::type);
    return link != links_.end() && archive_.has(link->part) ? std::optional(link->part) : std::nullopt;
  }

  void read_strings(const pugi::xml_document& shared) {
    for (const pugi::xml_node item : children_named(shared.document_element(), "si"))
      strings_.push_back(rich_text(item));
  }

  void read_formats(const pugi::xml_document& styles) {
    constexpr size_t longest_code = 255;
    std::map<unsigned, std::string_view> codes;
    for (const pugi::xml_node format : children_named(child_named(styles.document_element(), "numFmts"), "numFmt"))
      codes[format.attribute("numFmtId").as_uint()] =
          std::string_view(format.attribute("formatCode").value()).substr(0, longest_code);
    for (const pugi::xml_node style : children_named(child_named(styles.document_element(), "cellXfs"), "xf")) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      archive_.spend(longest_code);
      formats_.push_back(codes.contains(id) ? NumberFormat(codes[id]) : NumberFormat::built_in(id));
    }
  }

  /// A program that cannot calculate stores no result, or 0 and a request to calculate.
  bool lacks_result(pugi::xml_node cell) const {
    const std::string_view value = child_named(cell, "v").child_value();
    const std::string_view type = cell.attribute("t").value();
    if (type == "s" || type == "inlineStr") return false;
    return value.empty() ? type != "str" || distrusts_results_ : distrusts_results_ && value == "0" && type != "b";
  }

  const NumberFormat& format_of(pugi::xml_node cell) const {
    static const NumberFormat general("General");
    const unsigned style = cell.attribute("s").as_uint();
    return style < formats_.size() ? formats_[style] : general;
  }

  TableCell typed(std::string_view text, pugi::xml_node cell) const {
    TableCell content = TableCell::typed(text);
    const std::string unit = format_of(cell).unit();
    if (!unit.empty() && content.is_bare_number()) content.text += " " + unit;
    return content;
  }

  TableCell content_of(pugi::xml_node cell) const {
    using Kind = TableCell::Kind;
    const std::string_view type = cell.attribute("t").value();
    const pugi::xml_text value = child_named(cell, "v").text();
    if (const pugi::xml_node formula = child_named(cell, "f"); !formula.empty() && lacks_result(cell))
      return {std::string("=") + formula.child_value(), Kind::uncalculated};
    if (type == "inlineStr") return typed(rich_text(child_named(cell, "is")), cell);
    if (*value.get() == '\0') return {};
    if (type == "b") return {value.as_bool() ? "true" : "false"};
    if (type == "e" || type == "d") return {value.get(), type == "e" ? Kind::error : Kind::date};
    if (type == "s" && value.as_uint() >= strings_.size()) archive_.refuse("the workbook is damaged");
    if (type == "s") return typed(strings_[value.as_uint()], cell);
    const auto number = split_number(value.get());
    if (type == "str" || !number || !number->unit.empty()) return typed(unescaped(value.get()), cell);
    return format_of(cell).show(number->number, counts_from_1904_);
  }

  void put(TableRow& row, size_t column, TableCell cell) {
    if (column > most_columns || (cell.empty() && column > row.cells.size())) return;
    const size_t added = std::max(column, row.cells.size()) - row.cells.size();
    archive_.spend(cell.text.size() + 6 * added);  // The limit of bytes then holds that of cells.
    row.cells.resize(row.cells.size() + added);
    row.cells[column - 1] = std::move(cell);
  }

  /// `arrays` gets the ranges of array formulas that lack their results.
  void add_row(pugi::xml_node source, Sheet& sheet, std::vector<std::string>& arrays) {
    const int next = sheet.rows.empty() ? 1 : sheet.rows.back().line + 1;
    TableRow row{.line = std::max(CellAddress(source.attribute("r").value()).line, next),
                 .is_hidden = source.attribute("hidden").as_bool()};
    for (size_t column = 0; const pugi::xml_node cell : children_named(source, "c")) {
      column = std::max(CellAddress(cell.attribute("r").value()).column, column + 1);
      put(row, column, content_of(cell));
      const pugi::xml_node formula = child_named(cell, "f");
      if (formula.empty()) continue;
      if (distrusts_results_ && !lacks_result(cell) && !sheet.stale_line) sheet.stale_line = row.line;
      if (lacks_result(cell) && std::string_view(formula.attribute("t").value()) == "array")
        arrays.emplace_back(formula.attribute("ref").value());
    }
    sheet.rows.push_back(std::move(row));
  }

  /// Gives all cells of a range such as "B2:C3" the content of its first.
  void fill(std::string_view range, std::vector<TableRow>& rows, bool is_merge) {
    const CellAddress first(range.substr(0, range.find(':')));
    const CellAddress last(range.substr(range.find(':') + 1));
    auto row = std::ranges::lower_bound(rows, first.line, {}, &TableRow::line);
    if (row == rows.end() || row->line != first.line || first.column == 0) return;
    TableCell cell = (*row)[first.column - 1];
    for (; row != rows.end() && row->line <= last.line; ++row) {
      archive_.spend(1 + last.column - std::min(first.column, last.column));
      // A lone cell that is merged downwards makes no further rows.
      if (row->cells.empty()) continue;
      for (size_t column = first.column; column <= last.column; ++column) {
        using Merge = TableCell::Merge;
        const Merge downwards = row->line > first.line ? Merge::from_above : Merge::none;
        if (is_merge) cell.merge = column > first.column ? Merge::from_left : downwards;
        put(*row, column, cell);
      }
    }
  }

  Archive archive_;
  pugi::xml_document book_;
  std::vector<Archive::Link> links_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  ///< By style.
  bool distrusts_results_ = false, counts_from_1904_ = false;
};

}  // namespace

bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

std::vector<Sheet> read_sheets(std::string_view bytes, std::string_view origin, std::string_view choice,
                               size_t byte_limit) {
  Workbook book(bytes, origin, byte_limit);
  const std::vector<pugi::xml_node> nodes = book.sheets();
  Names names;
  for (const pugi::xml_node node : nodes) names.emplace_back(node.attribute("name").value());
  const bool by_name = std::ranges::find(names, folded(choice), folded) != names.end();
  std::vector<Sheet> sheets;
  for (size_t n = 0; n < nodes.size(); ++n) {
    if (choice.empty() || folded(choice) == (by_name ? folded(names[n]) : std::to_string(n + 1)))
      sheets.push_back(book.read(nodes[n]));
  }
  if (names.empty()) throw InputError(fmt::format("{}: the workbook has no sheet", origin));
  if (sheets.empty())
    throw InputError(fmt::format("{}: there is no sheet {}; {}", origin, in_quotes(choice), suggestion(choice, names)));
  return sheets;
}

}  // namespace microtube
