#include "solver/equations/end_conditions.hpp"

#include <algorithm>
#include <cmath>

#include "solver/equations/potential_inflow.hpp"
#include "solver/model/variables.hpp"
#include "turbulence/closure.hpp"

namespace microtube {
namespace {

std::ptrdiff_t index_of(const Field& field, int i, Variable variable, int j) {
  return field.row(i, variable) + j - field.column(0);
}
std::ptrdiff_t index_of_inlet(const Field& field) { return std::ssize(field.all()) - 2; }

double area_share(const Mesh& mesh, int i, int j) { return mesh.ring(RingMetric::area, i)[j] / mesh.flow_area(i); }

/// (4/3) μ div u in one cell, which is the normal stress of a plane expansion.
EndEquation cell_stress(const Frame& frame, int i, int j) {
  const EndEquation divergence = divergence_in_cell(frame.mesh, frame.state, i, j);
  const double factor = 4.0 / 3 * frame.constants.continuum_share;
  EndEquation stress;
  stress.add(factor * frame.property(i, Property::viscosity, j), divergence);
  for (const Variable by : {pressure, temperature}) {
    const double viscosity_slope = frame.property_derivatives(i, derivative_row(Property::viscosity, by), j);
    stress.terms.push_back({index_of(frame.state, i, by, j), factor * viscosity_slope * divergence.residual});
  }
  return stress;
}

/// The area average of the n-th power of an inlet profile. The third moment is the flux of kinetic energy, so it
/// includes the radial velocity of flow along sloping rings.
double moment(const Mesh& mesh, const std::vector<double>& profile, int n) {
  double sum = 0;
  for (int j = 1; j <= mesh.nr(0); ++j) {
    const double speed_squared = n == 3 ? 1 + std::pow(mesh.ring(RingMetric::centre_slope, 0)[j], 2) : 1;
    sum += mesh.ring(RingMetric::area, 0)[j] * std::pow(profile[j], n) * speed_squared;
  }
  return sum / mesh.flow_area(0);
}

/// The ratio of a supersonic exit's mean pressure to that of the last column. It approximates an isentropic expansion,
/// plus a small further drop as at a real lip. A plain extrapolation could raise the pressure in the subsonic part of
/// the boundary layer, and separate it.
double exit_expansion(const Mesh& mesh) {
  const int last = mesh.nx();
  const double widening = std::max(mesh.flow_area(last + 1) / mesh.flow_area(last), 1.0);
  return std::exp(-0.1 * std::min(mesh.station(last).dx / mesh.gap(last), 1.0)) / (widening * widening);
}

/// The inlet velocity over its mean: that of irrotational flow, or of developed laminar flow. A rarefied gas moves as a
/// plug.
std::vector<double> inlet_profile(const Mesh& mesh, const Model& model, const Scales& scales) {
  const Case& problem = model.problem();
  const Properties gas = model.fluid().at_excess(scales.pressure_drop, 0);
  const double free_path = mean_free_path(gas.viscosity, gas.density, model.datum().pressure + scales.pressure_drop);
  const bool is_rarefied = problem.wall.slip && free_path > 0.1 * problem.geometry.narrowest().hydraulic_diameter();
  const bool developed = problem.inlet.developed_profile;
  const bool is_uniform = developed || problem.inlet.mouth || !problem.geometry.varies() || is_rarefied;
  const AxialProfile irrotational = is_uniform ? AxialProfile::constant(1) : potential_inflow(problem.geometry);
  const double inner = mesh.grid().r.front();
  const double outer = mesh.grid().r.back();
  std::vector<double> profile(mesh.rings());
  for (int j = 1; j <= mesh.nr(0); ++j) {
    const double r = mesh.ring(RingMetric::radius, 0)[j];
    const double rod_drag =
        mesh.has_rod() ? (outer * outer - inner * inner) * std::log(outer / r) / std::log(outer / inner) : 0;
    profile[j] = developed ? outer * outer - r * r - rod_drag : irrotational.at((r - inner) / (outer - inner));
  }
  const double mean = moment(mesh, profile, 1);
  for (double& u : profile) u /= mean;
  return profile;
}

}  // namespace

double EndEquation::along(const Field& direction) const {
  double sum = 0;
  for (const Term& term : terms) sum += term.slope * direction.all()[term.index];
  return sum;
}

void EndEquation::add(double weight, const EndEquation& other) {
  residual += weight * other.residual;
  for (const Term& term : other.terms) terms.push_back({term.index, weight * term.slope});
}

EndEquation divergence_in_cell(const Mesh& mesh, const Field& state, int i, int j) {
  const double per_area = 1 / mesh.ring(RingMetric::area, i)[j];
  const double per_volume = per_area * mesh.station(i).per_dx;
  const auto east = [&](int column, double sign) -> EndEquation::Term {
    return {index_of(state, column, axial_velocity, j),
            sign * per_volume * mesh.east_ring(RingMetric::area, column)[j]};
  };
  const auto north = [&](int ring, double sign) -> EndEquation::Term {
    return {index_of(state, i, radial_velocity, ring), sign * per_area * mesh.ring(RingMetric::face_radius, i)[ring]};
  };
  EndEquation divergence{.terms = {east(i, 1), east(i - 1, -1), north(j, 1), north(j - 1, -1)}};
  divergence.residual = divergence.along(state);
  return divergence;
}

InletCondition::InletCondition(const Model& model, const Mesh& mesh, const ClosureInfo& closure, const Scales& scales)
    : model_(model),
      closure_(closure),
      scales_(scales),
      isentrope_(model.problem(), model.fluid(), 1, mesh.flow_area(0) / mesh.flow_area(mesh.inlet())) {
  set_profile(mesh, inlet_profile(mesh, model, scales));
}

void InletCondition::keep_profile_of(const Frame& frame) {
  const double* u = frame.state.row(0, axial_velocity);
  std::vector<double> profile(u, u + frame.mesh.rings());
  const double mean = moment(frame.mesh, profile, 1);
  if (!(mean > 0)) return;
  for (double& value : profile) value /= mean;
  const auto agree = [](double a, double b) { return std::abs(a - b) < 1e-6; };
  if (!std::ranges::equal(profile, profile_, agree)) set_profile(frame.mesh, std::move(profile));
}

void InletCondition::set_profile(const Mesh& mesh, std::vector<double> profile) {
  profile_ = std::move(profile);
  isentrope_.set_energy_coefficient(moment(mesh, profile_, 3));
  if (!mesh.is_curved() || model_.problem().inlet.developed_profile) return;
  const int core = mesh.core();
  core_excess_ = std::pow(profile_[core], 2) * (1 + std::pow(mesh.ring(RingMetric::centre_slope, 0)[core], 2)) -
                 moment(mesh, profile_, 3);
}

// Bernoulli's equation lowers the pressure of the core if its kinetic energy is above the section's mean.
double InletCondition::core_pressure(const InletState& state) const {
  return state.pressure - core_excess_ * state.density * state.velocity * std::abs(state.velocity) / 2;
}

// k and ε follow equations 20 and 21 of Hong et al. (2012), plus the ambient values. They are based on the velocity in
// the tube, because an inlet reservoir passes them to the mouth unchanged.
void InletCondition::write_plane(const Frame& frame, const InletState& state, Field& plane) const {
  const Case& problem = model_.problem();
  const Mesh& mesh = frame.mesh;
  const double own_k = 1.5 * std::pow(problem.inlet.turbulence_intensity * state.velocity * isentrope_.widening(), 2);
  const double length = problem.inlet.length_scale * problem.geometry.hydraulic_diameter();
  const double own_epsilon =
      problem.inlet.hong_dissipation ? 0.1 * own_k * own_k : std::pow(C_mu, 0.75) * std::pow(own_k, 1.5) / length;
  const double k = own_k + frame.constants.ambient_k;
  const double epsilon = own_epsilon + frame.constants.ambient_k * frame.constants.flow_rate;
  const double solid =
      problem.wall.inlet_end_temperature.value_or(model_.datum().temperature) - model_.datum().temperature;

  for (int j = 0; j < mesh.rings(); ++j) {
    const bool in_fluid = j <= mesh.bore(0);
    plane(0, axial_velocity, j) = state.velocity * profile_[j];
    plane(0, pressure, j) = in_fluid ? state.pressure : 0;
    plane(0, temperature, j) = in_fluid ? state.temperature : solid;
  }
  for_closure_variables(closure_, [&](int index, const ClosureVariable& variable) {
    std::fill_n(plane.row(0, index), mesh.bore(0) + 1, closure_.isotropic(variable, k, epsilon));
  });
}

void InletCondition::update(Frame& frame) {
  const double parameter = frame.state.inlet();
  const double step = 1e-5 * parameter_scale();
  state_ = isentrope_.at(parameter);
  below_ = frame.inlet_plane;
  write_plane(frame, state_, frame.inlet_plane);
  const InletState lower = isentrope_.at(parameter - step);
  const InletState higher = isentrope_.at(parameter + step);
  write_plane(frame, lower, below_);
  write_plane(frame, higher, frame.inlet_plane_slope);
  core_pressure_slope_ = (core_pressure(higher) - core_pressure(lower)) / (2 * step);
  std::ranges::transform(frame.inlet_plane_slope.all(), below_.all(), frame.inlet_plane_slope.all().begin(),
                         [&](double above, double below) { return (above - below) / (2 * step); });
}

// Conduction cannot cross the inlet plane, so a slow gas that is heated or cooled changes its density abruptly there.
// The viscous stress of that jump grows without limit as the first cell gets shorter, and the cell's pressure with it.
// Only the pressure minus that stress acts on the inflow.
EndEquation InletCondition::expansion_stress(const Frame& frame) const {
  EndEquation stress;
  if (!scales_.subtracts_inlet_stress) return stress;
  const Mesh& mesh = frame.mesh;
  stress.add(extrapolate(mesh, 1, 0), cell_stress(frame, 1, mesh.core()));
  stress.add(extrapolate(mesh, 0, 1), cell_stress(frame, 2, mesh.core()));
  return stress;
}

EndEquation InletCondition::equation(const Frame& frame) const {
  const Mesh& mesh = frame.mesh;
  const Field& q = frame.state;
  const int core = mesh.core();
  const double extrapolated = extrapolate(mesh, q(1, pressure, core), q(2, pressure, core));
  const double unit = 1 / scales_.pressure_drop;
  EndEquation equation{unit * (core_pressure(state_) - extrapolated),
                       {{index_of_inlet(q), unit * core_pressure_slope_},
                        {index_of(q, 1, pressure, core), -unit * extrapolate(mesh, 1, 0)},
                        {index_of(q, 2, pressure, core), -unit * extrapolate(mesh, 0, 1)}}};
  equation.add(unit, expansion_stress(frame));
  return equation;
}

ExitState OutletCondition::state(const Frame& frame) const {
  const Mesh& mesh = frame.mesh;
  const int i = mesh.exit();
  ExitState exit;
  double mass_flux = 0;
  for (int j = 1; j <= mesh.nr(i); ++j) {
    const double share = area_share(mesh, i, j);
    const double u = frame.state(i, axial_velocity, j);
    exit.pressure += share * frame.state(i, pressure, j);
    exit.velocity += share * u;
    mass_flux += share * u * frame.property(i, Property::density, j);
    exit.bulk_temperature += share * u * frame.property(i, Property::density, j) * frame.state(i, temperature, j);
  }
  const bool flows = mass_flux > 0 && !model_.problem().inlet.is_closed();
  exit.bulk_temperature = flows ? exit.bulk_temperature / mass_flux : frame.state(i, temperature, mesh.core());
  exit.mach =
      exit.velocity / (choking_mach_ * model_.fluid().at_excess(exit.pressure, exit.bulk_temperature).sound_speed);
  if (!model_.problem().fluid->is_gas()) return exit;
  if (mesh.has_jet() || scales_.supersonic_outlet) {
    exit.choked = scales_.supersonic_outlet || has_supersonic_jet(frame);
    return exit;
  }

  const double absolute = exit.pressure + model_.datum().pressure;
  double last = model_.datum().pressure;
  for (int j = 1; j <= mesh.nr(mesh.outlet()); ++j)
    last += area_share(mesh, i - 1, j) * frame.state(i - 1, pressure, j);
  const double above_trend = absolute - exit_expansion(mesh) * last;
  // A free-molecular flow does not expand to a supersonic stream.
  const bool may_expand = model_.problem().geometry.varies() && frame.constants.is_continuum();
  const bool supersonic = may_expand && above_trend / absolute > 1 - exit.mach;
  exit.choked = (supersonic ? above_trend / absolute : 1 - exit.mach) < exit.pressure / absolute;
  if (exit.choked && supersonic) exit.above_trend = above_trend;
  return exit;
}

bool OutletCondition::has_supersonic_jet(const Frame& frame) const {
  const Field& q = frame.state;
  const int j = frame.mesh.core();
  for (int i = frame.mesh.exit(); i < frame.mesh.outlet(); ++i) {
    if (q(i, axial_velocity, j) > model_.fluid().at_excess(q(i, pressure, j), q(i, temperature, j)).sound_speed)
      return true;
  }
  return false;
}

EndEquation OutletCondition::equation(const Frame& frame) const {
  // With an outlet reservoir, the outlet unknown is the reservoir's prescribed pressure. At a supersonic outlet the
  // pressure comes from inside, and the unknown is zero.
  if (frame.mesh.has_jet() || scales_.supersonic_outlet) {
    const double unit = 1 / scales_.pressure_drop;
    return {unit * (frame.state.outlet() - frame.constants.reservoir_pressure),
            {{index_of_inlet(frame.state) + 1, unit}}};
  }
  const ExitState exit = state(frame);
  if (exit.above_trend) return supersonic_equation(frame, exit, *exit.above_trend);
  if (exit.choked) return sonic_equation(frame, exit);
  const Mesh& mesh = frame.mesh;
  const double unit = 1 / scales_.pressure_drop;
  EndEquation equation{unit * exit.pressure, {}};
  for (int j = 1; j <= mesh.nr(mesh.outlet()); ++j) {
    equation.terms.push_back(
        {index_of(frame.state, mesh.outlet(), pressure, j), unit * area_share(mesh, mesh.outlet(), j)});
  }
  return equation;
}

EndEquation OutletCondition::supersonic_equation(const Frame& frame, const ExitState& exit, double above_trend) const {
  const Mesh& mesh = frame.mesh;
  const double unit = 1 / (exit.pressure + model_.datum().pressure);
  const double expansion = exit_expansion(mesh);
  EndEquation equation{unit * above_trend, {}};
  for (int j = 1; j <= mesh.nr(mesh.outlet()); ++j) {
    const auto add = [&](int i, double weight) {
      equation.terms.push_back({index_of(frame.state, i, pressure, j), unit * area_share(mesh, i, j) * weight});
    };
    add(mesh.outlet(), 1 - unit * above_trend);
    add(mesh.nx(), -expansion);
  }
  return equation;
}

// In the form 1/Ma - 1, which is nearly linear in the exit pressure.
EndEquation OutletCondition::sonic_equation(const Frame& frame, const ExitState& exit) const {
  const Mesh& mesh = frame.mesh;
  const Field& q = frame.state;
  const int i = mesh.outlet();
  const auto log_sound_speed = [&](double dp, double dT) {
    return std::log(model_.fluid().at_excess(exit.pressure + dp, exit.bulk_temperature + dT).sound_speed);
  };
  const double dp = 1e-5 * (exit.pressure + model_.datum().pressure);
  const double dT = 1e-5 * model_.datum().temperature;
  const double by_mean_pressure = (log_sound_speed(dp, 0) - log_sound_speed(-dp, 0)) / (2 * dp * exit.mach);
  const double by_bulk_temperature = (log_sound_speed(0, dT) - log_sound_speed(0, -dT)) / (2 * dT * exit.mach);
  const double by_mean_velocity = -1 / (exit.velocity * exit.mach);

  const auto share = [&](int j) { return area_share(mesh, i, j); };
  double mass_flux = 0;
  for (int j = 1; j <= mesh.nr(mesh.outlet()); ++j)
    mass_flux += share(j) * q(i, axial_velocity, j) * frame.property(i, Property::density, j);

  EndEquation equation{1 / exit.mach - 1, {}};
  for (int j = 1; j <= mesh.nr(mesh.outlet()); ++j) {
    const double u = q(i, axial_velocity, j);
    const double rho = frame.property(i, Property::density, j);
    const double by_ring_flux = by_bulk_temperature * (q(i, temperature, j) - exit.bulk_temperature) / mass_flux;
    const auto density_by = [&](Variable variable) {
      return frame.property_derivatives(i, derivative_row(Property::density, variable), j);
    };
    const auto add = [&](Variable variable, double slope) {
      equation.terms.push_back({index_of(q, i, variable, j), share(j) * slope});
    };
    add(axial_velocity, by_mean_velocity + by_ring_flux * rho);
    add(pressure, by_mean_pressure + by_ring_flux * u * density_by(pressure));
    add(temperature, by_bulk_temperature * rho * u / mass_flux + by_ring_flux * u * density_by(temperature));
  }
  return equation;
}

}  // namespace microtube
