#include "solver/start/algebraic_jet.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "solver/estimate/expanded_jet.hpp"

namespace microtube {
namespace {

/// The column on whose east face the jet begins: the exit, unless an over-expanded flow leaves the wall sooner. That
/// happens where its pressure is about half the reservoir's.
int find_source(const Equations& equations, const Estimate& estimate) {
  constexpr double separation_ratio = 0.6;
  const Mesh& mesh = equations.mesh();
  const PhysicalConstants& constants = equations.frame().constants;
  const double ambient = constants.datum_pressure + constants.reservoir_pressure;
  for (int i = mesh.inlet() + 1; estimate.choking && i < mesh.exit() - 1; ++i) {
    const double x = mesh.grid().x[i];
    const bool is_overexpanded = constants.datum_pressure + estimate.pressure.at(x) < separation_ratio * ambient;
    if (x > estimate.choking->x && is_overexpanded) return i;
  }
  return mesh.exit();
}

/// The share of the east face of column i that the flow fills. It is below 1 if the jet of an earlier expansion has not
/// yet spread, which shows in a momentum flux above that of Poiseuille's profile.
double filled_share(const Equations& equations, int i) {
  constexpr double momentum_coefficient_of_poiseuille = 4.0 / 3;
  const double* u = equations.state().row(i, axial_velocity);
  const double* area = equations.mesh().east_ring(RingMetric::area, i);
  double face_area = 0;
  double volume_flow = 0;
  double momentum = 0;
  for (int j = 1; j <= equations.mesh().nr(i); ++j) {
    face_area += area[j];
    volume_flow += u[j] * area[j];
    momentum += u[j] * u[j] * area[j];
  }
  return std::min(momentum_coefficient_of_poiseuille * volume_flow * volume_flow / (momentum * face_area), 1.0);
}

Stream narrowed(Stream stream, double share) {
  stream.area *= share;
  stream.velocity /= share;
  return stream;
}

class AlgebraicJet {
 public:
  AlgebraicJet(Equations& equations, const Estimate& estimate)
      : equations_(equations),
        mesh_(equations.mesh()),
        q_(equations.state()),
        ambient_(equations.frame().constants.reservoir_pressure),
        source_(find_source(equations, estimate)),
        start_(narrowed(stream_at(equations.model(), estimate, mesh_.grid().x[source_]),
                        filled_share(equations, source_))),
        jet_(expanded_to(equations.model(), start_, ambient_)),
        rod_(mesh_.grid().r.front()),
        radius_(outer_radius(jet_)),
        reynolds_(2 * (radius_ - rod_) * jet_.fluid.density * jet_.velocity / jet_.fluid.viscosity),
        flows_(mesh_.rings()) {
    for (int j = 1; j <= mesh_.nr(source_); ++j)
      flows_[j] = start_.fluid.density * q_(source_, axial_velocity, j) * mesh_.east_ring(RingMetric::area, source_)[j];
  }

  void write() {
    draw_columns(source_, mesh_.exit() - 1);
    draw_exit();
    draw_columns(mesh_.exit(), mesh_.nx());
    std::copy_n(q_.column(mesh_.nx()), q_.column_size(), q_.column(mesh_.outlet()));
    q_.outlet() = ambient_;
  }

 private:
  /// The jet's velocity profile on a column's east face.
  struct Profile {
    double nearness = 0;  ///< The weight of the flow at the jet's origin, which decays with the distance.
    double layer = 0;     ///< The shear layer's half-width.
    double speed = 0;
    std::vector<double> shape{};
  };

  double outer_radius(const Stream& stream) const { return std::sqrt(stream.area / std::numbers::pi + rod_ * rod_); }

  /// Sets the columns after `first`, up to and including `last`.
  void draw_columns(int first, int last) {
    const std::vector<double> entering = flows_;
    for (int i = first + 1; i <= last; ++i) {
      const Profile profile = profile_at(i);
      draw_mean_flow(i, profile, entering, std::exp((mesh_.grid().x[first] - mesh_.grid().x[i]) / (radius_ - rod_)));
      if (equations_.turbulent()) draw_turbulence(i, profile);
    }
  }

  void draw_exit() {
    const int i = mesh_.exit();
    for (int variable = 0; source_ < i && variable < q_.rows(); ++variable) {
      if (variable != radial_velocity) std::copy_n(q_.row(i - 1, variable), mesh_.bore(i), q_.row(i, variable));
    }
    for (int j = mesh_.bore(i); j <= mesh_.rim(i); ++j) {
      q_(i, pressure, j) = ambient_;
      q_(i, temperature, j) = 0;
    }
  }

  /// A turbulent jet spreads by a tenth of the distance, and a laminar one as Schlichting's does.
  Profile profile_at(int i) const {
    const double distance = mesh_.grid().x[i] - mesh_.grid().x[source_];
    const double width = radius_ - rod_;
    const double laminar =
        std::min(3 * std::sqrt(distance * width / reynolds_) + 11 * distance / reynolds_, 0.7 * distance);
    Profile profile{.nearness = std::exp(-distance / width),
                    .layer = 0.02 * width + std::max(equations_.turbulent() ? 0.1 * distance : 0, laminar),
                    .shape = std::vector<double>(mesh_.rings())};
    const double edge = std::lerp(radius_, outer_radius(start_), profile.nearness);
    double momentum_area = 0;
    for (int j = 1; j <= mesh_.nr(i); ++j) {
      profile.shape[j] = (1 - std::tanh((mesh_.east_ring(RingMetric::radius, i)[j] - edge) / profile.layer)) / 2;
      momentum_area += 2 * std::numbers::pi * std::pow(profile.shape[j], 2) * mesh_.east_ring(RingMetric::area, i)[j];
    }
    profile.speed = std::lerp(jet_.velocity * std::min(std::sqrt(jet_.area / momentum_area), 1.0), start_.velocity,
                              profile.nearness);
    return profile;
  }

  /// The mass flow of each ring is blended with `entering`, by the weight `memory`. Inside a nozzle, the fluid that the
  /// jet entrains is supplied by reverse flow beside it.
  void draw_mean_flow(int i, const Profile& profile, const std::vector<double>& entering, double memory) {
    const double cp = start_.fluid.cp;
    const double total_temperature = start_.temperature + start_.velocity * start_.velocity / (2 * cp);
    const double* area = mesh_.east_ring(RingMetric::area, i);
    const int nr = mesh_.nr(i);
    const std::vector<double> before = flows_;
    std::vector<double> density(mesh_.rings());
    for (int j = 1; j <= nr; ++j) {
      const double u = profile.speed * profile.shape[j];
      const double p = q_(i, pressure, j) = std::lerp(ambient_, start_.pressure, profile.nearness * profile.shape[j]);
      const double T = q_(i, temperature, j) = total_temperature * profile.shape[j] - u * u / (2 * cp);
      density[j] = equations_.model().fluid().at_excess(p, T).density;
      flows_[j] = std::lerp(density[j] * u * area[j], entering[j], memory);
    }
    const double drawn_in = std::reduce(flows_.begin(), flows_.end()) - std::reduce(before.begin(), before.end());
    double outward = 0;
    for (int j = 1; j <= nr; ++j) {
      if (mesh_.in_tube(i)) flows_[j] -= drawn_in * area[j] / mesh_.flow_area(i);
      outward += before[j] - flows_[j];
      q_(i, axial_velocity, j) = flows_[j] / (density[j] * area[j]);
      q_(i, radial_velocity, j) =
          j == nr && mesh_.in_tube(i)
              ? 0
              : outward / (density[j] * mesh_.station(i).dx * mesh_.ring(RingMetric::face_radius, i)[j]);
    }
    for (const Variable variable : {pressure, temperature}) q_(i, variable, 0) = q_(i, variable, 1);
    q_(i, axial_velocity, 0) = mesh_.has_rod() ? 0 : q_(i, axial_velocity, 1);
    q_(i, pressure, nr + 1) = q_(i, pressure, nr);
    q_(i, temperature, nr + 1) = 0;
  }

  void draw_turbulence(int i, const Profile& profile) {
    const double nu = jet_.fluid.viscosity / jet_.fluid.density;
    for (int j = 1; j <= mesh_.nr(i); ++j) {
      const double y = mesh_.ring(RingMetric::wall_distance, i)[j];
      const double shear = 4 * profile.shape[j] * (1 - profile.shape[j]);
      const double intensity = 0.025 * std::sqrt(shear) + 1e-3 * (mesh_.in_tube(i) ? 1 : profile.shape[j]) + 1e-5;
      const double free_k = intensity * profile.speed * profile.speed;
      const double k = free_k * std::pow(std::expm1(-y * std::sqrt(free_k) / (16 * nu)), 2);
      const double epsilon = 2 * nu * k / (y * y) + 0.16 * k * std::sqrt(k) / std::min(0.3 * profile.layer, 0.4 * y);
      q_(i, turbulent_energy, j) = k;
      q_(i, turbulent_scale, j) = equations_.closure().scale_from(k, epsilon);
    }
    for (const Variable variable : {turbulent_energy, turbulent_scale}) {
      q_(i, variable, 0) = variable == turbulent_scale || !mesh_.has_rod() ? q_(i, variable, 1) : 0;
      q_(i, variable, mesh_.bore(i)) =
          variable == turbulent_scale || mesh_.in_jet(i) ? q_(i, variable, mesh_.nr(i)) : 0;
    }
  }

  Equations& equations_;
  const Mesh& mesh_;
  Field& q_;
  double ambient_;
  int source_;  ///< The column on whose east face the jet begins.
  Stream start_, jet_;
  double rod_, radius_, reynolds_;
  std::vector<double> flows_;  ///< Each ring's mass flow through the last face that was set.
};

}  // namespace

void set_algebraic_jet(Equations& equations, const Estimate& estimate) { AlgebraicJet(equations, estimate).write(); }

}  // namespace microtube
