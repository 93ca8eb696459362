#include "app/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>

#include "app/command.hpp"
#include "io/result/summary_json.hpp"
#include "post/correlations/comparison.hpp"
#include "post/warnings/warnings.hpp"

namespace microtube {
namespace {

/// "name value unit" for each defined value, or nothing if there is none.
class SummaryLine {
 public:
  SummaryLine(const Summary& summary, std::string_view title) : summary_(summary), title_(title) {}

  SummaryLine& add(std::string_view label, std::string_view key, int digits, std::string_view unit = "",
                   double per = 1) {
    const double value = summary_.number(key) / per;
    if (std::isfinite(value))
      text_ += fmt::format("   {} {:.{}g}{}{}", label, value, digits, unit.empty() ? "" : " ", unit);
    return *this;
  }

  void print() const {
    if (!text_.empty()) fmt::print("  {:<11}{}\n", title_, text_);
  }

 private:
  const Summary& summary_;
  std::string_view title_;
  std::string text_;
};

void print_correlations(const Results& results) {
  for (const auto gives : {Correlation::Gives::friction, Correlation::Gives::nusselt}) {
    std::string text;
    for (const Prediction& prediction : predict_by_correlations(results.solution, results.axial)) {
      if (prediction.correlation->gives == gives)
        text += fmt::format("   {} {:.4g}", prediction.correlation->name, prediction.value);
    }
    if (!text.empty()) fmt::print("  {:<11}{}\n", gives == Correlation::Gives::friction ? "f by" : "mean Nu by", text);
  }
}

void print_nozzle(const Summary& s) {
  SummaryLine(s, "throat")
      .add("x", "x_throat", 4, "mm", 1e-3)
      .add("Cd", "discharge_coefficient", 4)
      .add("Re", "Re_throat", 5)
      .print();
  if (s.number("choked") == 0) return;
  SummaryLine(s, "thrust")
      .add("F", "thrust", 5, "mN", 1e-3)
      .add("Isp", "specific_impulse", 4, "s")
      .add("C_F", "thrust_coefficient", 4)
      .print();
}

void print_stations(const Summary& s) {
  SummaryLine(s, "inlet")
      .add("p_stg", "p_stg", 6, "kPa", 1e3)
      .add("p", "p_in", 6, "kPa", 1e3)
      .add("Ma", "Ma_in", 3)
      .print();
  SummaryLine(s, "mid-length")
      .add("f_f", "f_f_mid", 4)
      .add("f_d", "f_d_mid", 4)
      .add("T_wall", "T_wall_mid", 5, "K")
      .add("T_rod", "T_rod_mid", 5, "K")
      .print();
  // In slow flow the dynamic temperature is too small to matter, or to divide by.
  const bool fast = s.number("Ma_out") > 0.3;
  SummaryLine heat(s, "");
  heat.add("Nu", "Nu_mid", 4).add("Nu_rod", "Nu_rod_mid", 4);
  if (fast) heat.add("Nu_adiabatic_wall", "Nu_adiabatic_wall_mid", 4);
  heat.print();
  SummaryLine(s, "outlet")
      .add("p", "p_exit", 6, "kPa", 1e3)
      .add("Ma", "Ma_out", 3)
      .add("T_total", "T_total_out", 5, "K")
      .add("T_wall", "T_wall_out", 5, "K")
      .print();
  if (fast) SummaryLine(s, "").add("T_dynamic", "T_dynamic_out", 4, "K").add("zeta_total", "zeta_total_out", 3).print();
}

void print_summary(const Results& results, const std::filesystem::path& folder) {
  const Summary& s = results.summary;
  const Solution& solution = results.solution;
  const Checkpoint& run = solution.checkpoint;
  const bool transient = run.outcome == Outcome::reached_end_time;
  std::string ending = solution.converged() ? "Converged" : "NOT CONVERGED";
  if (transient) ending = fmt::format("Reached t = {:.6g} s", run.marcher.time);
  fmt::print("{} in {} steps and {:.2f} s: {} flow{}, model {}, {} x {} cells\n", ending, run.marcher.steps,
             s.number("seconds"), s.text("regime"), s.number("choked") > 0 ? ", choked" : "", run.closure,
             s.number("nx"), s.number("nr"));
  SummaryLine(s, "flow")
      .add("Re", "Re", 6)
      .add("mass flow", "mass_flow", 5, "kg/s")
      .add("heat rate", "heat_rate", 5, "W")
      .print();
  SummaryLine(s, "transition")
      .add("from x", "x_transition_start", 4, "mm", 1e-3)
      .add("to", "x_transition_end", 4, "mm", 1e-3)
      .print();
  SummaryLine(s, "mouth").add("entrance loss", "entrance_loss", 3).print();
  if (solution.problem().geometry.varies()) print_nozzle(s);
  if (solution.mesh.is_curved()) {
    SummaryLine(s, "backflow")
        .add("from x", "x_separation", 4, "mm", 1e-3)
        .add("to", "x_reattachment", 4, "mm", 1e-3)
        .print();
  }
  print_stations(s);
  print_correlations(results);
  SummaryLine(s, "grid error")
      .add("mass flow", "grid_error_mass_flow", 2, "%", 0.01)
      .add("f_f", "grid_error_f_f_mid", 2, "%", 0.01)
      .add("Nu", "grid_error_Nu_mid", 2, "%", 0.01)
      .add("heat rate", "grid_error_heat_rate", 2, "%", 0.01)
      .print();
  if (!transient)
    SummaryLine(s, "iteration")
        .add("residual", "residual", 2)
        .add("mass", "mass_imbalance", 2)
        .add("energy", "energy_imbalance", 2)
        .print();
  fmt::print("Results are in {}\n", folder.string());
}

}  // namespace

ProgressLine::ProgressLine(const SolverSettings& settings)
    : settings_(settings), on_terminal_(isatty(STDERR_FILENO) != 0) {
  if (on_terminal_) fmt::print(stderr, "finding a starting guess");
}

ProgressLine::~ProgressLine() {
  if (on_terminal_) std::fputs("\r\033[K", stderr);
}

void ProgressLine::begin_grid(const GridSize& size, bool is_fallback) {
  grid_ = fmt::format("grid {} x {}{}", size.nx, size.nr, is_fallback ? ", with damped steps" : "");
}

// A file or a pipe gets a whole line, and only once the run has lasted for a while.
void ProgressLine::show(const HistoryPoint& latest) {
  using std::chrono::milliseconds;
  const milliseconds interval(!on_terminal_ ? 2000 : latest.step < 20 ? 0 : 100);
  if (Clock::now() - last_shown_ < interval) return;
  last_shown_ = Clock::now();
  const std::string state = settings_.end_time ? fmt::format("t = {:.4g} of {:.4g} s", latest.time, *settings_.end_time)
                                               : fmt::format("residual {:.1e}", latest.residual.largest());
  fmt::print(stderr, "{}{}   step {}   {}{}", on_terminal_ ? "\r\033[K" : "progress: ", grid_, latest.step, state,
             on_terminal_ ? "" : "\n");
}

void print_warnings(const std::vector<std::string>& warnings, bool converged) {
  for (std::size_t n = 0; n + (converged ? 0 : 1) < warnings.size(); ++n)
    fmt::print(stderr, "warning: {}\n", warnings[n]);
}

int conclude_command(const std::vector<std::string>& warnings, bool converged) {
  if (converged) return exit_done;
  std::fflush(stdout);
  fmt::print(stderr, "microtube: {}\n", warnings.back());
  return exit_not_converged;
}

int report(const Results& results, const std::filesystem::path& folder, bool as_json) {
  print_warnings(results.summary.warnings(), results.solution.converged());
  if (as_json) {
    fmt::print("{}", summary_as_json(results.summary));
  } else {
    print_summary(results, folder);
  }
  return conclude_command(results.summary.warnings(), results.solution.converged());
}

}  // namespace microtube
