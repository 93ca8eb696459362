#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inference/flow_by_volume.hpp"
#include "inference/open_case.hpp"
#include "io/table/cell.hpp"

namespace microtube {

/// A table in which a case key heads a condition, a summary result a measurement, and u_NAME its uncertainty.
struct FitData {
  struct Measurement {
    std::string_view name;
    double value = 0;
    std::optional<double> uncertainty;
    std::vector<double> shifts;  ///< For each bias, what it adds to this value, or to its key in this row.
    FlowByVolume volume;
  };
  /// One error that all rows share.
  struct Bias {
    std::string_view name;
    const Key* key = nullptr;  ///< Null if it is of a measured result.
  };
  struct Row {
    int line = 0;
    std::string where;
    std::vector<Override> conditions;
    std::vector<Measurement> measurements;
  };
  std::vector<Row> rows;
  std::vector<Bias> biases;
  std::vector<std::string> warnings;  ///< One for each row that was left out, and for columns that mean nothing.

  /// `source` gives the fluid whose flows are read. A fault of the table as a whole throws InputError.
  static FitData read(const std::filesystem::path& path, const OpenCase& source);
  static FitData parse(std::string_view text, std::string_view origin, const OpenCase& source);
  static FitData of_rows(std::vector<TableRow> rows, std::string_view origin, const OpenCase& source);
};

/// The case under the conditions of one row.
OpenCase case_of_row(OpenCase source, const FitData::Row& row);

}  // namespace microtube
