#include "io/rig/measurements.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/case/case_sections.hpp"
#include "io/fluid/leak_rate.hpp"
#include "io/rig/reading_names.hpp"
#include "io/table/table.hpp"

namespace microtube {
namespace {

using MaybeColumn = std::optional<Table::Column>;

Names volume_flow_names() {
  return {"volume_flow", "volume_flow_rate", "volumetric_flow", "volumetric_flow_rate", "vdot", "v_dot",
          "flow",        "flow_rate",        "flowrate"};
}

Names head_names() { return {"head_loss", "headloss", "loss_of_head", "head_difference", "h_loss", "h_f", "h_L"}; }

/// Without p_out the atmosphere would be taken, which is another matter than to know less.
bool is_dispensable(Reading reading, const ReductionInfo& method) {
  const auto has_it = [&](const std::vector<Reading>& group) { return std::ranges::count(group, reading) > 0; };
  return reading != &Readings::p_out && std::ranges::none_of(method.needs, has_it);
}

/// Finds the columns of a table of measurements, and then reads its rows.
class MeasurementReader {
 public:
  MeasurementReader(const Table& table, const RigFile& rig, const ReductionInfo& method) : table_(table), rig_(rig) {
    std::vector<Reading> wanted = method.may_use;
    for (const std::vector<Reading>& group : method.needs) wanted.insert(wanted.end(), group.begin(), group.end());
    for (const ReadingNames& names : reading_names()) {
      const bool redundant = names.reading == &Readings::reynolds && has_column(&Readings::mass_flow);
      if (!redundant && std::ranges::find(wanted, names.reading) != wanted.end())
        add_source(names, is_dispensable(names.reading, method));
    }
    samples_ = table.find({"samples", "N"}, quantity::number);
    for (const std::vector<Reading>& group : method.needs) require_one_of(group, method.name);
    if (!samples_ && std::ranges::any_of(sources_, [](const Source& source) { return source.deviation.has_value(); })) {
      throw InputError(table.where_header() +
                       ": a standard deviation needs the number of readings; add a column \"samples\"");
    }
  }

  bool gives(Reading reading) const { return has_column(reading) || constants_.*reading; }

  bool states_uncertainty() const {
    return std::ranges::any_of(sources_, [](const Source& source) { return source.bias || source.deviation; });
  }

  bool reads_standard_volumes() const {
    const auto flow = std::ranges::find(sources_, &Readings::mass_flow, &Source::reading);
    return flow != sources_.end() && std::ranges::any_of(table_.rows(), [&](const Table::Row& row) {
             return is_standard_flow(Table::unit_of(row, flow->value));
           });
  }

  bool reads_head() const { return std::ranges::any_of(sources_, &Source::is_head); }

  /// Why some columns cannot be used.
  const std::vector<std::string>& spoiled() const { return spoiled_; }

  std::vector<std::string> unused_headings() const {
    std::vector<Table::Column> used;
    for (const Source& source : sources_) {
      for (const MaybeColumn& column : {MaybeColumn(source.value), source.bias, source.deviation, samples_}) {
        if (column) used.push_back(*column);
      }
    }
    std::vector<std::string> unused;
    for (const size_t n : table_.other_columns(used)) {
      const Table::Heading& heading = table_.headings()[n];
      unused.push_back(
          in_quotes(heading.name) +
          (is_unit(heading.unit) ? "" : fmt::format(" (in the unknown unit {})", in_quotes(heading.unit))));
    }
    return unused;
  }

  Measurement read(const Table::Row& row) const {
    Measurement run{.value = constants_};
    for (const auto& [name, reading] : all_readings()) run.uncertainty.*reading = instrument_error(reading, run.value);
    for (const Source& source : sources_) {
      if (source.reading != &Readings::mass_flow && !source.is_head()) read_source(row, source, run);
    }
    if (const auto head = std::ranges::find_if(sources_, &Source::is_head); head != sources_.end())
      read_source(row, *head, run, standard_gravity * liquid_density(run.value));
    // The flow rate is read last, since a volume or a leak rate needs the state of this row.
    if (const auto flow = std::ranges::find(sources_, &Readings::mass_flow, &Source::reading); flow != sources_.end()) {
      read_source(row, at_state_of(row, *flow, run.value), run);
    }
    return run;
  }

 private:
  struct Source {
    Reading reading;
    Table::Column value;
    MaybeColumn bias, deviation;

    bool is_head() const { return value.quantity.dimension == quantity::length.dimension; }
  };

  const Fluid& fluid() const { return *rig_.rig.fluid; }

  bool has_column(Reading reading) const {
    return std::ranges::find(sources_, reading, &Source::reading) != sources_.end();
  }

  void add_source(const ReadingNames& names, bool is_dispensable) {
    UnitContext context = fluid().is_gas() ? unit_context(fluid(), {}, rig_.references)
                                           : UnitContext{.actual = 1, .atmosphere = rig_.references.atmosphere};
    if (fluid().is_gas()) context.per_pressure = 1;  // Each row has its own, as it has a liquid's density.
    const MaybeColumn column = is_dispensable ? table_.locate(names.columns, names.quantity) : std::nullopt;
    if (column && !is_unit(column->unit_text)) {
      spoiled_.push_back(fmt::format("{} is not a known unit, so the column {} is left out; use {}",
                                     in_quotes(column->unit_text), in_quotes(table_.headings()[column->index].name),
                                     names.quantity.usual_units));
    } else if (const auto source = find_source(names, context)) {
      sources_.push_back(*source);
    }
    if (!has_column(names.reading)) constants_.*names.reading = rig_.constants.*names.reading;
    if (has_column(&Readings::T_bath)) constants_.T_wall.reset();
  }

  /// Q is a flow rate or a heat rate, and P a power, if the unit says so.
  MaybeColumn find_by_symbol(const Names& symbols, const Quantity& quantity, const UnitContext& context) const {
    for (const std::string_view symbol : symbols) {
      const MaybeColumn column = table_.locate({symbol}, quantity);
      const std::string unit = column ? table_.first_unit(*column) : "";
      if (!is_unit_of(unit, quantity) || (is_leak_rate(unit) && quantity.dimension == quantity::power.dimension))
        continue;
      return needing_unit(table_.require({symbol}, quantity, context));
    }
    return std::nullopt;
  }

  static Table::Column needing_unit(Table::Column column) {
    column.needs_unit = true;
    return column;
  }

  MaybeColumn find_flow(const UnitContext& context) const {
    const MaybeColumn column = table_.find(volume_flow_names(), quantity::mass_flow, context);
    if (column && table_.first_unit(*column).empty()) {
      throw InputError(fmt::format("{}: column {} may be a mass or a volume; give its unit in brackets, such as {}",
                                   table_.where_header(), in_quotes(table_.headings()[column->index].name),
                                   quantity::mass_flow.usual_units));
    }
    return column ? needing_unit(*column) : find_by_symbol({"Q", "V", "m"}, quantity::mass_flow, context);
  }

  bool is_chosen(std::string_view name) const {
    return std::ranges::find(rig_.columns, name, &ColumnChoice::name) != rig_.columns.end();
  }

  /// In a unit of length it is a head of the flowing liquid. The symbol h_f may also be an enthalpy.
  std::optional<Source> find_head(const Quantity& pressure, const UnitContext& context) const {
    MaybeColumn head = table_.locate(head_names(), pressure);
    if (!head) head = table_.locate(head_names(), quantity::length);
    if (!head || is_unit_of(table_.first_unit(*head), quantity::specific_energy)) return std::nullopt;
    const bool is_length = is_unit_of(table_.first_unit(*head), quantity::length);
    if (is_length && fluid().is_gas()) {
      throw InputError(fmt::format(
          "{}: column {} is a head, and the fluid is a gas; name the manometer's liquid, as in mmH2O or mmHg",
          table_.where_header(), in_quotes(table_.headings()[head->index].name)));
    }
    const Table::Column value = table_.require(head_names(), is_length ? quantity::length : pressure, context);
    return source_of(&Readings::dp, head_names(), needing_unit(value));
  }

  /// Unless the rig file names it, a column of heads counts only where no pressure gives the loss.
  std::optional<Source> find_loss(const ReadingNames& dp, const UnitContext& context) const {
    if (is_chosen("head_loss")) return find_head(dp.quantity, context);
    const MaybeColumn column = table_.locate(dp.columns, dp.quantity);
    if (!column)
      return gives(&Readings::p_in) || gives(&Readings::p_stg) ? std::nullopt : find_head(dp.quantity, context);
    if (is_unit_of(table_.first_unit(*column), quantity::length)) {
      throw InputError(fmt::format(
          "{}: column {} is a length; for a head of the flowing liquid give its heading as columns.head_loss in the "
          "rig file, or else name the manometer's liquid, as in mmH2O or mmHg",
          table_.where_header(), in_quotes(table_.headings()[column->index].name)));
    }
    return source_of(dp.reading, dp.columns, table_.require(dp.columns, dp.quantity, context));
  }

  Source source_of(Reading reading, const Names& headings, const Table::Column& value) const {
    return {reading, value, table_.locate_spread("u_", headings, value), table_.locate_spread("sd_", headings, value)};
  }

  std::optional<Source> find_source(const ReadingNames& names, const UnitContext& context) const {
    if (names.reading == &Readings::dp) return find_loss(names, context);
    const bool by_volume = names.reading == &Readings::mass_flow && is_chosen("volume_flow");
    MaybeColumn value = by_volume ? std::nullopt : table_.find(names.columns, names.quantity, context);
    if (!value && names.reading == &Readings::mass_flow) value = find_flow(context);
    if (!value && names.reading == &Readings::power) value = find_by_symbol({"Q", "P"}, quantity::power, {});
    if (!value) return std::nullopt;
    return source_of(names.reading, names.columns, *value);
  }

  void require_one_of(const std::vector<Reading>& group, std::string_view method) const {
    if (std::ranges::any_of(group, [&](Reading reading) { return gives(reading); })) return;
    Names wanted;
    for (const Reading reading : group) {
      wanted.push_back(names_of(reading).columns.front());
      if (reading == &Readings::mass_flow) wanted.emplace_back("volume_flow");
    }
    throw InputError(
        fmt::format("{}: {} needs a column {}, with its unit in brackets. Add one, or name its heading under [columns] "
                    "in the rig file, as in {} = \"HEADING [UNIT]\". The header has {}",
                    table_.where_header(), method, one_of(wanted), wanted.front(), table_.listed_headings()));
  }

  static ThermodynamicState inlet_state(const Readings& run) {
    if (!run.T_in) throw InputError("there is no value of T_in; fill it in");
    return {std::max(upstream_pressure_of(run), standard_pressure), *run.T_in};
  }

  double liquid_density(const Readings& run) const {
    const ThermodynamicState inlet = inlet_state(run);
    return fluid().at(inlet.pressure, inlet.temperature).density;
  }

  /// A liquid's flow meter is taken to be at the inlet, and a leak rate to be stated at its temperature.
  Source at_state_of(const Table::Row& row, Source flow, const Readings& run) const {
    const auto is_leak = [&](const MaybeColumn& column) {
      return column && is_leak_rate(Table::unit_of(row, *column));
    };
    if (fluid().is_gas() && !is_leak(flow.value) && !is_leak(flow.bias) && !is_leak(flow.deviation)) return flow;
    if (fluid().is_gas()) {
      flow.value.context.per_pressure = density_per_pressure(fluid(), inlet_state(run));
    } else {
      flow.value.context.actual = liquid_density(run);
    }
    flow.value.unit.reset();
    return flow;
  }

  double instrument_error(Reading reading, const Readings& run) const {
    return (rig_.absolute_uncertainty.*reading).value_or(0) +
           (rig_.relative_uncertainty.*reading).value_or(0) * std::abs((run.*reading).value_or(0));
  }

  /// `factor` turns the column's quantity into the reading's.
  void read_source(const Table::Row& row, const Source& source, Measurement& run, double factor = 1) const {
    // An empty p_out must not pass for the atmosphere.
    const bool required = source.reading == &Readings::p_out;
    const auto value = required ? table_.number(row, source.value) : table_.optional_number(row, source.value);
    if (!value) return;
    run.value.*source.reading = factor * *value;

    const auto error_in = [&](const MaybeColumn& column, double fallback) {
      const auto error = column ? table_.spread(row, *column, source.value) : std::nullopt;
      if (!error) return fallback;
      if (error->is_relative && source.value.quantity.has_offset)
        throw InputError("a percentage of a temperature depends on its scale; give a difference, such as 0.1 K");
      return factor * (error->is_relative ? error->size * std::abs(*value) : error->size);
    };
    const double samples = source.deviation ? table_.number(row, samples_.value()) : 1;
    if (samples < 1) throw InputError("the number of samples must be 1 or more");
    run.uncertainty.*source.reading = uncertainty_of_mean(
        error_in(source.bias, instrument_error(source.reading, run.value)), error_in(source.deviation, 0), samples);
  }

  const Table& table_;
  const RigFile& rig_;
  std::vector<Source> sources_;
  std::vector<std::string> spoiled_;
  Readings constants_;
  MaybeColumn samples_;
};

Table read_data(const std::filesystem::path& path, const std::vector<ColumnChoice>& columns) {
  std::vector<std::string> chosen;
  chosen.reserve(columns.size());
  for (const ColumnChoice& column : columns) chosen.push_back(Table::Heading::parse(column.heading).name);
  Names expected = volume_flow_names();
  std::ranges::copy(head_names(), std::back_inserter(expected));
  expected.insert(expected.end(), chosen.begin(), chosen.end());
  for (const ReadingNames& names : reading_names())
    expected.insert(expected.end(), names.columns.begin(), names.columns.end());
  Table table = Table::read(path, expected);
  for (const auto& [name, heading, unit] : columns) table.assign(heading, name, unit);
  return table;
}

std::string standard_state_note(const UnitReferences& references) {
  return fmt::format("the flow's standard volumes refer to {:.4g} °C and {:g} Pa{}",
                     references.standard_temperature.value_or(standard_temperature) - standard_temperature,
                     references.standard_pressure.value_or(standard_pressure),
                     references.standard_temperature
                         ? ""
                         : "; if the meter's refer to 20 or 25 °C or 70 °F, give the rig units.standard_temperature");
}

}  // namespace

MeasurementFile load_measurements(const std::filesystem::path& path, const RigFile& rig, ReductionMethod method) {
  const Table table = read_data(path, rig.columns);
  const MeasurementReader reader(table, rig, info_of(method));

  MeasurementFile file{.states_uncertainty = rig.states_uncertainty || reader.states_uncertainty(),
                       .warnings = table.warnings()};
  for (const Table::Row& row : table.rows()) {
    MeasuredRow& measured = file.rows.emplace_back(MeasuredRow{.line = row.line});
    try {
      measured.run = reader.read(row);
    } catch (const InputError& error) {
      measured.fault = replace_all(error.what(), table.where(row) + ": ", "");
    }
  }

  const auto warn = [&](std::string_view text) {
    file.warnings.push_back(fmt::format("{}: {}", table.where_header(), text));
  };
  for (const std::string& cause : reader.spoiled()) warn(cause);
  if (reader.reads_standard_volumes()) warn(standard_state_note(rig.references));
  if (reader.reads_head())
    warn("the head is taken to be of the flowing liquid at T_in; for a manometer's liquid use a unit such as mmHg");
  if (const auto unused = reader.unused_headings(); !unused.empty()) {
    warn(fmt::format("{} does not use {}", info_of(method).name, fmt::join(unused, ", ")));
  }
  const bool inlet_known = reader.gives(&Readings::p_in) || reader.gives(&Readings::p_stg);
  const bool outlet_known = reader.gives(&Readings::p_out) || (inlet_known && reader.gives(&Readings::dp));
  if (!outlet_known && (inlet_known || (rig.rig.fluid->is_gas() && reader.gives(&Readings::dp)))) {
    warn("the outlet is taken to be at 101325 Pa; if it is not, give a column p_out or the key outlet.pressure");
  }
  if (!file.states_uncertainty) warn("the results have no uncertainties; give the rig an [uncertainty] table");
  return file;
}

}  // namespace microtube
