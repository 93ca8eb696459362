#include "io/fluid/property_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fluid/table/tabulated.hpp"
#include "io/table/table.hpp"
#include "microtube/error.hpp"

namespace microtube {
namespace {

constexpr size_t most_property_rows = 50'000;

struct PropertyNames {
  Names T{"T", "temperature", "temp"};
  Names p{"p", "pressure"};
  Names rho{"rho", "density", "D", "Dmass", "rhomass", "ρ"};
  Names h{"h", "enthalpy", "Hmass"};
  Names cp{"cp", "c_p", "Cpmass", "C", "specific_heat"};
  Names cv{"cv", "c_v", "Cvmass", "O"};
  Names sound{"sound", "sound_speed", "speed_of_sound", "speed_sound", "Sound Spd.", "A", "w"};
  Names expansivity{"expansivity", "beta", "isobaric_expansion_coefficient", "Vol. Expansivity"};
  Names joule_thomson{"joule_thomson", "Joule-Thom.", "JT"};
  Names mu{"mu", "viscosity", "dynamic_viscosity", "visc", "vis", "eta", "µ", "μ"};
  Names lambda{"lambda", "conductivity", "thermal_conductivity", "Therm. Cond.", "tcx", "k", "λ"};
  Names coolprop{"V", "L"};  ///< Viscosity and conductivity; but REFPROP's V is the volume.

  Names all() const {
    Names names;
    for (const Names* some : {&T, &p, &rho, &h, &cp, &cv, &sound, &mu, &lambda, &coolprop}) {
      names.insert(names.end(), some->begin(), some->end());
    }
    return names;
  }
};

class PropertyReader {
 public:
  PropertyReader(const Table& table, const PropertyNames& names)
      : table_(table),
        T_(table.require(names.T, quantity::temperature)),
        p_(table.find(names.p, quantity::pressure)),
        rho_(table.require(names.rho, quantity::density)),
        h_(table.find(names.h, quantity::specific_energy)),
        cp_(table.require(names.cp, quantity::specific_heat)),
        mu_(named_or_lettered(names.mu, names.coolprop[0], quantity::viscosity)),
        lambda_(named_or_lettered(names.lambda, names.coolprop[1], quantity::conductivity)),
        cv_(table.find(names.cv, quantity::specific_heat)),
        sound_(table.find(names.sound, quantity::velocity)),
        expansivity_(table.find(names.expansivity, quantity::expansivity)),
        joule_thomson_(table.find(names.joule_thomson, quantity::joule_thomson)) {}

  bool has_enthalpy() const { return h_.has_value(); }

  /// A needed quantity that the row leaves undefined, as programs do between two phases; empty if there is none.
  std::string_view undefined_in(const Table::Row& row) const {
    if (p_ && table_.number(row, *p_) == 0) return "state at zero pressure";
    for (const Table::Column* column : {&rho_, h_ ? &*h_ : nullptr, &cp_, &mu_, &lambda_}) {
      if (column != nullptr && !defined(row, *column)) return column->quantity.name;
    }
    return {};
  }

  PropertyValues read(const Table::Row& row) const {
    const double T = above_zero(row, T_);
    const double rho = above_zero(row, rho_);
    const double cp = above_zero(row, cp_);
    if (cp < 20 && Table::unit_of(row, cp_).empty())
      throw InputError(
          fmt::format("{}: cp is {:g}, which is no fluid's in J/(kg K); give each column its unit, in brackets",
                      table_.where(row), cp));
    const auto given = [&](const MaybeColumn& column) {
      return column && defined(row, *column) ? column : std::nullopt;
    };
    const auto or_zero = [&](const MaybeColumn& column) { return column ? above_zero(row, *column) : 0; };
    double expansivity = 0;
    if (const MaybeColumn column = given(joule_thomson_))
      expansivity = (1 + table_.number(row, *column) * rho * cp) / T;
    if (const MaybeColumn column = given(expansivity_)) expansivity = table_.number(row, *column);
    return {T,
            p_ ? above_zero(row, *p_) : standard_pressure,
            rho,
            h_ ? table_.number(row, *h_) : 0,
            cp,
            or_zero(given(cv_)),
            or_zero(given(sound_)),
            expansivity,
            above_zero(row, mu_),
            above_zero(row, lambda_)};
  }

 private:
  using MaybeColumn = std::optional<Table::Column>;

  Table::Column named_or_lettered(const Names& names, std::string_view letter, const Quantity& quantity) const {
    const bool lettered = !table_.find(names, quantity) && table_.find({letter}, quantity);
    return table_.require(lettered ? Names{letter} : names, quantity);
  }

  /// REFPROP's routines mark what is undefined by numbers near -9999990.
  static bool defined(const Table::Row& row, const Table::Column& column) {
    const std::string cell = lowercase(row[column.index].text);
    const Names marks{"undefined", "infinite", "inf", "-inf", "nan", "n/a", "#n/a", "-"};
    return std::ranges::find(marks, cell) == marks.end() && !cell.starts_with("-99999");
  }

  double above_zero(const Table::Row& row, const Table::Column& column) const {
    const double value = table_.number(row, column);
    if (value > 0) return value;
    throw InputError(fmt::format("{}: the {} is {:g} in SI; it must be above zero, so mend or remove the row",
                                 table_.where(row), column.quantity.name, value));
  }

  const Table& table_;
  Table::Column T_;
  MaybeColumn p_;
  Table::Column rho_;
  MaybeColumn h_;
  Table::Column cp_, mu_, lambda_;
  MaybeColumn cv_, sound_, expansivity_, joule_thomson_;
};

/// With other properties, as a table at several pressures does.
bool repeats_a_temperature(std::vector<PropertyValues> rows) {
  std::ranges::sort(rows);
  const auto differ = [](const PropertyValues& a, const PropertyValues& b) { return a[0] == b[0] && a != b; };
  return std::ranges::adjacent_find(rows, differ) != rows.end();
}

/// A handbook's table is at one pressure, and its enthalpy is the integral of c_p.
void integrate_enthalpy(const Table& table, std::vector<PropertyValues>& rows) {
  enum : size_t { T, p, h = 3, cp };
  if (std::ranges::any_of(rows, [&](const PropertyValues& row) { return row[p] != rows.front()[p]; })) {
    throw InputError(fmt::format(
        "{}: no column gives h, which a table at several pressures needs; add it, or for a liquid remove the pressures",
        table.where_header()));
  }
  std::ranges::sort(rows);
  for (size_t n = 1; n < rows.size(); ++n)
    rows[n][h] = rows[n - 1][h] + (rows[n][T] - rows[n - 1][T]) * (rows[n][cp] + rows[n - 1][cp]) / 2;
}

}  // namespace

std::vector<PropertyValues> read_property_rows(const std::filesystem::path& path) {
  const PropertyNames names;
  const Table table = Table::read(path, names.all());
  table.refuse_hidden_rows();
  if (table.rows().size() > most_property_rows) {
    throw InputError(fmt::format("{}: more than the limit of {} states; use a coarser grid",
                                 table.where(table.rows()[most_property_rows]), most_property_rows));
  }
  const PropertyReader reader(table, names);
  std::vector<PropertyValues> rows;
  std::vector<int> undefined_lines;
  for (const Table::Row& row : table.rows()) {
    if (reader.undefined_in(row).empty()) {
      rows.push_back(reader.read(row));
    } else {
      undefined_lines.push_back(row.line);
    }
  }
  if (rows.empty()) {
    throw InputError(fmt::format("{}: the {} is undefined here, and no row has every property",
                                 table.where(table.rows()[0]), reader.undefined_in(table.rows()[0])));
  }
  if (repeats_a_temperature(rows)) table.require(names.p, quantity::pressure);
  if (!reader.has_enthalpy()) integrate_enthalpy(table, rows);
  table.print_warnings(undefined_lines);
  return rows;
}

std::shared_ptr<const Fluid> fluid_of_rows(std::string name, const std::vector<PropertyValues>& rows) {
  std::vector<TabulatedState> states;
  states.reserve(rows.size());
  for (const auto& [T, p, rho, h, cp, cv, sound, expansivity, mu, lambda] : rows) {
    states.push_back({T, p, {rho, h, cp, cv, sound, expansivity, mu, lambda}});
  }
  return tabulated_fluid(std::move(name), states);
}

}  // namespace microtube
