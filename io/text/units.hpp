#pragma once

#include <optional>
#include <string_view>

/// Numbers with units. The InputErrors thrown here give cause and remedy; the caller adds the file and line.
namespace microtube {

/// Exponents of the base units. A standard or a normal volume of gas is a dimension of its own, as it measures an
/// amount.
struct Dimension {
  int metre = 0, kilogram = 0, second = 0, kelvin = 0, standard_volume = 0, normal_volume = 0;

  bool operator==(const Dimension&) const = default;
};

/// What a value measures.
struct Quantity {
  std::string_view name;
  Dimension dimension;
  std::string_view usual_units;   ///< For messages.
  bool has_offset = false;        ///< Whether 0 °C is 273.15 K, as it is not in a difference.
  bool has_plain_prefix = false;  ///< Whether only the smaller of mPa and MPa, or of mW and MW, makes sense in it.
  bool is_absolute_pressure = false;

  /// Of a difference between two such values.
  constexpr Quantity difference() const { return {name, dimension, usual_units, false, has_plain_prefix, false}; }
};

namespace quantity {
constexpr Quantity number{"pure number", {}, "no unit, or %"};
constexpr Quantity length{"length", {1}, "m, mm or um"};
constexpr Quantity area{"area", {2}, "m2 or mm2"};
constexpr Quantity volume{"volume", {3}, "m3, ml or ul"};
constexpr Quantity time{"time", {0, 0, 1}, "s, ms or us"};
constexpr Quantity mass{"mass", {0, 1}, "kg or g"};
constexpr Quantity velocity{"velocity", {1, 0, -1}, "m/s"};
constexpr Quantity acceleration{"acceleration", {1, 0, -2}, "m/s2"};
constexpr Quantity temperature{"temperature", {0, 0, 0, 1}, "K, degC or degF", true};
constexpr Quantity temperature_difference{"temperature difference", {0, 0, 0, 1}, "K or mK"};
constexpr Quantity pressure{"pressure", {-1, 1, -2}, "Pa, kPa, MPa, bar, atm or psi", false, false, true};
constexpr Quantity mass_flow{"mass flow", {0, 1, -1}, "kg/s, g/min, sccm, slpm or ml/min"};
constexpr Quantity volume_flow{"volume flow", {3, 0, -1}, "m3/s, l/h or ml/min"};
constexpr Quantity force{"force", {1, 1, -2}, "N or mN"};
constexpr Quantity power{"power", {2, 1, -3}, "W or mW"};
constexpr Quantity heat_flux{"heat flux", {0, 1, -3}, "W/m2, kW/m2 or W/cm2"};
constexpr Quantity heat_transfer_coefficient{"heat transfer coefficient", {0, 1, -3, -1}, "W/(m2 K)"};
constexpr Quantity conductivity{"thermal conductivity", {1, 1, -3, -1}, "W/(m K) or mW/(m K)", false, true};
constexpr Quantity viscosity{"dynamic viscosity", {-1, 1, -1}, "Pa s, uPa s or cP", false, true};
constexpr Quantity density{"density", {-3, 1}, "kg/m3 or g/cm3"};
constexpr Quantity specific_heat{"specific heat", {2, 0, -2, -1}, "J/(kg K) or kJ/(kg K)"};
constexpr Quantity specific_energy{"specific energy", {2, 0, -2}, "J/kg or kJ/kg"};
constexpr Quantity expansivity{"thermal expansivity", {0, 0, 0, -1}, "1/K"};
constexpr Quantity joule_thomson{"Joule-Thomson coefficient", {1, -1, 2, 1}, "K/Pa or K/MPa", false, true};
}  // namespace quantity

/// The normal state, to which Nl and mln refer, and by default sccm and slpm.
constexpr double standard_temperature = 273.15;
constexpr double standard_pressure = 101325;

/// What a laboratory's instruments measure from: the table [units] of a case or a rig.
struct UnitReferences {
  std::optional<double> standard_temperature, standard_pressure, atmosphere;
};

/// What some units need to reach SI. Such a unit is refused where that is unset.
struct UnitContext {
  std::optional<double> standard;      ///< The density of a gas at the standard state, for sccm and slpm.
  std::optional<double> actual;        ///< That of a liquid, for ml/min.
  std::optional<double> normal;        ///< That of a gas at the normal state, if it is not the standard one.
  std::optional<double> atmosphere;    ///< For gauge pressures.
  std::optional<double> per_pressure;  ///< A gas's density over its pressure, for leak rates such as mbar l/s.
};

struct Unit {
  double factor = 1;
  double offset = 0;

  double to_si(double value) const;
  bool operator==(const Unit&) const = default;
};

/// Reads "kPa", "W/(m2 K)", "W/m²K", "kJ/kg-K", "W m^-2" or "J_kgK". No text at all is SI.
Unit parse_unit(std::string_view text, const Quantity& quantity, const UnitContext& context = {});

/// "bar" for "barg", "bar(g)" or "bar gauge"; nothing for any other unit.
std::optional<std::string_view> under_gauge(std::string_view text);

/// Whether the text is a unit of anything.
bool is_unit(std::string_view text);

/// Whether it can be one of this quantity in some context.
bool is_unit_of(std::string_view text, const Quantity& quantity);

/// Whether it is the likes of sccm, whose reference state differs from meter to meter.
bool is_standard_flow(std::string_view text);

/// Whether it is the likes of mbar l/s, which is a mass flow only at a given temperature.
bool is_leak_rate(std::string_view text);

/// The SI value of "400 µm" or of a bare number. Always finite.
double parse_quantity(std::string_view text, const Quantity& quantity, const UnitContext& context = {});

}  // namespace microtube
