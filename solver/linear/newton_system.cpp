#include "solver/linear/newton_system.hpp"

#include <algorithm>

#include "solver/assembly/update.hpp"
#include "solver/grid/parallel.hpp"
#include "solver/march/knob.hpp"

namespace microtube {
namespace {

Prefetcher columns_after(int i, std::initializer_list<const Field*> fields) {
  Prefetcher upcoming;
  for (const Field* field : fields) {
    if (i + 1 < field->columns()) upcoming.add(field->column(i + 1), field->column_size());
  }
  return upcoming;
}

/// What an equation stores besides its own unknown. Calls `add(entry, ring, inertia)`.
///
/// Energy stores u²/2, without which the steps would grow waves above Mach 0.9. Radial momentum stores v = w + slope u,
/// without which the pressure of a short step is not elliptic on a steep wall.
void for_coupled_inertia(const Equations& equations, int i, const double* inertia, auto add) {
  const Mesh& mesh = equations.mesh();
  const Field& q = equations.state();
  for (const Variable variable : {axial_velocity, radial_velocity}) {
    for (int j = 1; j <= mesh.nr(i); ++j)
      add({temperature, variable, 0, 0}, j, inertia[variable * q.rings() + j] * q(i, variable, j));
  }
  for (int j = 1; K(FULLM,1) && inertia[pressure * q.rings() + 1] > 0 && j <= mesh.nr(i); ++j) {
    const Frame& frame = equations.frame();
    const double rate = inertia[axial_velocity * q.rings() + j] / frame.property(i, Property::density, j);
    add({pressure, temperature, 0, 0}, j, rate * frame.slopes(i, slope_row(Property::density, temperature), j));
    add({temperature, pressure, 0, 0}, j, -rate);
  }
  const double* slope = mesh.ring(RingMetric::slope, i);
  for (int j = 1; j < mesh.nr(i) && !mesh.is_plane(i); ++j) {
    if (slope[j] == 0) continue;
    for (const auto& [di, dj] : {std::pair{0, 0}, {-1, 0}, {0, 1}, {-1, 1}})
      add({radial_velocity, axial_velocity, di, dj}, j, inertia[radial_velocity * q.rings() + j] * slope[j] / 4);
  }
}

}  // namespace

NewtonSystem::NewtonSystem(Equations& equations)
    : equations_(equations),
      lu_(make_marching_lu(equations.mesh().columns(), equations.variables(), equations.mesh().rings(), threads_for(equations.state()))),
      workspaces_(threads_for(equations.state()), ColumnWorkspace(equations.variables(), equations.mesh().rings())),
      gmres_(60),
      diagonal_(equations.blank()),
      scales_(equations.blank()),
      product_(equations.blank()),
      inlet_response_(equations.blank()),
      outlet_response_(equations.blank()) {}

void NewtonSystem::set_pseudo_time(const Field& residual, double courant) {
  for_columns(diagonal_, [&](int i, int /*thread*/) {
    write_pseudo_time_diagonal(equations_, i, courant, diagonal_.column(i));
    add_imbalance_damping(equations_, i, residual.column(i), diagonal_.column(i));
  });
}

void NewtonSystem::factor_column(int i, int thread) {
  ColumnJacobian& jacobian = workspaces_[thread].jacobian;
  equations_.operators().linearise(equations_.frame(), i, jacobian);
  for_coupled_inertia(equations_, i, diagonal_.column(i), [&](ColumnJacobian::Entry at, int j, double inertia) {
    jacobian.diagonal(at.equation, ColumnJacobian::key(at.variable, at.di, at.dj))[j] += inertia;
  });
  lu_->factor(i, workspaces_[thread], diagonal_.column(i));
}

void NewtonSystem::refactor(int columns) {
  sweep_columns(
      columns, threads_for(diagonal_), no_scout, [&](int i, int thread) { factor_column(i, thread); },
      [&](int i, int thread) { lu_->eliminate(i, workspaces_[thread]); });
}

void NewtonSystem::factor(bool exactly) {
  UpstreamModes modes = choose_upstream_modes(equations_.frame(), equations_.scales().mass_flux, exactly);
  has_blocks_ = !modes.blocks.empty();
  lu_->set_modes(std::move(modes));
  const std::ptrdiff_t size = diagonal_.column_size();
  sweep_columns(
      diagonal_.columns(), threads_for(diagonal_), no_scout,
      [&](int i, int thread) {
        factor_column(i, thread);
        std::fill_n(outlet_response_.column(i), size, 0.0);
        i == 0 ? std::copy_n(equations_.frame().inlet_plane_slope.column(0), size, inlet_response_.column(0))
               : std::fill_n(inlet_response_.column(i), size, 0.0);
      },
      [&](int i, int thread) {
        lu_->eliminate(i, workspaces_[thread]);
        lu_->forward(i, inlet_response_, workspaces_[thread], {});
      });
  sweep_back(inlet_response_);
  inlet_response_.inlet() = 1;
  find_outlet_response();
}

void NewtonSystem::solve_cells(Field& x, auto scout, auto upcoming, auto right_side) {
  sweep_columns(
      x.columns(), threads_for(x), scout, [&](int i, int /*thread*/) { right_side(i, x.column(i)); },
      [&](int i, int thread) { lu_->forward(i, x, workspaces_[thread], upcoming(i)); });
  sweep_back(x);
}

void NewtonSystem::sweep_back(Field& x) {
  lu_->find_amplitudes();
  for_columns(x, [&](int i, int /*thread*/) { lu_->backward(i, x); });
  x.inlet() = x.outlet() = 0;
}

void NewtonSystem::find_outlet_response() {
  const Mesh& mesh = equations_.mesh();
  for (int i = 0; i < mesh.outlet(); ++i) lu_->skip(i);
  std::fill_n(outlet_response_.row(mesh.outlet(), pressure) + 1, mesh.nr(mesh.outlet()), 1.0);
  lu_->forward(mesh.outlet(), outlet_response_, workspaces_.front(), {});
  sweep_back(outlet_response_);
  outlet_response_.outlet() = 1;
}

void NewtonSystem::linearise_ends() {
  const Frame& frame = equations_.frame();
  inlet_equation_ = equations_.inlet().equation(frame);
  outlet_equation_ = equations_.outlet().equation(frame);
  const double a = inlet_equation_.along(inlet_response_);
  const double b = inlet_equation_.along(outlet_response_);
  const double c = outlet_equation_.along(inlet_response_);
  const double d = outlet_equation_.along(outlet_response_);
  const double determinant = a * d - b * c;
  ends_inverse_ = {d / determinant, -b / determinant, -c / determinant, a / determinant};
}

void NewtonSystem::solve_ends(Field& x, double inlet_side, double outlet_side) const {
  const double inlet_miss = inlet_side - inlet_equation_.along(x);
  const double outlet_miss = outlet_side - outlet_equation_.along(x);
  const double inlet = x.inlet() = ends_inverse_[0] * inlet_miss + ends_inverse_[1] * outlet_miss;
  const double outlet = x.outlet() = ends_inverse_[2] * inlet_miss + ends_inverse_[3] * outlet_miss;
  for_columns(x, [&](int i, int /*thread*/) {
    double* column = x.column(i);
    const double* by_inlet = inlet_response_.column(i);
    const double* by_outlet = outlet_response_.column(i);
    const std::ptrdiff_t size = x.column_size();
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) column[n] += inlet * by_inlet[n] + outlet * by_outlet[n];
  });
}

void NewtonSystem::multiply_and_precondition() {
  Frame& frame = equations_.frame();
  const Operators& operators = equations_.operators();
  const auto scout = [&](int i) { equations_.follow_direction(i); };
  const bool alone = threads_for(product_) == 1;
  const auto upcoming = [&](int i) {
    if (!alone) return columns_after(i, {&product_});  // Another thread reads the rest.
    return columns_after(i + 2, {&frame.state, &frame.direction, &frame.properties, &frame.slopes,
                                 &frame.property_directions, &diagonal_, &product_});
  };
  solve_cells(product_, scout, upcoming, [&](int i, double* column) {
    operators.tangent(frame, i, column);
    const double* inertia = diagonal_.column(i);
    const double* direction = frame.direction.column(i);
    const std::ptrdiff_t size = product_.column_size();
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) column[n] += inertia[n] * direction[n];
    for_coupled_inertia(equations_, i, inertia, [&](ColumnJacobian::Entry at, int j, double coupled) {
      column[at.equation * product_.rings() + j] += coupled * frame.direction(i + at.di, at.variable, j + at.dj);
    });
  });
  solve_ends(product_, inlet_equation_.along(frame.direction), outlet_equation_.along(frame.direction));
}

Gmres::Outcome NewtonSystem::solve(const Field& residual, const std::function<double(double)>& tolerance) {
  linearise_ends();
  scales_.inlet() = equations_.inlet().parameter_scale();
  const bool alone = threads_for(product_) == 1;
  const auto upcoming = [&](int i) {
    if (!alone) return columns_after(i, {&product_});
    return columns_after(i, {&residual, &equations_.state(), &scales_, &product_});
  };
  solve_cells(product_, no_scout, upcoming, [&](int i, double* column) {
    write_change_scales(equations_, i, scales_.column(i));
    std::copy_n(residual.column(i), residual.column_size(), column);
  });
  scales_.outlet() = scales_(equations_.mesh().outlet(), pressure, 1);
  solve_ends(product_, residual.inlet(), residual.outlet());
  return gmres_.solve([&] { multiply_and_precondition(); }, equations_.frame().direction, product_, scales_, tolerance);
}

}  // namespace microtube
