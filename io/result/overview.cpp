#include "io/result/overview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/result/display_units.hpp"
#include "post/summary/case_kind.hpp"
#include "post/summary/comparison.hpp"
#include "post/summary/segment_results.hpp"

namespace microtube {
namespace {

constexpr double noticeable_warming = 0.01;  // K.
constexpr double compressible_mach = 0.3;

/// Each part adds its lines only if they mean something for the case.
class OverviewWriter {
 public:
  explicit OverviewWriter(const Results& results)
      : results_(results),
        problem_(results.solution.problem()),
        kind_(kind_of_case(results.solution, results.axial)),
        units_(problem_),
        overview_{.kind = name_of(kind_)} {}

  Overview write() && {
    flow();
    if (kind_ == CaseKind::expansion) expansion();
    if (has_throat(kind_)) throat_and_thrust();
    if (is_heated_or_cooled(problem_)) heat();
    if (!has_throat(kind_)) hold_up();
    if (!is_heated_or_cooled(problem_)) heat();
    features();
    ends();
    if (is_one_tube()) mid_length();
    errors();
    if (!problem_.geometry.steps().empty()) segments();
    std::erase_if(overview_.lines, [](const Overview::Line& line) { return line.items.empty(); });
    return std::move(overview_);
  }

 private:
  double number(std::string_view key) const { return results_.summary.number(key); }
  bool is_one_tube() const { return kind_ != CaseKind::chain && !has_throat(kind_) && !problem_.inlet.is_closed(); }
  double stagnation_temperature() const { return problem_.inlet.stagnation_temperature; }

  /// Whether the heat that crosses the walls changes the fluid's temperature.
  bool exchanges_heat() const {
    const double capacity = number("mass_flow") * results_.axial.inlet.fluid.cp;
    return !problem_.inlet.is_closed() && !is_adiabatic(problem_) &&
           (is_heated_or_cooled(problem_) || std::abs(number("heat_rate")) > noticeable_warming * capacity);
  }

  void begin(std::string_view title) { overview_.lines.push_back({title}); }

  void add_text(std::string_view label, std::string_view key, std::string text) {
    overview_.lines.back().items.push_back({key, std::string(label), std::move(text)});
  }

  /// An undefined value is left out.
  void add(std::string_view label, std::string_view key, int digits, std::string_view measure = "",
           std::optional<double> other = {}) {
    if (std::isfinite(number(key))) add_text(label, key, units_.text(number(key), measure, digits, other));
  }

  void add_temperature(std::string_view label, std::string_view key) {
    const bool differs = std::abs(number(key) - stagnation_temperature()) > noticeable_warming;
    add(label, key, 5, "temperature", differs ? std::optional(stagnation_temperature()) : std::nullopt);
  }

  void add_span(std::string_view from, std::string_view to) {
    add("from x", from, 4, "length", number(to));
    add("to", to, 4, "length", number(from));
  }

  void add_error(std::string_view label, std::string_view key) {
    if (std::isfinite(number(key))) add_text(label, key, fmt::format("{:.2g} %", 100 * number(key)));
  }

  void flow() {
    begin("flow");
    add("mass flow", "mass_flow", 5, "mass flow");
    add_text("pressure drop", "pressure_drop", units_.difference_text(number("pressure_drop"), "pressure", 5));
    if (is_one_tube()) add("Re", "Re", 5);
  }

  void expansion() {
    begin("expansion");
    add_temperature("T at rest behind it", "T_total_expanded");
    const double change = number("T_total_expanded") - stagnation_temperature();
    if (std::isfinite(change)) add_text("change", "", units_.difference_text(change, "temperature", 4));
  }

  void throat_and_thrust() {
    begin(kind_ == CaseKind::orifice ? "orifice" : "throat");
    add("Cd", "discharge_coefficient", 4);
    add("Re", problem_.geometry.varies() ? "Re_throat" : "Re", 5);
    if (kind_ == CaseKind::nozzle) add("at x", "x_throat", 4, "length");
    // A plate or a venturi in a pipe discharges into that pipe.
    const bool has_free_jet = number("Ma_out") > compressible_mach || results_.solution.mesh.has_jet();
    if (!has_free_jet) return;
    begin("thrust");
    add("F", "thrust", 4, "force");
    if (kind_ == CaseKind::nozzle) {
      add("Isp", "specific_impulse", 4, "time");
      add("C_F", "thrust_coefficient", 4);
    }
  }

  void heat() {
    begin("heat");
    if (exchanges_heat()) add("into the fluid", "heat_rate", 5, "power");
    const bool warms = std::abs(number("T_total_out") - stagnation_temperature()) > noticeable_warming;
    if (kind_ == CaseKind::expansion || problem_.inlet.is_closed()) return;
    if (exchanges_heat() || (warms && !has_throat(kind_))) add_temperature("outlet T_total", "T_total_out");
    if (!is_heated_or_cooled(problem_) || problem_.wall.heating.kind == Heating::Kind::temperature) return;
    const auto wall = [](const Section& s) { return std::fmax(s.bore.temperature, s.rod.temperature); };
    const auto [coldest, hottest] = std::ranges::minmax(results_.axial.cells, {}, wall);
    const bool heats = number("heat_rate") >= 0;
    add_text(heats ? "hottest wall" : "coldest wall", "",
             units_.text(wall(heats ? hottest : coldest), "temperature", 5));
  }

  void hold_up() {
    begin("hold-up");
    add("volume", "volume", 4, "volume");
    add("residence time", "residence_time", 4, "time");
  }

  void features() {
    begin("jet");
    add("Mach disk behind the exit", "x_mach_disk", 3, "length");
    begin("transition");
    // A change of regime at a step has no length of its own, and the table of segments shows it.
    const double zone = number("x_transition_end") - number("x_transition_start");
    const bool is_at_step = problem_.has_step_or_mouth() && zone < problem_.geometry.narrowest().diameter;
    if (!has_throat(kind_) && !is_at_step) add_span("x_transition_start", "x_transition_end");
    begin("mouth");
    if (!has_throat(kind_)) add("entrance loss", "entrance_loss", 3);
    // Every step has an eddy in its corner, however slow the flow is.
    const double bubble = number("x_reattachment") - number("x_separation");
    if (!results_.solution.mesh.is_curved() || bubble < problem_.geometry.narrowest().diameter / 2) return;
    begin("backflow");
    add_span("x_separation", "x_reattachment");
    if (std::isfinite(number("x_separation")) && !std::isfinite(bubble)) add_text("to", "", "the exit");
  }

  void ends() {
    const bool is_fast =
        std::max(number("Ma_in"), number("Ma_out")) > compressible_mach / 10 && problem_.fluid->is_gas();
    begin("inlet");
    add("p_stg", "p_stg", 5, "pressure", number("p_exit"));
    if (is_fast && kind_ != CaseKind::orifice) {
      add("p", "p_in", 5, "pressure");
      add("Ma", "Ma_in", 3);
    }
    begin("outlet");
    add("p", "p_exit", 5, "pressure", number("p_stg"));
    if (is_fast) add("Ma", "Ma_out", 3);
    if (!(number("Ma_out") > compressible_mach)) return;
    add("T_bulk", "T_bulk_out", 5, "temperature");
    if (kind_ != CaseKind::heated_tube) return;
    add("T_wall", "T_wall_out", 5, "temperature");
    begin("");
    add_text("T_dynamic", "T_dynamic_out", units_.difference_text(number("T_dynamic_out"), "temperature", 4));
    add("zeta_total", "zeta_total_out", 3);
  }

  void mid_length() {
    begin("mid-length");
    add("f_f", "f_f_mid", 4);
    add("f_d", "f_d_mid", 4);
    if (kind_ == CaseKind::heated_tube) nusselt_numbers();
    const std::vector<Prediction> predictions = predict_by_correlations(results_.solution, results_.axial);
    const auto list = [&](std::string_view title, Correlation::Gives gives) {
      begin(title);
      for (const auto& [entry, value] : predictions) {
        if (entry->gives == gives) add_text(entry->name, "", units_.text(value, "", 4));
      }
    };
    list("f by", Correlation::Gives::friction);
    if (kind_ == CaseKind::heated_tube) list("mean Nu by", Correlation::Gives::nusselt);
  }

  void nusselt_numbers() {
    add_temperature("T_wall", "T_wall_mid");
    add_temperature("T_rod", "T_rod_mid");
    begin("");
    add("Nu", "Nu_mid", 4);
    add("Nu_rod", "Nu_rod_mid", 4);
    if (number("Ma_out") > compressible_mach) add("Nu_adiabatic_wall", "Nu_adiabatic_wall_mid", 4);
    if (!(number("Nu_mid") < 0 || number("Nu_rod_mid") < 0)) return;
    overview_.notes.emplace_back(
        "Nu is negative because the heat crosses the wall against the difference between the wall's and the bulk's "
        "temperature, as it does where friction or the other wall sets that difference. Go by the heat rate and the "
        "temperatures.");
  }

  void errors() {
    begin("grid error");
    add_error(problem_.inlet.is_closed() ? "pressure drop" : "mass flow", "grid_error_mass_flow");
    if (is_one_tube()) add_error("f_f", "grid_error_f_f_mid");
    if (kind_ == CaseKind::heated_tube) add_error("Nu", "grid_error_Nu_mid");
    if (exchanges_heat()) add_error("heat rate", "grid_error_heat_rate");
    if (results_.solution.checkpoint.outcome == Outcome::reached_end_time) return;
    begin("iteration");
    add("residual", "residual", 2);
    add("mass imbalance", "mass_imbalance", 2);
    add("energy imbalance", "energy_imbalance", 2);
  }

  void segments() {
    overview_.segment_header = {"from x", "to", "diameter", "Re", "pressure drop", "p at end", "residence", "regime"};
    if (exchanges_heat()) overview_.segment_header.emplace_back("heat rate");
    for (const SegmentResults& s : segment_results(results_.solution, results_.axial)) {
      Overview::Row& row = overview_.segments.emplace_back(Overview::Row{
          units_.text(s.span.from, "length", 8), units_.text(s.span.to, "length", 8),
          units_.text(s.diameter, "diameter", 4), units_.text(s.Re, "", 4),
          units_.difference_text(s.pressure_drop, "pressure", 4), units_.text(s.end_pressure, "pressure", 5),
          std::isfinite(s.residence_time) ? units_.text(s.residence_time, "time", 4) : "", s.regime});
      if (exchanges_heat()) row.push_back(units_.text(s.heat_rate, "power", 4));
    }
  }

  const Results& results_;
  const Case& problem_;
  CaseKind kind_;
  DisplayUnits units_;
  Overview overview_;
};

}  // namespace

Overview overview_of(const Results& results) { return OverviewWriter(results).write(); }

}  // namespace microtube
