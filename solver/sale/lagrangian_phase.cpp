#include <algorithm>

#include "solver/linear/radial_diffusion.hpp"
#include "solver/sale/phases.hpp"

namespace microtube {

LagrangianPhase::LagrangianPhase(const Equations& equations, bool time_accurate)
    : equations_(equations),
      time_accurate_(time_accurate),
      capacity_(equations.blank()),
      conductance_(equations.mesh().columns(), 1, equations.mesh().rings()),
      pivot_(conductance_),
      matrix_(equations.mesh().rings()) {}

void LagrangianPhase::find_capacities(double dt) {
  const Frame& frame = equations_.frame();
  const Mesh& mesh = frame.mesh;
  const auto area = [&](int i, int j) { return mesh.ring(RingMetric::area, i)[j]; };
  const double solid = time_accurate_ ? equations_.model().problem().wall.heat_capacity
                                      : frame.property(0, Property::density, 1) * frame.cp(0, 1);
  for (int i = 1; i <= mesh.nx(); ++i) {
    const auto mass = [&](int column, int j) {
      return frame.property(column, Property::density, j) * area(column, j) * (mesh.station(column).dx / dt);
    };
    for (int j = 1; j <= mesh.nr(); ++j) {
      capacity_(i, axial_velocity, j) = (mass(i, j) + mass(i + 1, j)) / 2;
      capacity_(i, radial_velocity, j) = (mass(i, j) + mass(i, j + 1)) / 2;
      capacity_(i, temperature, j) = mass(i, j) * frame.cp(i, j);
      if (equations_.turbulent()) capacity_(i, turbulent_energy, j) = capacity_(i, turbulent_scale, j) = mass(i, j);
    }
    for (int j = mesh.bore(); j < mesh.rings(); ++j)
      capacity_(i, temperature, j) = solid * area(i, j) * mesh.station(i).dx / dt;
  }
}

// Subtracting u times the momentum residual from that of total enthalpy gives equation 5 of Hong et al. (2012), for the
// internal energy.
void LagrangianPhase::remove_kinetic_energy(Field& correction) const {
  const Mesh& mesh = equations_.mesh();
  for (int i = 1; i <= mesh.nx(); ++i) {
    const double west_share = mesh.station(i).dx / (mesh.station(i).dx + mesh.station(i + 1).dx);
    for (int j = 1; j <= mesh.nr(); ++j) {
      const double power = equations_.state()(i, axial_velocity, j) * correction(i, axial_velocity, j);
      correction(i, temperature, j) -= west_share * power;
      correction(i + 1, temperature, j) -= (1 - west_share) * power;
    }
  }
}

/// Between the variable's values in column i and the next.
void LagrangianPhase::find_axial_conductances(int i, Variable variable, double* out) const {
  const Frame& frame = equations_.frame();
  const Mesh& mesh = frame.mesh;
  const Station& here = mesh.station(i);
  const double* area = mesh.east_ring(RingMetric::area, i);
  const Property diffusivity = variable < pressure            ? Property::total_viscosity
                               : variable == temperature      ? Property::total_conductivity
                               : variable == turbulent_energy ? Property::k_diffusivity
                                                              : Property::scale_diffusivity;
  const double* west = frame.properties.row(i, static_cast<int>(diffusivity));
  const double* east = frame.properties.row(i + 1, static_cast<int>(diffusivity));
  // u is not held at the inlet here: the pressure phase moves both together.
  const double per_length = variable == axial_velocity    ? 2 * here.fluid_open * mesh.station(i + 1).per_dx
                            : variable == radial_velocity ? here.per_gap
                                                          : here.fluid_open * here.per_gap;
  for (int j = 1; j <= mesh.nr(); ++j) out[j] = per_length * area[j] * std::max(west[j], east[j]);
  for (int j = mesh.bore(); j < mesh.rings(); ++j) {
    out[j] =
        variable == temperature ? here.solid_open * here.per_gap * area[j] * frame.constants.solid_conductivity : 0;
  }
}

// Solves (capacity + diffusion) y = imbalance along every ring at once, and leaves capacity × y.
void LagrangianPhase::diffuse_axially(Variable variable, Field& correction) {
  const Mesh& mesh = equations_.mesh();
  const int rings = mesh.rings();
  for (int i = 0; i <= mesh.nx(); ++i) {
    double* conductance = conductance_.column(i);
    find_axial_conductances(i, variable, conductance);
    if (variable == radial_velocity) conductance[mesh.nr()] = 0;
  }
  // Spreading the imbalance of k or ψ could overwhelm a cell that has little, so only the cell's own share is implicit.
  if (variable >= turbulent_energy) {
    for (int i = 1; i <= mesh.nx(); ++i) {
      for (int j = 1; j <= mesh.nr(); ++j)
        capacity_(i, variable, j) += conductance_(i - 1, 0, j) + conductance_(i, 0, j);
    }
    return;
  }
  // A surface has no capacity and no conductance: any capacity leaves its row as it is.
  const auto capacity = [&](int i, int j) { return std::max(capacity_(i, variable, j), 1e-200); };
  for (int i = 1; i <= mesh.nx(); ++i) {
    for (int j = 1; j < rings; ++j) {
      const double west = conductance_(i - 1, 0, j);
      const double share = west * pivot_(i - 1, 0, j);
      pivot_(i, 0, j) = 1 / (capacity(i, j) + conductance_(i, 0, j) + west * (1 - share));
      correction(i, variable, j) += share * correction(i - 1, variable, j);
    }
  }
  std::ranges::fill(matrix_.scratch, 0.0);
  double* y = matrix_.scratch.data();
  for (int i = mesh.nx(); i >= 1; --i) {
    for (int j = 1; j < rings; ++j) {
      y[j] = (correction(i, variable, j) + conductance_(i, 0, j) * y[j]) * pivot_(i, 0, j);
      correction(i, variable, j) = capacity(i, j) * y[j];
    }
  }
}

// Converts the change of v, which radial momentum gives, to the change of the unknown w = v - slope u.
void LagrangianPhase::follow_rings(Field& correction) const {
  const Mesh& mesh = equations_.mesh();
  for (int i = 1; mesh.is_curved() && i <= mesh.nx(); ++i) {
    const auto u = [&](int j) {
      return (correction(i, axial_velocity, j) + correction(std::max(i - 1, 1), axial_velocity, j)) / 2;
    };
    for (int j = 1; j < mesh.nr(); ++j)
      correction(i, radial_velocity, j) -= mesh.ring(RingMetric::slope, i)[j] * (u(j) + u(j + 1)) / 2;
  }
}

void LagrangianPhase::operator()(double dt, Field& correction) {
  find_capacities(dt);
  remove_kinetic_energy(correction);
  for (int index = 0; index < equations_.variables(); ++index) {
    const auto variable = static_cast<Variable>(index);
    if (variable == pressure) continue;
    diffuse_axially(variable, correction);
    for (int i = 1; i <= equations_.mesh().nx(); ++i) {
      write_radial_diffusion(equations_, i, variable, capacity_.row(i, variable), correction.row(i, variable), matrix_);
      matrix_.solve(correction.row(i, variable));
    }
  }
  follow_rings(correction);
}

}  // namespace microtube
