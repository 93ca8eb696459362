#pragma once

#include "solver/assembly/equations.hpp"
#include "solver/numerics/tridiagonal.hpp"
#include "solver/sale/mass_defect.hpp"
#include "solver/sale/pressure_matrix.hpp"

/// The three phases of Amsden, Ruppel and Hirt's SALE (Los Alamos report LA-8095, 1980), in delta form: each works on
/// the `correction`, which the cycle then subtracts from the state. It starts as the whole residual, so it vanishes at
/// the steady state whatever the step.
namespace microtube {

/// Phase 1: parcels accelerate and warm under the old pressure. Diffusion is implicit, along the tube and then across
/// it.
class LagrangianPhase {
 public:
  /// The solid takes the fluid's heat capacity if it is not `time_accurate`, and so settles as quickly.
  LagrangianPhase(const Equations& equations, bool time_accurate);

  void operator()(double dt, Field& correction);

 private:
  void find_capacities(double dt);
  void remove_kinetic_energy(Field& correction) const;
  void find_axial_conductances(int i, Variable variable, double* out) const;
  void follow_rings(Field& correction) const;
  void diffuse_axially(Variable variable, Field& correction);

  const Equations& equations_;
  bool time_accurate_;
  Field capacity_, conductance_, pivot_;
  Tridiagonal matrix_;
};

/// Phase 2: Newton's method on the pressure, until the density from continuity agrees with that from the equation of
/// state, to 10⁻⁴ of the first mismatch. The inlet condition is part of the iteration. The unknown is the fall of
/// pressure over the step, because a correction is subtracted from the state.
class PressurePhase {
 public:
  explicit PressurePhase(const Equations& equations);

  /// The factors remain usable while the state and the time step change little.
  void factor(double dt) { matrix_.factor(cells_, inlet_.profile(), dt); }

  /// `correction.outlet()` is given. Returns the number of iterations.
  int operator()(double dt, Field& correction);

 private:
  void start(double dt, Field& correction);
  void move_inlet(Field& correction, Eigen::VectorXd& fall) const;
  void apply(double dt, const Eigen::VectorXd& fall, Field& correction) const;

  const InletCondition& inlet_;
  const Frame& frame_;
  const Mesh& mesh_;
  AcousticCells cells_;
  PressureMatrix matrix_;
  MassDefect defect_;
};

/// Phase 3: the mesh returns from the parcels to the grid, which carries their changes downstream.
void rezone(const Equations& equations, double dt, Field& correction);

}  // namespace microtube
