#include "solver/start/column_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/assembly/update.hpp"
#include "solver/linear/radial_diffusion.hpp"

namespace microtube {
namespace {

constexpr double column_tolerance = 0.03;

}  // namespace

ColumnSolver::ColumnSolver(Equations& equations, std::function<void(int)> follow)
    : equations_(equations),
      follow_(std::move(follow)),
      work_(equations.variables(), equations.mesh().rings()),
      line_(equations.variables(), equations.mesh().rings()),
      matrix_(equations.mesh().rings()),
      correction_(1, equations.variables(), equations.mesh().rings()),
      diagonal_(correction_),
      scales_(correction_),
      start_(correction_) {}

void ColumnSolver::solve(int i) {
  follow_(i);
  if (converges_by_last_factors(i)) return;
  std::copy_n(equations_.state().column(i), start_.column_size(), start_.column(0));
  if (!equations_.closure().carries_stresses && converges_with_segregated_help(i)) return;
  take_back(i);
  if (!converges_in_pseudo_time(i)) take_back(i);
}

void ColumnSolver::take_back(int i) {
  std::copy_n(start_.column(0), start_.column_size(), equations_.state().column(i));
  follow_(i);
}

bool ColumnSolver::converges_with_segregated_help(int i) {
  constexpr int rounds = 8;
  for (int round = 1; round <= rounds; ++round) {
    if (converges_by_newton(i)) return true;
    for (int step = 0; equations_.turbulent() && step < 3 * round; ++step) take_segregated_step(i);
  }
  return false;
}

// A coupled pseudo-transient iteration. It serves for the Reynolds stresses, which are too strongly coupled to be
// segregated, and for a column in which turbulence starts or dies.
bool ColumnSolver::converges_in_pseudo_time(int i) {
  constexpr double largest_step = 0.5;
  double courant = newton_courant;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const double change = find_newton_correction(i, false, courant);
    if (std::isnan(change)) return false;
    const bool is_newton = courant > 1e3;
    if (change < (is_newton ? 3 : 10) || courant < 1e-3) advance(i, largest_step / change);
    reuses_left_ = iteration == 0 && change < column_tolerance ? 3 : 0;
    if (is_newton && change < column_tolerance) return true;
    courant =
        change < 1 ? courant * std::clamp(0.6 / change, 1.2, 10.0) : std::min(courant, 300.0) / (change < 3 ? 1.5 : 4);
  }
  return false;
}

// Where the flow has developed, a column's factors serve for the next few.
bool ColumnSolver::converges_by_last_factors(int i) {
  if (reuses_left_-- <= 0) return false;
  equations_.column_residual(i, correction_.column(0));
  if (!(solve_and_measure(i) < column_tolerance)) return false;
  advance(i, 1);
  return true;
}

bool ColumnSolver::converges_by_newton(int i) {
  constexpr double out_of_reach = 5;
  constexpr double largest_step = 0.5;
  for (int iteration = 0; iteration < 12; ++iteration) {
    const double change = find_newton_correction(i, false);
    if (!std::isfinite(change) || (equations_.turbulent() && change > out_of_reach)) return false;
    advance(i, equations_.turbulent() ? largest_step / change : 1);
    reuses_left_ = iteration == 0 && change < column_tolerance ? 3 : 0;
    if (change < column_tolerance) return true;
  }
  return false;
}

void ColumnSolver::take_segregated_step(int i) {
  if (std::isfinite(find_newton_correction(i, true))) advance(i, 1);
  for (const Variable variable : {turbulent_scale, turbulent_energy}) {
    find_patankar_correction(i, variable);
    advance(i, 1);
  }
}

void ColumnSolver::advance(int i, double fraction) {
  const double* correction = correction_.column(0);
  apply_correction(equations_, i, correction, std::min(fraction, admissible_fraction(equations_, i, correction)));
  follow_(i);
}

double ColumnSolver::find_newton_correction(int i, bool turbulence_frozen, double courant) {
  equations_.column_residual(i, correction_.column(0));
  write_pseudo_time_diagonal(equations_, i, courant, diagonal_.column(0));
  if (turbulence_frozen) std::fill_n(diagonal_.row(0, turbulent_energy), 2 * diagonal_.rings(), 1e25);
  equations_.operators().linearise(equations_.frame(), i, work_.jacobian);
  line_.factor(work_, diagonal_.column(0), VariableSet{}.set().reset(pressure));
  return solve_and_measure(i);
}

double ColumnSolver::solve_and_measure(int i) {
  line_.solve(correction_.column(0), 1, work_.scratch);
  write_change_scales(equations_, i, scales_.column(0));
  return measure_change(correction_.column(0), scales_.column(0), correction_.column_size()).peak;
}

void ColumnSolver::find_patankar_correction(int i, Variable variable) {
  const Frame& frame = equations_.frame();
  const Mesh& mesh = frame.mesh;
  equations_.column_residual(i, correction_.column(0));
  for (int other = 0; other < turbulent_variables; ++other) {
    if (other != variable) std::fill_n(correction_.row(0, other), mesh.rings(), 0.0);
  }
  // Second-order upwinding weighs the cell's own value by about 3/2.
  double* inflow = diagonal_.row(0, variable);
  for (int j = 0; j < mesh.rings(); ++j) {
    inflow[j] = 1.5 * mesh.ring(RingMetric::area, i)[j] *
                std::abs(frame.property(i - 1, Property::density, j) * frame.state(i - 1, axial_velocity, j));
  }
  write_radial_diffusion(equations_, i, variable, inflow, correction_.row(0, variable), matrix_);
  matrix_.solve(correction_.row(0, variable));
}

}  // namespace microtube
