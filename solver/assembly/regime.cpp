#include "solver/assembly/regime.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace microtube {
namespace {

/// The sums that give a column's Reynolds number. Recirculation adds nothing to the net mass flow. The temperature for
/// the viscosity is weighted by the magnitude of each ring's flow, so that it stays within the range of the rings'
/// temperatures even with reverse flow.
struct ColumnFlow {
  double net = 0;
  double gross = 0;
  double gross_times_temperature = 0;

  double temperature() const { return gross_times_temperature / gross; }
};

/// The velocities on both faces of a column.
struct FacePair {
  FacePair(const Field& field, int i)
      : west(field.row(std::max(i - 1, 0), axial_velocity)), east(field.row(i, axial_velocity)) {}
  double centre(int j) const { return (west[j] + east[j]) / 2; }

  const double *west, *east;
};

ColumnFlow column_flow(const Frame& frame, int i) {
  const double* area = frame.mesh.ring(RingMetric::area, i);
  const double* rho = frame.properties.row(i, static_cast<int>(Property::density));
  const double* T = frame.state.row(i, temperature);
  const FacePair u(frame.state, i);
  const int nr = frame.mesh.nr(i);
  double net = 0;
  double gross = 0;
  double weighted = 0;
#pragma omp simd reduction(+ : net, gross, weighted)
  for (int j = 1; j <= nr; ++j) {
    const double flow = area[j] * rho[j] * u.centre(j);
    net += flow;
    gross += std::abs(flow);
    weighted += std::abs(flow) * T[j];
  }
  return {net, gross, weighted};
}

ColumnFlow column_flow_change(const Frame& frame, int i) {
  const double* area = frame.mesh.ring(RingMetric::area, i);
  const double* rho = frame.properties.row(i, static_cast<int>(Property::density));
  const double* rho_p = frame.property_derivatives.row(i, derivative_row(Property::density, pressure));
  const double* rho_T = frame.property_derivatives.row(i, derivative_row(Property::density, temperature));
  const double* T = frame.state.row(i, temperature);
  const double* dp = frame.direction.row(i, pressure);
  const double* dT = frame.direction.row(i, temperature);
  const FacePair u(frame.state, i);
  const FacePair du(frame.direction, i);
  const int nr = frame.mesh.nr(i);
  double net = 0;
  double gross = 0;
  double weighted = 0;
#pragma omp simd reduction(+ : net, gross, weighted)
  for (int j = 1; j <= nr; ++j) {
    const double change = area[j] * (rho[j] * du.centre(j) + u.centre(j) * (rho_p[j] * dp[j] + rho_T[j] * dT[j]));
    const double gross_change = u.centre(j) < 0 ? -change : change;
    net += change;
    gross += gross_change;
    weighted += gross_change * T[j] + area[j] * rho[j] * std::abs(u.centre(j)) * dT[j];
  }
  return {net, gross, weighted};
}

struct BulkViscosity {
  double value, per_pressure, per_temperature;
};

BulkViscosity bulk_viscosity(const FluidFit& fluid, double p, double T) {
  BulkViscosity mu{};
  std::array<double, 3> unused{};
  const PropertyRow ignored{unused.data(), &unused[1], &unused[2]};
  fluid.evaluate(&p, &T, 1, {ignored, ignored, {&mu.value, &mu.per_pressure, &mu.per_temperature}, ignored});
  return mu;
}

}  // namespace

Regime regime_of(const Model& model, const Frame& frame, int i) {
  const ColumnFlow flow = column_flow(frame, i);
  if (!(flow.net > 0)) return {0, 0};
  const double mu =
      bulk_viscosity(model.fluid(), frame.state(i, pressure, frame.mesh.core()), flow.temperature()).value;
  const double reynolds = flow.net / frame.mesh.flow_area(i) * frame.mesh.hydraulic_diameter(i) / mu *
                          frame.mesh.station(i).jet_reynolds_ratio;
  return {reynolds, model.transition().fraction(reynolds)};
}

Regime regime_change(const Model& model, const Frame& frame, int i) {
  const ColumnFlow flow = column_flow(frame, i);
  if (!(flow.net > 0)) return {0, 0};
  const ColumnFlow change = column_flow_change(frame, i);
  const int core = frame.mesh.core();
  const double T = flow.temperature();
  const BulkViscosity mu = bulk_viscosity(model.fluid(), frame.state(i, pressure, core), T);
  const double thickening = mu.per_pressure * frame.direction(i, pressure, core) +
                            mu.per_temperature * (change.gross_times_temperature - T * change.gross) / flow.gross;
  const double reynolds = frame.regimes[i].reynolds;
  const double reynolds_change = reynolds * (change.net / flow.net - thickening / mu.value);
  return {reynolds_change, model.transition().fraction_per_reynolds(reynolds) * reynolds_change};
}

}  // namespace microtube
