#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "post/results.hpp"

namespace microtube {

/// The results that matter for this kind of case, the most important first, as text in the case's own units. The
/// terminal prints it, and the report shows it.
struct Overview {
  struct Item {
    std::string_view key;  ///< In the summary; empty for a value that is not there.
    std::string label, text;
  };
  struct Line {
    std::string_view title;
    std::vector<Item> items;
  };
  using Row = std::vector<std::string>;

  std::string_view kind;
  std::vector<Line> lines;
  Row segment_header;
  std::vector<Row> segments;       ///< Of a bore with steps.
  std::vector<std::string> notes;  ///< They explain values that look wrong and are not.
};

Overview overview_of(const Results& results);

/// The text of /overview in result.h5, which also holds the case's units.
std::string overview_as_json(const Results& results);

/// The units in such a text.
decltype(Case::written_units) units_in_overview(std::string_view json);

}  // namespace microtube
