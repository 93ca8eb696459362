#include "solver/march/implicit_marcher.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/assembly/update.hpp"
#include "solver/grid/parallel.hpp"
#include "solver/march/knob.hpp"

namespace microtube {
namespace {

constexpr double first_courant = 1e4;
/// Above this the step is as good as infinite, so a setback counts down from here.
constexpr double newton_courant = 1e3;

// For cautious steps, whose cells are held in check one by one.
constexpr double first_cautious_courant = 30;
constexpr double least_cautious_courant = 0.01;
constexpr double least_cautious_fraction = 0.3;

}  // namespace

ImplicitMarcher::ImplicitMarcher(Equations& equations, MarcherState& state, double tolerance)
    : Marcher(equations, state), tolerance_(tolerance), system_(equations) {
  const auto set_pseudo_time = [&] {
    evaluate();
    system_.set_pseudo_time(residual_, state_.factored_step_size);
  };
  restore_factorisation(state_.factored_at, [&] { set_pseudo_time(); system_.factor(state_.factors_exactly); });
  restore_factorisation(state_.entrance_factored_at, [&] { set_pseudo_time(); system_.refactor(entrance_columns()); });
  evaluate();
  if (state_.step_size == 0) state_.step_size = is_cautious() ? first_cautious_courant : first_courant;
}

// A step leaves a nonlinear error of several times error², so the linear one need not be smaller; nor need the last
// step overshoot the tolerance by much.
double ImplicitMarcher::linear_tolerance(double error) const {
  return std::clamp(std::max(6 * error, 0.1 * tolerance_ / norm().largest()), 1e-5, K(LTOL,0.05));
}

// Where single cells are held in check, what counts is how much of the field changes. A liquid's temperature may change
// by many times its range while the flow settles, and do no harm.
double ImplicitMarcher::broad_change() const {
  const Field& correction = system_.correction();
  const double harmless = 0.02 * equations_.model().datum().temperature;
  double sum = 0;
  for (int i = 0; i < correction.columns(); ++i) {
    for (int variable = 0; variable < correction.rows(); ++variable) {
      const double* change = correction.row(i, variable);
      const double* scale = system_.change_scales().row(i, variable);
      const double least = variable == temperature ? harmless : 0;
      for (int j = 0; j < correction.rings(); ++j)
        sum += std::pow(std::min(std::abs(change[j]) / std::max(scale[j], least), 2.0), 2);
    }
  }
  return 4 * std::sqrt(sum / static_cast<double>(correction.all().size()));
}

// With a closure the whole correction is shortened, which keeps the mean flow and the turbulence in step.
ImplicitMarcher::StepSize ImplicitMarcher::measure_correction() const {
  const Field& correction = system_.correction();
  std::vector<StepSize> of_column(correction.columns());
  for_columns(correction, [&](int i, int /*thread*/) {
    for (double& scale : std::span(const_cast<double*>(system_.change_scales().row(i, temperature)), correction.rings())) scale = std::max(scale, K(TS,0.1) * equations_.model().datum().temperature);
    const double change =
        largest_change(correction.column(i), system_.change_scales().column(i), correction.column_size());
    of_column[i] = {change, i < entrance_columns() ? 0 : change,
                    admissible_fraction(equations_, i, correction.column(i))};
  });
  StepSize size;
  for (const StepSize& column : of_column) {
    size = {std::max(size.change, column.change), std::max(size.change_past_entrance, column.change_past_entrance),
            std::min(size.fraction, column.fraction)};
  }
  size.peak = size.change;
  if (is_cautious()) {
    size.change = std::min(size.change, broad_change());
    size.fraction = std::max(size.fraction, least_cautious_fraction);
  }
  if (equations_.turbulent()) size.fraction = std::min(size.fraction, std::max(0.7 / size.change, 0.1));
  return size;
}

void ImplicitMarcher::apply(double fraction) {
  Field& correction = equations_.frame().direction;
  for_columns(correction, [&](int i, int /*thread*/) {
    for (int j = 0; refining_ && i > 0 && i < equations_.mesh().outlet() && j < correction.rings(); ++j) {
      // The fine part keeps only what the other has no digits for, since properties do not see it.
      double& T = equations_.state()(i, temperature, j);
      double& fine = equations_.frame().fine_temperature(i, 0, j);
      fine -= fraction * std::exchange(correction(i, temperature, j), 0.0);
      const double before = std::exchange(T, T + fine);
      fine -= T - before;
    }
    if (!is_cautious()) return apply_correction(equations_, i, correction.column(i), fraction);
    std::ranges::for_each(std::span(correction.column(i), correction.column_size()), [=](double& x) { x *= fraction; });
    limit_each_cell(equations_, i, correction.column(i));
    apply_correction(equations_, i, correction.column(i), 1);
    if (K(BOUND,1) && !equations_.model().problem().inlet.hong_dissipation) bound_eddy_size(equations_, i);
  });
  if (K(HOLES,1) && equations_.mesh().is_curved()) fill_holes(equations_, residual_, correction);
  equations_.state().inlet() -= fraction * correction.inlet();
  equations_.state().outlet() -= fraction * correction.outlet();
}

void ImplicitMarcher::adapt_courant(const StepSize& size, double residual_fall) {
  double& courant = state_.step_size;
  const double change = size.change;
  if (K(SIMPLE,0)) {
    const double factor = std::clamp(K(TARGET,0.7) / change, K(CUT,0.3), K(GROW,10));
    courant = std::clamp((factor < 1 ? std::min(courant, K(NEWT,1e3)) : courant) * factor, K(CMIN,3), 1e14);
    return;
  }
  if (is_cautious() && size.fraction < 0.5 && change < 1) {
    courant = std::max(std::min(courant, newton_courant) / 2, least_cautious_courant);
  } else if (is_cautious() && size.peak > 0.5 && change < (size.peak > 5 ? 1 : 0.25)) {
    // Only a few cells still move. If the residual rises, they go round in a cycle.
    courant = residual_fall < 1 ? std::max(std::min(courant, 300.0) / 3, 3.0) : std::min(courant * 1.6, 1e4);
  } else if (change > 1) {
    courant = std::max(std::min(courant, newton_courant) * std::max(1 / change, 0.3),
                       is_cautious() ? least_cautious_courant : 0.3);
  } else {
    courant = std::min(courant * std::clamp(std::max(residual_fall, 1 / change), 2.0, 1000.0), 1e14);
  }
}

// About a second a step.
bool ImplicitMarcher::can_afford_exact() const {
  return equations_.state().all().size() * equations_.variables() < 1'000'000;
}

// Blocks are so dear to factor that they are kept even while the steps are short.
bool ImplicitMarcher::factorisation_still_serves(const StepSize& size, int linear_iterations) const {
  if (linear_iterations > 8) return false;
  if (system_.has_blocks() && size.peak < 0.6) return true;
  return size.change < 1 && size.change_past_entrance < 0.4 && state_.factored_step_size >= first_courant;
}

void ImplicitMarcher::step() {
  const double before = norm().largest();
  const bool fresh = !state_.factored_at;
  system_.set_pseudo_time(residual_, state_.step_size);
  equations_.frame().constants.production_coupling = state_.step_size < K(PCFL,1e30) ? K(PC,1) : 1;
  if (fresh) {
    system_.factor(state_.factors_exactly);
    note_factorisation(state_.step_size);
  }
  const Gmres::Outcome linear =
      system_.solve(residual_, [&](double error) { return linear_tolerance(error); });
  ++state_.steps;
  state_.linear_iterations += linear.iterations;

  // A small step is taken even if the residual rises: in these stiff equations that says little about the error.
  const StepSize size = measure_correction();
  std::string where;
  if (K(TRACE,0)) {
    const Field& c = system_.correction(); const Field& q = equations_.state();
    double best = 0; int bi = 0, bj = 0, bv = 0, many = 0;
    for (int i = 0; i < c.columns(); ++i) for (int v = 0; v < c.rows(); ++v) for (int j = 0; j < c.rings(); ++j) {
      if (v == 3) continue;
      const double x = std::abs(c(i, v, j)) / system_.change_scales()(i, v, j); many += x > 0.3;
      if (x > best) best = x, bi = i, bj = j, bv = v; }
    char b[200]; snprintf(b, 200, " PEAK %c(%d,%d/%d) %+.2g n=%d k %.1e e %.1e mut %.1e", "uvpTke"[bv], bi, bj, equations_.mesh().nr(bi), -c(bi, bv, bj) / system_.change_scales()(bi, bv, bj), many, c.rows() > 4 ? q(bi, 4, bj) : 0, c.rows() > 4 ? q(bi, 5, bj) : 0, equations_.frame().property(bi, Property::eddy_viscosity, bj) / equations_.frame().property(bi, Property::viscosity, bj)); where = b;
  }
  const bool is_large = size.change > 1 || size.peak > 10;
  const bool taken = std::isfinite(linear.reduction + size.change) &&
                     attempt([&] { apply(size.fraction); }, is_large ? 10 * before : HUGE_VAL);
  if (K(TRACE,0)) fprintf(stderr, "%3ld cfl %8.2g %c lin %2d %7.1e chg %7.2g peak %7.2g frac %.2f %s res %.1e | %.0e %.0e %.0e %.0e %.0e %.0e %s\n", state_.steps, state_.step_size, fresh?'F':' ', linear.iterations, linear.reduction, size.change, size.peak, size.fraction, taken?"ok":"NO", norm().largest(), norm().of_equation[0], norm().of_equation[1], norm().of_equation[2], norm().of_equation[3], norm().of_equation[4], norm().of_equation[5], where.c_str());
  if (taken) {
    adapt_courant(size, before / norm().largest());
  } else if (fresh) {
    state_.step_size = std::min(state_.step_size, newton_courant) / 10;
  }
  if (fresh && linear.iterations > 40 && linear.reduction > 0.1 && can_afford_exact()) state_.factors_exactly = true;
  if (!taken || !factorisation_still_serves(size, linear.iterations)) {
    state_.forget_factorisation();
  } else if (entrance_columns() > 0 && size.change > 1e-3 && norm().largest() > tolerance_) {
    system_.set_pseudo_time(residual_, state_.factored_step_size);
    system_.refactor(entrance_columns());
    state_.entrance_factored_at = equations_.state();
  }
}

}  // namespace microtube
