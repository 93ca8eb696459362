#include "solver/assembly/residual_norm.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

/// The factors that make residuals relative. Boundary rows that only equate two values are taken relative to the
/// variable's own scale.
class ResidualWeights {
 public:
  explicit ResidualWeights(const Equations& equations) : frame_(equations.frame()) {
    const Mesh& mesh = equations.mesh();
    const Scales& scales = equations.scales();
    const int core = mesh.core();
    const double mass_flow = scales.mass_flux * mesh.flow_area(mesh.inlet());
    const double length = mesh.grid().x.back();
    const double cp = frame_.cp(0, core);
    const double pumping_power = scales.pressure_drop * scales.velocity * mesh.flow_area(mesh.inlet());

    // The energy scale includes a small part of the conductance. Where conduction far exceeds convection, its round-off
    // error alone would otherwise exceed the tolerance.
    const int first = mesh.is_stepped() ? mesh.inlet() + 1 : 0;
    const auto metric = [&](RingMetric name, int j) { return mesh.ring(name, first)[j]; };
    double conductance = 0;
    for (int j = 0; j < mesh.outer_surface(); ++j) {
      const double conductivity =
          j < mesh.bore(first) ? frame_.property(0, Property::conductivity, core) : frame_.constants.solid_conductivity;
      conductance += conductivity * (length * metric(RingMetric::face_radius, j) * metric(RingMetric::per_gap, j) +
                                     metric(RingMetric::area, j) * mesh.nx() * mesh.station(mesh.inlet() + 1).per_dx);
    }
    balance_ = {1 / (scales.pressure_drop * mesh.flow_area(mesh.inlet())),
                1 / (scales.pressure_drop * length * mesh.grid().r.back() * mesh.nr()), 1 / mass_flow,
                1 / ((mass_flow * cp + 1e-6 * conductance) * scales.temperature)};
    const double energy = scales.velocity * scales.velocity;
    const double per_row = 1.0 / mesh.columns();
    identity_ = {per_row / scales.velocity, per_row / scales.velocity, per_row / scales.pressure_drop,
                 per_row / scales.temperature};
    for_closure_variables(equations.closure(), [&](int index, const ClosureVariable& variable) {
      const bool blends = variable.kind == VariableKind::blending;
      balance_[index] = blends ? scales.velocity * balance_[axial_velocity] : 1 / pumping_power;
      identity_[index] = blends ? per_row : per_row / energy;
    });
  }

  /// The residual of ψ is multiplied by k/ψ, which gives it the units of the k equation.
  double operator()(int i, int equation, int j) const {
    const Mesh& mesh = frame_.mesh;
    const bool on_plane = i == 0 || i == mesh.outlet();
    const int nr = mesh.nr(i);
    const bool in_fluid = j >= 1 && j <= nr;
    const bool is_given = on_plane || (equation >= turbulent_energy && mesh.in_mouth(i));
    const bool balances = in_fluid || (equation == temperature && balances_heat(i, j));
    double weight = !is_given && balances ? balance_[equation] : identity_[equation];
    if ((equation == radial_velocity || equation == shear_stress) && j == nr && i <= mesh.exit())
      weight = identity_[equation];
    if (on_plane && equation == temperature && i > 0 && in_fluid) weight /= frame_.cp(i, j);
    if (equation == turbulent_scale) {
      const int ring = std::clamp(j, 1, nr);
      weight *= frame_.state(i, turbulent_energy, ring) / frame_.state(i, turbulent_scale, ring);
    }
    return weight;
  }

  double weighted_sum(int i, int equation, const double* residual) const {
    const Mesh& mesh = frame_.mesh;
    // Rings 1 to nr - 1 have the same weight, except in the ψ equation and on the outlet plane.
    const int shared_end = equation == turbulent_scale || i == mesh.outlet() ? 1 : mesh.nr(i);
    double shared = 0;
#pragma omp simd reduction(+ : shared)
    for (int j = 1; j < shared_end; ++j) shared += std::abs(residual[j]);
    double sum = (*this)(i, equation, 0) * std::abs(residual[0]) + (*this)(i, equation, 1) * shared;
    for (int j = shared_end; j < mesh.rings(); ++j) sum += (*this)(i, equation, j) * std::abs(residual[j]);
    return sum;
  }

 private:
  /// Whether the energy equation of a ring outside the fluid is a heat balance, and not just an equality of two values.
  bool balances_heat(int i, int j) const {
    const Mesh& mesh = frame_.mesh;
    if (j == 0) return mesh.has_rod() && !mesh.is_plane(i);
    if (!mesh.is_plane(i)) return (j == mesh.bore(i) && !mesh.in_jet(i)) || mesh.is_walled(i);
    return j < (mesh.is_walled(i) ? mesh.outer_surface() : mesh.rim(i));
  }

  const Frame& frame_;
  std::array<double, most_variables> balance_{}, identity_{};
};

}  // namespace

double ResidualNorm::largest() const {
  double result = ends;
  for (const double part : of_equation) result = std::isnan(part) || part > result ? part : result;
  return result;
}

ResidualNorm measure_residual(const Equations& equations, const Field& residual) {
  const ResidualWeights weights(equations);
  std::vector<ResidualNorm> of_column(residual.columns());
  for_columns(residual, [&](int i, int /*thread*/) {
    for (int e = 0; e < residual.rows(); ++e)
      of_column[i].of_equation[e] = weights.weighted_sum(i, e, residual.row(i, e));
  });
  ResidualNorm norm{.ends = std::abs(residual.inlet()) + std::abs(residual.outlet())};
  for (const ResidualNorm& column : of_column) {
    for (int e = 0; e < residual.rows(); ++e) norm.of_equation[e] += column.of_equation[e];
  }
  return norm;
}

std::string locate_worst_residual(const Equations& equations, const Field& residual) {
  std::vector<std::string_view> names{"u (axial momentum)", "v (radial momentum)", "p (continuity)", "T (energy)"};
  for (const ClosureVariable& variable : equations.closure().variables) names.push_back(variable.description);
  const auto size = [](double x) { return std::isnan(x) ? std::numeric_limits<double>::infinity() : std::abs(x); };
  const ResidualNorm norm = measure_residual(equations, residual);
  const int equation =
      static_cast<int>(std::ranges::max_element(norm.of_equation, {}, size) - norm.of_equation.begin());
  const Mesh& mesh = equations.mesh();
  if (size(norm.ends) > size(norm.of_equation[equation])) {
    return size(residual.inlet()) > size(residual.outlet())
               ? "p at the inlet, x = 0 m"
               : fmt::format("p at the outlet, x = {:.4g} m", mesh.grid().x.back());
  }

  const ResidualWeights weights(equations);
  struct {
    double size = -1;
    int i = 0, j = 0;
  } worst;
  for (int i = 0; i < mesh.columns(); ++i) {
    for (int j = 0; j < mesh.rings(); ++j) {
      if (const double here = size(weights(i, equation, j) * residual(i, equation, j)); here > worst.size)
        worst = {here, i, j};
    }
  }
  return fmt::format("{} at x = {:.4g} m, r = {:.4g} m (cell {}, {})", names[equation], mesh.station(worst.i).x,
                     mesh.ring(RingMetric::radius, worst.i)[worst.j], worst.i, worst.j);
}

}  // namespace microtube
