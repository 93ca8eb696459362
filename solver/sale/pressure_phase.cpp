#include <algorithm>

#include "solver/sale/phases.hpp"

namespace microtube {

PressurePhase::PressurePhase(const Equations& equations)
    : inlet_(equations.inlet()),
      frame_(equations.frame()),
      mesh_(equations.mesh()),
      cells_(frame_),
      defect_(cells_, equations.model().fluid()) {}

int PressurePhase::operator()(double dt, Field& correction) {
  constexpr double tolerance = 1e-4;
  constexpr int most_iterations = 30;
  start(dt, correction);
  double target = 0;
  int iterations = 0;
  for (; iterations < most_iterations; ++iterations) {
    const double mismatch = defect_.measure(dt, correction);
    if (iterations == 0) target = std::max(tolerance * mismatch, 1e-15);
    if (iterations > 0 && !(mismatch > target)) break;
    Eigen::VectorXd fall = matrix_.fall_for(defect_.values());
    move_inlet(correction, fall);
    apply(dt, fall, correction);
  }
  return iterations;
}

/// At first only the exit's pressure has fallen.
void PressurePhase::start(double dt, Field& correction) {
  defect_.start(correction);
  for (int i = 0; i < mesh_.columns(); ++i)
    std::fill_n(correction.row(i, pressure), mesh_.rings(), i == mesh_.outlet() ? correction.outlet() : 0.0);
  std::fill_n(correction.column(0), correction.column_size(), 0.0);
  correction.inlet() = 0;
  for (int j = 1; j <= mesh_.nr(); ++j)
    correction(mesh_.nx(), axial_velocity, j) -=
        dt * mesh_.station(mesh_.nx()).per_gap * correction.outlet() / cells_.east_density(mesh_.nx(), j);
}

/// Equation 17 of Hong et al. (2012), with the new pressures on its right.
/// With the old ones it would be unstable below Mach 0.05, and could not start from rest.
void PressurePhase::move_inlet(Field& correction, Eigen::VectorXd& fall) const {
  const int core = mesh_.core();
  const auto extrapolated = [&](const Eigen::VectorXd& p) {
    return InletCondition::extrapolate(mesh_, p[core - 1], p[mesh_.nr() + core - 1]);
  };
  const auto slope = [&](Variable variable) { return frame_.inlet_plane_slope(0, variable, core); };
  const auto corrected = [&](int i) { return frame_.state(i, pressure, core) - correction(i, pressure, core); };

  const double density_slope = cells_.density_by(pressure, 0, core) * slope(pressure) +
                               cells_.density_by(temperature, 0, core) * slope(temperature);
  const double flux_slope =
      (cells_.density(0, core) * slope(axial_velocity) + density_slope * frame_.state(0, axial_velocity, core)) /
      inlet_.profile()[core];
  const double guess = InletCondition::extrapolate(mesh_, corrected(1), corrected(2)) - extrapolated(fall) -
                       inlet_.expansion_stress(frame_).residual;
  const double miss =
      inlet_relaxation(inlet_.core_pressure(inlet_.state()) - guess) - slope(pressure) * correction.inlet();
  const double wanted = correction.inlet() + miss / (slope(pressure) - inlet_relaxation(flux_slope) *
                                                                           extrapolated(matrix_.inlet_response()));
  const double step =
      std::max(wanted, frame_.state.inlet() - inlet_.isentrope().largest_parameter()) - correction.inlet();

  correction.inlet() += step;
  fall += step * flux_slope * matrix_.inlet_response();
  for (int j = 1; j <= mesh_.nr(); ++j)
    correction(0, axial_velocity, j) += step * flux_slope * inlet_.profile()[j] / cells_.density(0, j);
}

void PressurePhase::apply(double dt, const Eigen::VectorXd& fall, Field& correction) const {
  cells_.for_each([&](int i, int j, int n) {
    correction(i, pressure, j) += fall[n];
    correction(i, temperature, j) += cells_.warming(i, j) * fall[n];
    const double east = i < mesh_.nx() ? fall[n + mesh_.nr()] : 0;
    correction(i, axial_velocity, j) += dt * mesh_.station(i).per_gap * (fall[n] - east) / cells_.east_density(i, j);
    if (j < mesh_.nr())
      correction(i, radial_velocity, j) +=
          dt * cells_.north_per_gap(i, j) * (fall[n] - fall[n + 1]) / cells_.north_density(i, j);
  });
}

}  // namespace microtube
