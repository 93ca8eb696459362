#include "solver/linear/newton_system.hpp"

#include <algorithm>

#include "solver/assembly/update.hpp"
#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

Prefetcher columns_after(int i, std::initializer_list<const Field*> fields) {
  Prefetcher upcoming;
  for (const Field* field : fields) {
    if (i + 1 < field->columns()) upcoming.add(field->column(i + 1), field->column_size());
  }
  return upcoming;
}

/// The off-diagonal entries of the pseudo-time term. Calls `add(entry, last ring, value of a ring)`.
///
/// A gas needs the true unsteady terms, or short steps would amplify waves near and above Mach 1: the density also
/// depends on T, and the stored energy is h + u²/2 - p/ρ. Radial momentum stores v = w + slope u. With w alone, the
/// pressure equation of a short step would not be elliptic on a steep wall.
void for_pseudo_time_couplings(const Equations& equations, int i, const double* diagonal, auto add) {
  const Mesh& mesh = equations.mesh();
  const Frame& frame = equations.frame();
  const double* mass_rate = diagonal + axial_velocity * mesh.rings();
  const int nr = mesh.nr(i);
  const auto add_rings = [&](ColumnJacobian::Entry at, int last, auto factor) {
    add(at, last, [=](int j) { return mass_rate[j] * factor(j); });
  };
  for (const Variable velocity : {axial_velocity, radial_velocity})
    add_rings({temperature, velocity, 0, 0}, nr, [u = frame.state.row(i, velocity)](int j) { return u[j]; });
  if (equations.model().problem().fluid->is_gas()) {
    const double* rho = frame.properties.row(i, static_cast<int>(Property::density));
    const double* rho_T = frame.property_derivatives.row(i, derivative_row(Property::density, temperature));
    add_rings({pressure, temperature, 0, 0}, nr, [=](int j) { return rho_T[j] / rho[j]; });
    add_rings({temperature, pressure, 0, 0}, nr, [=](int j) { return -1 / rho[j]; });
  }
  if (!mesh.is_curved() || mesh.is_plane(i)) return;
  const double* slope = mesh.ring(RingMetric::slope, i);
  for (const auto& [di, dj] : {std::pair{0, 0}, {-1, 0}, {0, 1}, {-1, 1}})
    add_rings({radial_velocity, axial_velocity, di, dj}, nr - 1, [=](int j) { return slope[j] / 4; });
}

/// Removes the dependence on gradients from the directional derivatives of the turbulent transport properties, and
/// keeps that on the cell's own T, k and ψ.
void freeze_strain(Frame& frame, int i) {
  for (int row = static_cast<int>(Property::eddy_viscosity); row < property_count; ++row) {
    const auto by = [&](Variable variable, int j) {
      return frame.property_derivatives(i, derivative_row(static_cast<Property>(row), variable), j) *
             frame.direction(i, variable, j);
    };
    for (int j = 1; j <= frame.mesh.nr(i); ++j)
      frame.property_directions(i, row, j) = by(temperature, j) + by(turbulent_energy, j) + by(turbulent_scale, j);
  }
}

}  // namespace

NewtonSystem::NewtonSystem(Equations& equations)
    : equations_(equations),
      lu_(make_marching_lu(equations.mesh().columns(), equations.variables(), equations.mesh().rings(),
                           threads_for(equations.state()))),
      workspaces_(threads_for(equations.state()), ColumnWorkspace(equations.variables(), equations.mesh().rings())),
      gmres_(60),
      diagonal_(equations.blank()),
      scales_(equations.blank()),
      product_(equations.blank()),
      inlet_response_(equations.blank()),
      outlet_response_(equations.blank()) {}

void NewtonSystem::set_pseudo_time(const Field& residual, double courant, const NewtonOptions& options,
                                   const Field* last_update) {
  for_columns(diagonal_, [&](int i, int /*thread*/) {
    write_pseudo_time_diagonal(equations_, i, courant, diagonal_.column(i));
    if (last_update != nullptr && i > 0 && i < equations_.mesh().outlet())
      add_velocity_damping(equations_, i, *last_update, diagonal_.column(i));
    if (equations_.model().problem().fluid->is_gas())
      add_gas_damping(equations_, i, residual.column(i), diagonal_.column(i));
    if (equations_.turbulent())
      add_turbulence_damping(equations_, i, residual.column(i), options, has_blocks_, diagonal_.column(i));
  });
}

void NewtonSystem::factor_column(int i, int thread) {
  ColumnJacobian& jacobian = workspaces_[thread].jacobian;
  equations_.operators().linearise(equations_.frame(), i, jacobian);
  for_pseudo_time_couplings(equations_, i, diagonal_.column(i), [&](ColumnJacobian::Entry at, int last, auto value) {
    double* entries = jacobian.diagonal(at.equation, ColumnJacobian::key(at.variable, at.di, at.dj));
#pragma omp simd
    for (int j = 1; j <= last; ++j) entries[j] += value(j);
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

void NewtonSystem::multiply_and_precondition(Jacobian jacobian) {
  Frame& frame = equations_.frame();
  const Operators& operators = equations_.operators();
  const bool freezes = jacobian == Jacobian::frozen_strain && equations_.variables() == turbulent_variables;
  frame.freezes_curvature = freezes;
  const auto scout = [&](int i) {
    equations_.follow_direction(i);
    if (freezes) freeze_strain(frame, i);
  };
  const bool alone = threads_for(product_) == 1;
  const auto upcoming = [&](int i) {
    if (!alone) return columns_after(i, {&product_});  // Another thread reads the rest.
    return columns_after(i + 2, {&frame.state, &frame.direction, &frame.properties, &frame.property_derivatives,
                                 &frame.property_directions, &diagonal_, &product_});
  };
  solve_cells(product_, scout, upcoming, [&](int i, double* column) {
    operators.tangent(frame, i, column);
    const double* diagonal = diagonal_.column(i);
    const double* direction = frame.direction.column(i);
    const std::ptrdiff_t size = product_.column_size();
#pragma omp simd
    for (std::ptrdiff_t n = 0; n < size; ++n) column[n] += diagonal[n] * direction[n];
    for_pseudo_time_couplings(equations_, i, diagonal, [&](ColumnJacobian::Entry at, int last, auto value) {
      double* row = column + at.equation * product_.rings();
      const double* change = frame.direction.row(i + at.di, at.variable) + at.dj;
#pragma omp simd
      for (int j = 1; j <= last; ++j) row[j] += value(j) * change[j];
    });
  });
  frame.freezes_curvature = false;
  solve_ends(product_, inlet_equation_.along(frame.direction), outlet_equation_.along(frame.direction));
}

Gmres::Outcome NewtonSystem::solve(const Field& residual, const std::function<double(double)>& tolerance,
                                   Jacobian jacobian) {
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
  return gmres_.solve([&] { multiply_and_precondition(jacobian); }, equations_.frame().direction, product_, scales_,
                      tolerance);
}

}  // namespace microtube
