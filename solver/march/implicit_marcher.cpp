#include "solver/march/implicit_marcher.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solver/assembly/update.hpp"
#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

/// Solves the closure's rule for ψ in the cells beside a wall, if it has one. `scratch` has the size of a column.
/// The rule's row is linear in ψ, with the conductance of `with_first_cell_rule`.
void impose_wall_dissipation(Equations& equations, int i, double* scratch) {
  const Mesh& mesh = equations.mesh();
  if (!equations.closure().fixes_first_cell || mesh.is_plane(i)) return;
  equations.refresh_column(i);
  equations.column_residual(i, scratch);
  double* scale = equations.state().row(i, turbulent_scale);
  for (int j = 1; j <= mesh.nr(i); ++j) {
    const auto metric = [&](RingMetric name) { return mesh.ring(name, i)[j]; };
    if (metric(RingMetric::touches_wall) == 0) continue;
    const double conductance = equations.frame().property(i, Property::viscosity, j) * mesh.station(i).dx *
                               metric(RingMetric::area) / std::pow(metric(RingMetric::wall_distance), 2);
    scale[j] = std::max(scale[j] - scratch[turbulent_scale * mesh.rings() + j] / conductance, 1e-3 * scale[j]);
  }
  scale[mesh.bore(i)] = scale[mesh.nr(i)];
  if (mesh.has_rod()) scale[0] = scale[1];
}

/// A solve that ends at once counts as having halved its residual.
double digits_gained(const Gmres::Outcome& linear) { return -std::log10(std::clamp(linear.reduction, 1e-16, 0.5)); }

}  // namespace

ImplicitMarcher::ImplicitMarcher(Equations& equations, MarcherState& state, double tolerance)
    : Marcher(equations, state),
      options_(state.newton_options()),
      tolerance_(tolerance),
      system_(equations),
      update_(equations.blank()),
      column_peaks_(update_.columns()) {
  if (state.is_damped && equations.mesh().has_jet() && equations.closure().is_default()) options_.loosen_for_jet();
  const auto restore = [&](std::optional<Field>& made_at, auto factor) {
    restore_factorisation(made_at, [&] {
      evaluate();
      system_.set_pseudo_time(residual_, state_.factored_step_size, options_);
      factor();
    });
  };
  restore(state_.factored_at, [&] { system_.factor(state_.factors_exactly); });
  restore(state_.entrance_factored_at, [&] { system_.refactor(entrance_columns()); });
  evaluate();
  if (state_.step_size == 0) state_.step_size = options_.courant_near_solution;
}

void ImplicitMarcher::step() {
  const bool has_fresh_factors = !state_.factored_at;
  const Gmres::Outcome linear = find_correction();
  const StepSize size = measure_correction();
  has_retaken_ = !has_retaken_ && system_.has_blocks() && size.admissible < options_.shortest_before_retaking;
  if (has_retaken_) return prepare_to_retake();
  const std::optional<int> backtracks = std::isfinite(linear.reduction + size.peak) ? search_line(size) : std::nullopt;
  state_.took_large_step = !(size.peak < options_.peak_for_exact_jacobian);
  if (backtracks || has_fresh_factors) adapt_courant(size, backtracks);

  const bool modes_failed =
      has_fresh_factors && linear.iterations > options_.iterations_before_exact_factors && linear.reduction > 0.1;
  if (modes_failed && std::ssize(update_.all()) < options_.most_unknowns_factored_exactly)
    state_.factors_exactly = true;
  if (has_fresh_factors) fresh_iterations_per_digit_ = linear.iterations / digits_gained(linear);
  backtracks ? renew_factors(size, linear) : state_.forget_factorisation();
}

int ImplicitMarcher::column_of_largest_correction() const {
  return static_cast<int>(std::ranges::max_element(column_peaks_) - column_peaks_.begin());
}

void ImplicitMarcher::prepare_to_retake() {
  limit_update(1);
  const double cut = options_.courant_cut_if_retaken * std::min(state_.step_size, options_.newton_courant);
  state_.step_size = std::max(cut, options_.least_courant);
  state_.forget_factorisation();
}

Gmres::Outcome ImplicitMarcher::find_correction() {
  system_.set_pseudo_time(residual_, state_.step_size, options_, system_.has_blocks() ? &update_ : nullptr);
  if (!state_.factored_at) {
    system_.factor(state_.factors_exactly);
    note_factorisation(state_.step_size);
  }
  const auto tolerance = [&](double error) { return linear_tolerance(error); };
  const Gmres::Outcome linear =
      system_.solve(residual_, tolerance, state_.took_large_step ? Jacobian::frozen_strain : Jacobian::exact);
  ++state_.steps;
  state_.linear_iterations += linear.iterations;
  return linear;
}

// An inexact Newton method. A step leaves a nonlinear error of several times error², so the linear solve need not be
// more accurate than that. Nor need the last step go far below the tolerance.
double ImplicitMarcher::linear_tolerance(double error) const {
  return std::clamp(std::max(6 * error, 0.1 * tolerance_ / norm().largest()), options_.tightest_linear_tolerance,
                    options_.loosest_linear_tolerance);
}

double ImplicitMarcher::reversal() const {
  std::vector<UpdateOverlap> overlaps(update_.columns());
  for_columns(update_, [&](int i, int /*thread*/) {
    overlaps[i] = measure_overlap(system_.correction().column(i), update_.column(i), system_.change_scales().column(i),
                                  update_.column_size());
  });
  UpdateOverlap all;
  for (const UpdateOverlap& column : overlaps)
    all = {all.product + column.product, all.last_squared + column.last_squared};
  return all.last_squared > 0 ? -all.product / all.last_squared : 0;
}

ImplicitMarcher::StepSize ImplicitMarcher::measure_correction() {
  const Field& correction = system_.correction();
  const double undone = system_.has_blocks() ? reversal() : 0;
  const double least_temperature = options_.least_temperature_scale * equations_.model().datum().temperature;
  std::vector<double> squares(correction.columns());
  std::vector<double> fractions(correction.columns());
  for_columns(correction, [&](int i, int /*thread*/) {
    double* scales = update_.column(i);
    std::copy_n(system_.change_scales().column(i), correction.column_size(), scales);
    for (double& scale : std::span(update_.row(i, temperature), update_.rings()))
      scale = std::max(scale, least_temperature);
    const ColumnChange change = measure_change(correction.column(i), scales, correction.column_size());
    column_peaks_[i] = change.peak;
    squares[i] = change.sum_of_squares;
    fractions[i] = admissible_fraction(equations_, i, correction.column(i));
  });
  const double sum = std::accumulate(squares.begin(), squares.end(), 0.0);
  if (!std::isfinite(std::accumulate(column_peaks_.begin(), column_peaks_.end(), 0.0))) return {.peak = HUGE_VAL};
  StepSize size{
      .peak = std::ranges::max(column_peaks_),
      .peak_past_entrance = *std::max_element(column_peaks_.begin() + entrance_columns(), column_peaks_.end())};
  size.bulk_change = std::min(size.peak, 4 * std::sqrt(sum / static_cast<double>(correction.all().size())));
  size.admissible = std::ranges::min(fractions);
  size.fraction = std::max(size.admissible, options_.shortest_for_limits);
  if (undone > options_.largest_reversal)
    size.fraction = std::min(size.fraction, std::max(1 / (1 + undone), options_.shortest_for_target));
  if (equations_.turbulent())
    size.fraction =
        std::min(size.fraction, std::max(options_.target_change / size.bulk_change, options_.shortest_for_target));
  return size;
}

std::optional<int> ImplicitMarcher::search_line(const StepSize& size) {
  const bool is_safe = size.bulk_change <= options_.safe_bulk_change && size.peak <= options_.safe_peak;
  const double limit = is_safe ? HUGE_VAL : options_.largest_residual_rise * norm().largest();
  for (int backtracks = 0; backtracks < options_.most_trials; ++backtracks) {
    if (attempt([&] { apply(size.fraction * std::pow(options_.backtracking, backtracks)); }, limit)) return backtracks;
  }
  return std::nullopt;
}

void ImplicitMarcher::limit_update(double fraction) {
  const Field& correction = system_.correction();
  for_columns(update_, [&](int i, int /*thread*/) {
    std::transform(correction.column(i), correction.column(i) + update_.column_size(), update_.column(i),
                   [fraction](double change) { return fraction * change; });
    limit_each_cell(equations_, i, update_.column(i));
  });
}

void ImplicitMarcher::apply(double fraction) {
  const Field& correction = system_.correction();
  limit_update(fraction);
  for_columns(update_, [&](int i, int /*thread*/) {
    if (refining_ && i > 0 && i < equations_.mesh().outlet()) move_to_fine_temperature(i);
    apply_correction(equations_, i, update_.column(i), 1);
  });
  equations_.state().inlet() -= fraction * correction.inlet();
  equations_.state().outlet() -= fraction * correction.outlet();
  if (!equations_.turbulent()) return;
  const Mesh& mesh = equations_.mesh();
  if (std::ranges::max(column_peaks_) > NewtonOptions::peak_for_raising) {
    for (int i = mesh.inlet() + 1; i <= mesh.nx(); ++i) raise_collapsed_turbulence(equations_, i, residual_, update_);
  }
  Field scratch(1, update_.rows(), update_.rings());
  for (int i = mesh.inlet() + 1; i <= mesh.nx(); ++i) {
    if (column_peaks_[i] > options_.peak_for_wall_rule) impose_wall_dissipation(equations_, i, scratch.column(0));
  }
}

// Applies the update of T by compensated summation. `fine_temperature` keeps only the round-off error, because the
// properties do not depend on it.
void ImplicitMarcher::move_to_fine_temperature(int i) {
  for (int j = 0; j < update_.rings(); ++j) {
    double& T = equations_.state()(i, temperature, j);
    double& fine = equations_.frame().fine_temperature(i, 0, j);
    fine -= std::exchange(update_(i, temperature, j), 0.0);
    const double before = std::exchange(T, T + fine);
    fine -= T - before;
  }
}

void ImplicitMarcher::adapt_courant(const StepSize& size, std::optional<int> backtracks) {
  double& courant = state_.step_size;
  if (!backtracks) {
    courant = std::min(courant, options_.newton_courant) * options_.courant_cut_if_rejected;
    return;
  }
  const double growth = *backtracks > 0 ? options_.courant_cut_if_shortened : options_.largest_courant_growth;
  const double factor = std::clamp(options_.target_change / size.bulk_change, options_.largest_courant_cut, growth);
  courant = factor * (factor < 1 ? std::min(courant, options_.newton_courant) : courant);
  courant = std::clamp(courant, options_.least_courant, NewtonOptions::steady_courant);
}

// In supersonic flow even fresh block factors need many iterations, so only the excess over those counts.
bool ImplicitMarcher::needed_few_iterations(const Gmres::Outcome& linear) const {
  if (!system_.has_blocks()) return linear.iterations <= options_.iterations_for_reuse;
  const double with_fresh_factors = fresh_iterations_per_digit_ * digits_gained(linear);
  return linear.iterations - with_fresh_factors <= NewtonOptions::extra_iterations_for_reuse_of_blocks;
}

// Exact factorisations are so expensive that they are kept even while the Courant number is still rising.
void ImplicitMarcher::renew_factors(const StepSize& size, const Gmres::Outcome& linear) {
  const bool still_serve = needed_few_iterations(linear) && size.peak_past_entrance < options_.peak_for_reuse &&
                           size.bulk_change < options_.safe_bulk_change &&
                           (system_.has_blocks() || state_.factored_step_size >= options_.courant_near_solution);
  if (!still_serve) return state_.forget_factorisation();
  if (entrance_columns() == 0 || size.peak < options_.change_for_entrance_renewal || norm().largest() < tolerance_)
    return;
  system_.set_pseudo_time(residual_, state_.factored_step_size, options_);
  system_.refactor(entrance_columns());
  state_.entrance_factored_at = equations_.state();
}

}  // namespace microtube
