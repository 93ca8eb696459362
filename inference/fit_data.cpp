#include "inference/fit_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inference/derivatives.hpp"
#include "io/case/key_columns.hpp"

namespace microtube {
namespace {

/// The result that drives the flow cannot also test it.
void refuse_given_result(std::string_view name, const LoadedCase& loaded, const FitData::Row& row) {
  if (const auto key = key_that_prescribes(name, loaded)) {
    throw InputError(fmt::format("{}: {}: the case prescribes it; to set it for each row, name the column {}",
                                 row.where, name, *key));
  }
}

class DataReader {
 public:
  DataReader(const Table& table, const OpenCase& source)
      : table_(table), source_(source), conditions_(table), used_(conditions_.columns()) {}

  FitData read() {
    data_.warnings = table_.warnings();
    // In a rig's table, a volume is that of the fluid which was collected.
    for (const std::string_view name : smooth_results()) {
      if (name != "volume") seek_measurement(name);
    }
    std::ranges::sort(measured_, {}, [](const Measured& measured) { return measured.values.index; });
    for (const std::size_t n : table_.other_columns(used_)) pass_over(n);
    if (measured_.empty() && !spoiled_.empty()) refuse_header(spoiled_);
    if (measured_.empty())
      refuse_header(
          "no column is a measurement; name one after a result of the summary, such as mass_flow or T_total_out");
    for (const Table::Row& row : table_.rows()) {
      try {
        data_.rows.push_back(read_row(row));
      } catch (const InputError& error) {
        data_.warnings.push_back(fmt::format("{}; the row is left out", error.what()));
      }
    }
    if (data_.rows.empty()) refuse_header("no row can be used: " + data_.warnings.back());
    return std::move(data_);
  }

 private:
  struct Measured {
    std::string_view name;
    Table::Column values;
    std::optional<Table::Column> uncertainties;
  };

  [[noreturn]] void refuse_header(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", table_.where_header(), cause));
  }

  void seek_measurement(std::string_view name) {
    const auto values = table_.locate({name}, quantity_of_result(name).value_or(quantity::number));
    if (!values) return;
    const Measured measured{name, *values, table_.locate_spread("u_", {name}, *values)};
    used_.push_back(*values);
    if (measured.uncertainties) used_.push_back(*measured.uncertainties);
    if (is_unit(values->unit_text)) return measured_.push_back(measured);
    spoiled_ = fmt::format("the column {} is in {}, which is not a known unit; use {}", name,
                           in_quotes(values->unit_text), values->quantity.usual_units);
    data_.warnings.push_back(fmt::format("{}: {}. The column is left out", table_.where_header(), spoiled_));
  }

  /// Dates and remarks need no word, as nobody takes them for measurements.
  void pass_over(std::size_t column) {
    const Table::Heading& heading = table_.headings()[column];
    const auto result = folded(heading.name).starts_with("u_")
                            ? std::ranges::find(smooth_results(), folded(heading.name).substr(2), folded)
                            : smooth_results().end();
    if (result != smooth_results().end())
      refuse_header(fmt::format("there is a column u_{0}, but none of {0}", *result));
    const auto has_number = [&](const Table::Row& row) { return row[column].is_number(); };
    const std::string_view near = nearest(heading.name, smooth_results());
    if (near.empty() && std::ranges::none_of(table_.rows(), has_number)) return;
    data_.warnings.push_back(fmt::format("{}: the column {} is neither a case key nor a result, and is ignored{}",
                                         table_.where_header(), in_quotes(heading.name),
                                         near.empty() ? "" : fmt::format("; did you mean \"{}\"?", near)));
  }

  std::optional<FitData::Measurement> measure(const Table::Row& row, Measured column,
                                              const UnitContext& context) const {
    column.values.context = context;
    const std::optional<double> value = table_.optional_number(row, column.values);
    if (!value) return std::nullopt;
    FitData::Measurement measurement{column.name, *value};
    measurement.volume = FlowByVolume(context, [&](const UnitContext& other) {
      Table::Column values = column.values;
      values.context = other;
      values.unit.reset();
      return table_.optional_number(row, values).value_or(0);
    });
    if (const auto stated =
            column.uncertainties ? table_.spread(row, *column.uncertainties, column.values) : std::nullopt)
      measurement.uncertainty = stated->size * (stated->is_relative ? std::abs(*value) : 1);
    if (measurement.uncertainty == 0)
      throw InputError(fmt::format("{}: {}: its uncertainty must be above 0", table_.where(row), column.name));
    return measurement;
  }

  FitData::Row read_row(const Table::Row& cells) const {
    FitData::Row row{cells.line, table_.where(cells), conditions_.changes_of(cells)};
    const LoadedCase loaded = load_row(row);
    const UnitContext context = unit_context(loaded);
    for (const Measured& column : measured_) {
      if (!cells[column.values.index].empty()) refuse_given_result(column.name, loaded, row);
      if (const auto measurement = measure(cells, column, context)) row.measurements.push_back(*measurement);
    }
    if (row.measurements.empty()) throw InputError(row.where + ": nothing is measured");
    return row;
  }

  LoadedCase load_row(const FitData::Row& row) const {
    try {
      return case_of_row(source_, row).load();
    } catch (const InputError& error) {
      if (std::string_view(error.what()).starts_with(row.where)) throw;
      throw InputError(fmt::format("{}: {}", row.where, error.what()));
    }
  }

  const Table& table_;
  const OpenCase& source_;
  KeyColumns conditions_;
  std::vector<Table::Column> used_;
  std::vector<Measured> measured_;
  std::string spoiled_;  ///< Why a column of measurements cannot be used.
  FitData data_;
};

Names data_headings() {
  Names names = case_key_names();
  names.insert(names.end(), smooth_results().begin(), smooth_results().end());
  return names;
}

}  // namespace

FitData FitData::read(const std::filesystem::path& path, const OpenCase& source) {
  return DataReader(Table::read(path, data_headings()), source).read();
}

FitData FitData::parse(std::string_view text, std::string_view origin, const OpenCase& source) {
  return DataReader(Table::parse(text, origin, data_headings()), source).read();
}

FitData FitData::of_rows(std::vector<TableRow> rows, std::string_view origin, const OpenCase& source) {
  return DataReader(Table::of_rows(std::move(rows), origin, data_headings()), source).read();
}

OpenCase case_of_row(OpenCase source, const FitData::Row& row) {
  for (const Override& condition : row.conditions) source = source.with(condition);
  return source;
}

}  // namespace microtube
