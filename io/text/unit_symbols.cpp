#include "io/text/unit_symbols.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <string>

#include "io/text/words.hpp"

namespace microtube {
namespace {

struct UnitSymbol {
  std::string_view spellings;  ///< Each followed by a space.
  Dimension dimension;
  double factor = 1;
  double offset = 0;
};

namespace of {
constexpr Dimension length = quantity::length.dimension;
constexpr Dimension mass = quantity::mass.dimension;
constexpr Dimension time = quantity::time.dimension;
constexpr Dimension temperature = quantity::temperature.dimension;
constexpr Dimension pressure = quantity::pressure.dimension;
constexpr Dimension power = quantity::power.dimension;
constexpr Dimension volume{3};
constexpr Dimension energy{2, 1, -2};
constexpr Dimension standard_volume{.standard_volume = 1};
constexpr Dimension normal_volume{.normal_volume = 1};
constexpr Dimension standard_flow{0, 0, -1, 0, 1};
}  // namespace of

// The factors of units outside SI are those of NIST Special Publication 811, appendix B.
constexpr double pound = 0.45359237;
constexpr double inch = 0.0254;
constexpr double cubic_foot = 1728 * inch * inch * inch;
constexpr double gallon = 231 * inch * inch * inch;  // That of the US.
constexpr double standard_gravity = 9.80665;
// The conventional columns of a manometer, in Pa/m.
constexpr double water_column = 1000 * standard_gravity;
constexpr double mercury_column = 13595.1 * standard_gravity;

constexpr auto unit_symbols = std::to_array<UnitSymbol>({
    {"% percent ", {}, 0.01},
    {"m metre metres meter meters ", of::length},
    {"dm ", of::length, 0.1},
    {"cm ", of::length, 1e-2},
    {"mm ", of::length, 1e-3},
    {"um micron microns ", of::length, 1e-6},
    {"nm ", of::length, 1e-9},
    {"in inch inches ", of::length, inch},
    {"ft ", of::length, 12 * inch},
    {"kg ", of::mass},
    {"g ", of::mass, 1e-3},
    {"mg ", of::mass, 1e-6},
    {"ug ", of::mass, 1e-9},
    {"lb lbm ", of::mass, pound},
    {"s sec ", of::time},
    {"ms ", of::time, 1e-3},
    {"us ", of::time, 1e-6},
    {"ns ", of::time, 1e-9},
    {"min ", of::time, 60},
    {"h hr ", of::time, 3600},
    {"K degK kelvin ", of::temperature},
    {"mK ", of::temperature, 1e-3},
    {"degC C oC celsius ", of::temperature, 1, 273.15},
    {"degF F fahrenheit ", of::temperature, 5.0 / 9, 459.67 * 5 / 9},
    {"degR ", of::temperature, 5.0 / 9},
    {"N ", {1, 1, -2}},
    {"mN ", {1, 1, -2}, 1e-3},
    {"uN ", {1, 1, -2}, 1e-6},
    {"kgf ", {1, 1, -2}, standard_gravity},
    {"lbf ", {1, 1, -2}, (standard_gravity * pound)},
    {"Pa pascal ", of::pressure},
    {"uPa ", of::pressure, 1e-6},
    {"mPa ", of::pressure, 1e-3},
    {"hPa mbar ", of::pressure, 1e2},
    {"kPa ", of::pressure, 1e3},
    {"MPa ", of::pressure, 1e6},
    {"bar bara ", of::pressure, 1e5},
    {"atm ", of::pressure, 101325},
    {"psi psia psid ", of::pressure, pound / (inch * inch) * standard_gravity},
    {"Torr torr ", of::pressure, 101325.0 / 760},
    {"mTorr mtorr ", of::pressure, 101.325 / 760},
    {"mmHg ", of::pressure, 133.322387415},
    {"cmHg ", of::pressure, 1e-2 * mercury_column},
    {"inHg ", of::pressure, (inch * mercury_column)},
    {"mH2O ", of::pressure, water_column},
    {"cmH2O ", of::pressure, 1e-2 * water_column},
    {"mmH2O ", of::pressure, 1e-3 * water_column},
    {"inH2O ", of::pressure, (inch * water_column)},
    {"ftH2O ", of::pressure, (12 * inch * water_column)},
    {"cP ", quantity::viscosity.dimension, 1e-3},
    {"J ", of::energy},
    {"kJ ", of::energy, 1e3},
    {"Btu ", of::energy, 1055.05585262},
    {"W watt watts ", of::power},
    {"uW ", of::power, 1e-6},
    {"mW ", of::power, 1e-3},
    {"kW ", of::power, 1e3},
    {"MW ", of::power, 1e6},
    {"l L litre liter ", of::volume, 1e-3},
    {"ml mL cc ", of::volume, 1e-6},
    {"ul uL ", of::volume, 1e-9},
    {"nl nL ", of::volume, 1e-12},
    {"lpm ", quantity::volume_flow.dimension, 1e-3 / 60},
    {"gal ", of::volume, gallon},
    {"ccm ", quantity::volume_flow.dimension, 1e-6 / 60},
    {"gpm ", quantity::volume_flow.dimension, gallon / 60},
    {"cfm ", quantity::volume_flow.dimension, cubic_foot / 60},
    {"cfh ", quantity::volume_flow.dimension, cubic_foot / 3600},
    {"sccm ", of::standard_flow, 1e-6 / 60},
    {"slpm slm ", of::standard_flow, 1e-3 / 60},
    {"scc ", of::standard_volume, 1e-6},
    {"scfm ", of::standard_flow, cubic_foot / 60},
    {"scfh ", of::standard_flow, cubic_foot / 3600},
    {"Nl NL ln Ln ", of::normal_volume, 1e-3},
    {"Nml NmL mln mLn ", of::normal_volume, 1e-6},
    // Bronkhorst's standard litres are at 20 °C.
    {"ls ", of::normal_volume, 1e-3 * 273.15 / 293.15},
    {"mls ", of::normal_volume, 1e-6 * 273.15 / 293.15},
});

std::string in_ascii(std::string_view text) {
  constexpr auto substitutes = std::to_array<std::array<std::string_view, 2>>({
      {"µ", "u"},      {"μ", "u"},      {"Μ", "u"},      {"\u00a0", " "}, {"°", "deg"},  {"º", "deg"},
      {"˚", "deg"},    {"deg ", "deg"}, {"Deg ", "deg"}, {"DEG ", "deg"}, {"℃", "degC"}, {"℉", "degF"},
      {"\u212a", "K"}, {"²", "2"},      {"³", "3"},      {"¹", "1"},      {"⁻", "-"},    {"−", "-"},
      {"**", "^"},     {"·", " "},      {"\u22c5", " "}, {"×", " "},      {"*", " "},    {"ﾟ", "deg"},
      {"゜", "deg"},   {"∙", " "},      {"•", " "},      {"ℓ", "l"},      {"％", "%"},   {"₂", "2"},
      {" H2O", "H2O"}, {" Hg", "Hg"},
  });
  std::string ascii(trim(text));
  for (const auto& [from, to] : substitutes) ascii = replace_all(ascii, from, to);
  return ascii;
}

/// Takes "2", "^2", "-1" or "^-1" from the front of the text.
int take_exponent(std::string_view& text) {
  size_t at = text.starts_with('^') ? 1 : 0;
  const bool negative = text.substr(at).starts_with('-');
  if (negative) ++at;
  if (at >= text.size() || text[at] < '1' || text[at] > '4') return 1;
  const int exponent = text[at] - '0';
  text.remove_prefix(at + 1);
  return negative ? -exponent : exponent;
}

/// An m directly before a letter is a prefix, but for the customary "W/mK" and "kg/ms".
bool m_is_milli(std::string_view rest, int side) {
  if (rest.empty() || std::isalpha(static_cast<unsigned char>(rest[0])) == 0) return false;
  return side > 0 || rest[0] == 'm' || rest[0] == 'M';
}

/// A depth-first search over the ways to cut a text into symbols. All that follows a slash divides, as in "W/m2 K".
class UnitSearch {
 public:
  explicit UnitSearch(LetterCase letter_case) : letter_case_(letter_case) {}

  void extend(std::string_view text, const UnitReading& so_far, int symbols, int side) {
    if (text.empty()) {
      if (symbols > 0) readings.emplace_back(so_far).symbols = symbols;
    } else if (text[0] == '/') {
      if (symbols > 0 && text.size() > 1) extend(text.substr(1), so_far, symbols, -1);
    } else if (text[0] == '_') {  // Column names have it for both: "m_s" and "Pa_s".
      if (side > 0 && symbols > 0 && ++steps_ < step_limit) extend(text.substr(1), so_far, symbols, -1);
      extend(text.substr(1), so_far, symbols, side);
    } else if (std::string_view(" .-()").find(text[0]) != std::string_view::npos) {
      extend(text.substr(1), so_far, symbols, side);
    } else if (symbols < most_symbols && ++steps_ < step_limit) {
      for (const UnitSymbol& symbol : unit_symbols) try_symbol(symbol, text, so_far, symbols, side);
    }
  }

  std::vector<UnitReading> readings;

 private:
  static constexpr int most_symbols = 4;
  static constexpr int step_limit = 1000;

  bool begins_with(std::string_view text, std::string_view spelling) const {
    if (letter_case_ == LetterCase::exact) return text.starts_with(spelling);
    const auto lower = [](unsigned char c) { return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c; };
    return std::ranges::equal(text.substr(0, spelling.size()), spelling, {}, lower, lower);
  }

  void try_symbol(const UnitSymbol& symbol, std::string_view text, const UnitReading& so_far, int symbols, int side) {
    for (std::string_view left = symbol.spellings; !left.empty(); left.remove_prefix(left.find(' ') + 1)) {
      const std::string_view spelling = left.substr(0, left.find(' '));
      if (!begins_with(text, spelling)) continue;
      std::string_view rest = text.substr(spelling.size());
      if (spelling == "m" && m_is_milli(rest, side)) continue;
      const int n = side * take_exponent(rest);
      const Dimension& a = so_far.dimension;
      const Dimension& b = symbol.dimension;
      const Dimension product{a.metre + n * b.metre,
                              a.kilogram + n * b.kilogram,
                              a.second + n * b.second,
                              a.kelvin + n * b.kelvin,
                              a.standard_volume + n * b.standard_volume,
                              a.normal_volume + n * b.normal_volume};
      const double offset = symbols == 0 && n == 1 ? symbol.offset : 0;
      extend(rest,
             {product,
              {so_far.unit.factor * std::pow(symbol.factor, n), offset},
              so_far.has_pressure || (n == 1 && b == of::pressure)},
             symbols + 1, side);
    }
  }

  LetterCase letter_case_;
  int steps_ = 0;
};

}  // namespace

std::vector<UnitReading> unit_readings(std::string_view text, LetterCase letter_case) {
  constexpr size_t longest_unit = 48;
  if (text.size() > longest_unit) return {};
  UnitSearch search(letter_case);
  const std::string ascii = in_ascii(text);
  search.extend(ascii.starts_with("1/") ? ascii.substr(1) : ascii, {}, ascii.starts_with("1/") ? 1 : 0, 1);
  return search.readings;
}

}  // namespace microtube
