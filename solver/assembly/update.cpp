#include "solver/assembly/update.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace microtube {
namespace {

double typical_speed(const Equations& equations, int i) {
  const Mesh& mesh = equations.mesh();
  const double usual = equations.scales().velocity * (mesh.is_stepped() ? mesh.station(i).speed_ratio : 1);
  return std::max(usual, std::abs(equations.state()(i, axial_velocity, mesh.core())));
}

/// The case's pressure drop, unless the gas has expanded to far less than that.
double typical_pressure(const Equations& equations, int i) {
  const double absolute = equations.model().datum().pressure + equations.state()(i, pressure, equations.mesh().core());
  return std::min(equations.scales().pressure_drop,
                  equations.model().problem().fluid->is_gas() ? 10 * absolute : HUGE_VAL);
}

/// The density divided by the local time scale, for the pseudo-time term near a step or in a jet. That scale is the
/// time that the jet takes to travel from the step. The result is zero if there is no step or jet.
double jet_flushing(const Equations& equations, int i) {
  const Station& here = equations.mesh().station(i);
  const Mesh& mesh = equations.mesh();
  const double gap = mesh.gap(std::clamp(i, mesh.inlet(), mesh.exit()));
  const double distance =
      std::min(here.step_distance, here.jet_narrowing > 1.01 && !mesh.in_jet(i) ? 10 * gap : HUGE_VAL);
  return equations.scales().mass_flux * here.speed_ratio / (distance + 4 * gap);
}

/// About a thousandth of the k of turbulent pipe flow.
double negligible_k(const Equations& equations, int i) { return 1e-5 * std::pow(typical_speed(equations, i), 2); }

/// The increase of k that one step may always make, so that k can recover from nearly zero.
double leap_of_k(const Equations& equations, int i) { return 0.01 * negligible_k(equations, i); }

}  // namespace

void write_change_scales(const Equations& equations, int i, double* scales) {
  const Mesh& mesh = equations.mesh();
  const int rings = mesh.rings();
  std::fill_n(scales + axial_velocity * rings, 2 * rings, typical_speed(equations, i));
  std::fill_n(scales + pressure * rings, rings, typical_pressure(equations, i));
  std::fill_n(scales + temperature * rings, rings, equations.scales().temperature);
  if (!equations.turbulent()) return;

  const double* k = equations.state().row(i, turbulent_energy);
  const double negligible = negligible_k(equations, i);
  const int nr = mesh.nr(i);
  for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
    const double* q = equations.state().row(i, index);
    const auto fill = [&](auto scale) {
      for (int j = 0; j < rings; ++j) scales[index * rings + j] = scale(std::clamp(j, 1, nr), j);
    };
    switch (variable.kind) {
      case VariableKind::energy:
        return fill([&](int ring, int /*j*/) { return q[ring] + negligible; });
      case VariableKind::scale:
        return fill([&](int ring, int j) { return std::max(q[ring], q[j]) * (1 + negligible / k[ring]); });
      case VariableKind::shear:
        return fill([&](int ring, int /*j*/) { return 0.5 * k[ring] + negligible; });
      case VariableKind::blending:
        return fill([](int /*ring*/, int /*j*/) { return 1.0; });
    }
  });
}

ColumnChange measure_change(const double* correction, const double* scales, std::ptrdiff_t size) {
  double peak = 0;
  double sum = 0;
  double squares = 0;
#pragma omp simd reduction(max : peak) reduction(+ : sum, squares)
  for (std::ptrdiff_t n = 0; n < size; ++n) {
    const double change = std::abs(correction[n]) / scales[n];
    const double capped = change < 2 ? change : 2;
    peak = peak > change ? peak : change;
    sum += change;
    squares += capped * capped;
  }
  return {std::isfinite(sum) ? peak : sum, squares};
}

void write_pseudo_time_diagonal(const Equations& equations, int i, double courant, double* diagonal) {
  const Mesh& mesh = equations.mesh();
  const Frame& frame = equations.frame();
  const int rings = mesh.rings();
  const int nr = mesh.nr(i);
  const double* area = mesh.ring(RingMetric::area, i);
  const double length = mesh.station(i).dx / courant;
  std::fill_n(diagonal, frame.state.column_size(), 0.0);

  const double by_jet = jet_flushing(equations, i);
  const double flushing =
      std::max(mesh.in_jet(i) ? 0 : equations.scales().mass_flux / mesh.tube_length(), by_jet) * length;
#pragma omp simd
  for (int j = 1; j <= nr; ++j) {
    diagonal[axial_velocity * rings + j] = diagonal[radial_velocity * rings + j] = flushing * area[j];
    diagonal[temperature * rings + j] = flushing * area[j] * frame.cp(i, j);
  }
  if (!equations.turbulent() || mesh.in_mouth(i)) return;

  const double* y = mesh.ring(RingMetric::wall_distance, i);
#pragma omp simd
  for (int j = 1; j <= nr; ++j) {
    const double mass_flux = frame.property(i, Property::density, j) * std::abs(frame.state(i, axial_velocity, j));
    diagonal[turbulent_energy * rings + j] = mass_flux / y[j] * length * area[j];
  }
  // In separated flow the shear layer is far from any wall and u may vanish, so y/|u| is too long a time scale. The
  // shear rate and the turbulent velocity scale shorten it.
  const double* u = frame.state.row(i, axial_velocity);
  const double* per_width = mesh.ring(RingMetric::per_width, i);
  for (int j = 1; by_jet > 0 && j <= nr; ++j) {
    const double stirring =
        std::sqrt(frame.state(i, turbulent_energy, j)) + std::abs(frame.state(i, radial_velocity, j));
    const double rate = std::abs(u[j + 1] - u[j - 1]) * per_width[j] / 2 + stirring / y[j];
    diagonal[turbulent_energy * rings + j] += frame.property(i, Property::density, j) * rate * length * area[j];
  }
  for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
    if (index == turbulent_energy || variable.kind == VariableKind::blending) return;
    std::copy_n(diagonal + turbulent_energy * rings, variable.kind == VariableKind::shear ? nr : rings,
                diagonal + index * rings);
  });
}

void add_gas_damping(const Equations& equations, int i, const double* residual, double* diagonal) {
  const int rings = equations.mesh().rings();
  const int nr = equations.mesh().nr(i);
  const Frame& frame = equations.frame();
  const double* rho = frame.properties.row(i, static_cast<int>(Property::density));
  const double* rho_p = frame.property_derivatives.row(i, derivative_row(Property::density, pressure));
#pragma omp simd
  for (int j = 1; j <= nr; ++j)
    diagonal[pressure * rings + j] = diagonal[axial_velocity * rings + j] * rho_p[j] / rho[j];
  if (!equations.mesh().is_stepped()) return;

  const double* T = frame.state.row(i, temperature);
  const double datum = equations.model().datum().temperature;
  for (int j = 1, n = temperature * rings + 1; j <= nr; ++j, ++n)
    diagonal[n] += NewtonOptions::temperature_damping * std::abs(residual[n]) / (datum + T[j]);
}

void add_turbulence_damping(const Equations& equations, int i, const double* residual, const NewtonOptions& options,
                            bool may_separate, double* diagonal) {
  const int rings = equations.mesh().rings();
  const int nr = equations.mesh().nr(i);
  const Frame& frame = equations.frame();
  const double* k = frame.state.row(i, turbulent_energy);
  const double* mu = frame.properties.row(i, static_cast<int>(Property::viscosity));
  const double* mu_t = frame.properties.row(i, static_cast<int>(Property::eddy_viscosity));
  const double* touches_wall = equations.mesh().ring(RingMetric::touches_wall, i);
  const double leap = leap_of_k(equations, i);
  const double scale_relief = may_separate ? 1 - options.damping_share_of_free_scale : 0;
  const auto for_transported = [&](auto visit) {
    for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
      if (!variable.is_positive()) return;
      const bool is_scale = variable.kind == VariableKind::scale;
      const double has_rule = is_scale && equations.closure().fixes_first_cell ? 1 : 0;
      const double relief = is_scale ? scale_relief : 0;
#pragma omp simd
      for (int j = 1; j <= nr; ++j) visit(index * rings + j, j, 1 - has_rule * touches_wall[j], relief);
    });
  };
  std::vector<double> rates(rings);
  for_transported([&, q = frame.state.column(i)](int n, int j, double is_transported, double relief) {
    const double is_free = mu_t[j] / (mu_t[j] + NewtonOptions::viscosity_ratio_of_free_turbulence * mu[j]);
    const double sink = options.sink_damping * residual[n];
    const double source = -(1 - relief * is_free) * options.source_damping * residual[n] * k[j] / (k[j] + leap);
    const double rate = is_transported * (sink > source ? sink : source) / q[n];
    rates[j] = rates[j] > rate ? rates[j] : rate;
  });
  for_transported([&](int n, int j, double is_transported, double /*relief*/) {
    diagonal[n] = is_transported * (diagonal[n] + rates[j]);
  });
}

void add_velocity_damping(const Equations& equations, int i, const Field& last_update, double* diagonal) {
  const Mesh& mesh = equations.mesh();
  const Frame& frame = equations.frame();
  const int rings = mesh.rings();
  for (int j = 1; j <= mesh.nr(i); ++j) {
    double change = 0;
    for (const int column : {i - 1, i, i + 1}) {
      const double* u = last_update.row(column, axial_velocity) + j;
      change = std::max({change, std::abs(u[-1]), std::abs(u[0]), std::abs(u[1])});
    }
    const double rate = NewtonOptions::velocity_damping * frame.property(i, Property::density, j) * change *
                        mesh.ring(RingMetric::area, i)[j];
    diagonal[axial_velocity * rings + j] += rate;
    diagonal[radial_velocity * rings + j] += rate;
    diagonal[temperature * rings + j] += rate * frame.cp(i, j);
  }
}

UpdateOverlap measure_overlap(const double* correction, const double* last_update, const double* scales,
                              std::ptrdiff_t size) {
  double product = 0;
  double last_squared = 0;
#pragma omp simd reduction(+ : product, last_squared)
  for (std::ptrdiff_t n = 0; n < size; ++n) {
    const double before = std::clamp(last_update[n] / scales[n], -1.0, 1.0);
    product += before * std::clamp(correction[n] / scales[n], -1.0, 1.0);
    last_squared += before * before;
  }
  return {product, last_squared};
}

void limit_each_cell(const Equations& equations, int i, double* correction) {
  const Field& q = equations.state();
  const int rings = q.rings();
  const ThermodynamicState& datum = equations.model().datum();
  const auto limit = [&](Variable variable, int j, double absolute) {
    double& fall = correction[variable * rings + j];
    fall = std::clamp(fall, -NewtonOptions::largest_rise * absolute, NewtonOptions::largest_fall * absolute);
  };
  const double fastest = NewtonOptions::largest_velocity_change * typical_speed(equations, i);
  for (int j = 0; j < rings; ++j) {
    for (const Variable variable : {axial_velocity, radial_velocity})
      correction[variable * rings + j] = std::clamp(correction[variable * rings + j], -fastest, fastest);
    limit(temperature, j, datum.temperature + q(i, temperature, j));
    if (equations.model().problem().fluid->is_gas()) limit(pressure, j, datum.pressure + q(i, pressure, j));
  }
}

void raise_collapsed_turbulence(Equations& equations, int i, const Field& residual, const Field& update) {
  const Mesh& mesh = equations.mesh();
  Field& q = equations.state();
  for (int j = 1; j <= mesh.nr(i); ++j) {
    // The net source is positive, but the update has halved the value.
    const auto has_collapsed = [&](Variable v) { return residual(i, v, j) < 0 && update(i, v, j) > q(i, v, j); };
    const bool lacks_k = has_collapsed(turbulent_energy);
    const bool lacks_scale = has_collapsed(turbulent_scale);
    if (!lacks_k && !lacks_scale) continue;
    for (const std::pair<int, int>& beside : {std::pair{i - 1, j}, {i + 1, j}, {i, j - 1}, {i, j + 1}}) {
      if (beside.second < 1 || beside.second > mesh.nr(beside.first)) continue;
      const auto raise = [&](Variable v, double share) {
        const double least = share * q(beside.first, v, beside.second);
        return std::exchange(q(i, v, j), std::max(q(i, v, j), least)) <= least;
      };
      if (lacks_scale) raise(turbulent_scale, NewtonOptions::scale_share_of_neighbours);
      if (lacks_k && raise(turbulent_energy, NewtonOptions::k_share_of_neighbours))
        raise(turbulent_scale, NewtonOptions::k_share_of_neighbours);
    }
  }
}

double admissible_fraction(const Equations& equations, int i, const double* correction) {
  const Field& q = equations.state();
  const int rings = q.rings();
  const auto overshoot = [&](Variable variable, double datum) {
    const double* fall = correction + variable * rings;
    const double* excess = q.row(i, variable);
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (int j = 0; j < rings; ++j)
      largest = std::max(largest,
                         std::max(fall[j] * (1 / NewtonOptions::largest_fall), -fall[j] / NewtonOptions::largest_rise) /
                             (datum + excess[j]));
    return largest;
  };
  double fastest = 0;
#pragma omp simd reduction(max : fastest)
  for (int j = 0; j < rings; ++j) fastest = std::max(fastest, std::abs(correction[axial_velocity * rings + j]));
  const ThermodynamicState& datum = equations.model().datum();
  const bool compressible = equations.model().problem().fluid->is_gas();
  return 1 /
         std::max({1.0, fastest / (NewtonOptions::largest_velocity_change * typical_speed(equations, i)),
                   overshoot(temperature, datum.temperature), compressible ? overshoot(pressure, datum.pressure) : 0});
}

void apply_correction(Equations& equations, int i, const double* correction, double fraction) {
  constexpr double largest_factor = NewtonOptions::largest_turbulence_factor;
  const int rings = equations.mesh().rings();
  const int nr = equations.mesh().nr(i);
  double* q = equations.state().column(i);
#pragma omp simd
  for (int n = 0; n < laminar_variables * rings; ++n) q[n] -= fraction * correction[n];
  for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
    const double leap = variable.kind == VariableKind::energy ? leap_of_k(equations, i) : 0;
    for (int j = 0, n = index * rings; j < rings; ++j, ++n) {
      const double moved = q[n] - fraction * correction[n];
      const bool in_fluid = j >= 1 && j <= nr;
      q[n] = !variable.is_positive() ? moved
             : in_fluid              ? std::clamp(moved, (1 / largest_factor) * q[n], largest_factor * q[n] + leap)
                                     : std::max(moved, 1e-3 * q[n]);
    }
  });
}

}  // namespace microtube
