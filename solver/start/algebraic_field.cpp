#include "solver/start/algebraic_field.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "solver/estimate/duct_laws.hpp"
#include "solver/start/algebraic_jet.hpp"

namespace microtube {
namespace {

std::vector<double> normalised(std::vector<double> shares) {
  const double sum = std::reduce(shares.begin(), shares.end());
  for (double& share : shares) share /= sum;
  return shares;
}

class AlgebraicField {
 public:
  AlgebraicField(Equations& equations, const Estimate& estimate)
      : equations_(equations),
        estimate_(estimate),
        mesh_(equations.mesh()),
        laws_(equations.model(), equations.closure()),
        q_(equations.state()),
        mass_flow_(estimate.scales.mass_flux * mesh_.flow_area(mesh_.inlet())),
        shares_(mesh_.columns()) {}

  void write() {
    const int exit = mesh_.exit();
    for (int i = 0; i <= exit; ++i) draw_state(i);
    for (int i = 1; i <= exit; ++i) let_down_gradually(i);
    for (int i = 0; i < exit; ++i) shares_[i] = developed_shares(i);
    for (int i = exit - 1; i > 0; --i) draw_into_next(i - 1);
    for (int i = 1; i <= exit; ++i) carry_on_from_last(i);
    for (int i = 0; i <= exit; ++i) draw_velocities(i);
    for (int i = 1; equations_.turbulent() && i <= exit; ++i) draw_turbulence(i);
  }

 private:
  struct Jet {
    int source = 0;        ///< The first column in which the bore widens.
    double travelled = 0;  ///< The distance from the source, divided by the reattachment length.
  };

  Properties fluid(int i) const {
    return equations_.model().fluid().at_excess(q_(i, pressure, 1), q_(i, temperature, 1));
  }
  double reynolds(int i) const {
    return mass_flow_ / mesh_.flow_area(i) * mesh_.hydraulic_diameter(i) * mesh_.station(i).jet_reynolds_ratio /
           fluid(i).viscosity;
  }
  bool is_turbulent(int i) const { return laws_.developed_friction(reynolds(i)) * reynolds(i) > 100; }
  double friction_velocity(int i) const {
    return mass_flow_ / (mesh_.flow_area(i) * fluid(i).density) * std::sqrt(laws_.developed_friction(reynolds(i)) / 8);
  }

  double slip_length(int i) const {
    const PhysicalConstants& constants = equations_.frame().constants;
    if (constants.slip.coefficient == 0) return 0;
    const double path =
        mean_free_path(fluid(i).viscosity, fluid(i).density, constants.datum_pressure + q_(i, pressure, 1));
    return constants.slip.length(path / constants.slip.knudsen_scale, mesh_.hydraulic_diameter(i));
  }

  /// A step's plane belongs to its narrower side.
  void draw_state(int i) {
    const double x = mesh_.station(i).x;
    const auto at = [&](const AxialProfile& profile) {
      return mesh_.east_nr(i) > mesh_.nr(i) ? profile.before(x) : profile.at(x);
    };
    std::fill_n(q_.row(i, temperature), mesh_.rings(),
                mesh_.is_walled(i) ? at(estimate_.temperature) : equations_.frame().idle_temperature(i));
    for (int j = 0; j <= mesh_.rim(i); ++j) {
      const double aside = std::max(mesh_.ring(RingMetric::radius, i)[j] - mesh_.bore_radius(mesh_.inlet()), 0.0);
      const double nearness = mesh_.in_mouth(i) ? std::pow(1 + std::hypot(x, aside) / mesh_.gap(mesh_.inlet()), -4) : 1;
      q_(i, pressure, j) = std::lerp(estimate_.stagnation_pressure, at(estimate_.pressure), nearness);
      q_(i, temperature, j) = nearness * at(estimate_.temperature);
    }
  }

  /// A gas that chokes at a step expands over about a diameter.
  void let_down_gradually(int i) {
    if (mesh_.station(i).jet_narrowing == 1 || mesh_.is_plane(i) || !equations_.model().problem().fluid->is_gas())
      return;
    const double kept = std::exp(-mesh_.station(i).dx * mesh_.station(i).jet_narrowing / mesh_.gap(i));
    const double surplus = std::max(q_(i - 1, pressure, 1) - q_(i, pressure, 1), 0.0) * kept;
    const double width = mesh_.gap(i) / mesh_.station(i).jet_narrowing;
    for (int j = 0; mesh_.is_stepped() && j <= mesh_.rim(i); ++j)
      q_(i, pressure, j) +=
          surplus * std::exp(-std::pow((mesh_.ring(RingMetric::radius, i)[j] - mesh_.grid().r.front()) / width, 8));
  }

  /// Each ring's fraction of the mass flow through the east face. The profile is Poiseuille's or Reichardt's, but
  /// uniform at the inlet.
  std::vector<double> developed_shares(int i) const {
    const int column = mesh_.east_nr(i) == mesh_.nr(i) ? i : i + 1;
    const double* r = mesh_.east_ring(RingMetric::radius, i);
    const double rod = mesh_.grid().r.front();
    const double bore = r[mesh_.east_nr(i) + 1];
    const double per_length = friction_velocity(column) * fluid(column).density / fluid(column).viscosity;
    const double slip = slip_length(column) * (bore - rod) * (mesh_.has_rod() ? 1 : 2);
    std::vector<double> shares(mesh_.rings());
    for (int j = 1; j <= mesh_.east_nr(i); ++j) {
      const double y_plus = std::min(bore - r[j], mesh_.has_rod() ? r[j] - rod : HUGE_VAL) * per_length;
      const double speed = i == 0 || (mesh_.in_mouth(i) && mesh_.east_nr(i) == mesh_.nr(0)) ? 1
                           : is_turbulent(column)
                               ? std::log1p(0.41 * y_plus) / 0.41 +
                                     7.8 * (1 - std::exp(-y_plus / 11) - y_plus / 11 * std::exp(-y_plus / 3))
                               : (bore - r[j]) * (r[j] + (mesh_.has_rod() ? -rod : bore)) + slip;
      shares[j] = speed * mesh_.east_ring(RingMetric::area, i)[j];
    }
    return normalised(std::move(shares));
  }

  void blend(int i, const std::vector<double>& other, double weight) {
    for (int j = 1; j < mesh_.rings(); ++j) shares_[i][j] = std::lerp(shares_[i][j], other[j], weight);
  }

  /// Ahead of a contraction, the flow converges on the opening within about one gap.
  void draw_into_next(int i) {
    if (mesh_.east_nr(i + 1) < mesh_.east_nr(i)) sink_ = i + 1;
    if (mesh_.east_nr(i + 1) > mesh_.east_nr(i)) sink_ = 0;
    if (sink_ == 0 || i == 0) return;
    const double distance = (mesh_.station(sink_).x - mesh_.grid().x[i]) / mesh_.gap(sink_);
    blend(i, shares_[sink_], 1 / (1 + 2 * distance * (1 + distance)));
  }

  double east_gap(int i) const { return mesh_.grid().bore[i] - mesh_.grid().r.front(); }
  bool widens(int i) const { return i > 0 && i < mesh_.exit() && east_gap(i) > east_gap(i - 1); }

  /// A jet starts at each step or cone that widens, and goes on for as long as the bore is wider than its source.
  void carry_on_from_last(int i) {
    if (widens(i) && (mesh_.is_plane(i) || !widens(i - 1))) jets_.push_back({.source = i});
    if (i == mesh_.exit() || mesh_.is_plane(i)) {
      shares_[i] = shares_[i - 1];
      return;
    }
    int widest = i;
    while (widens(widest + 1)) ++widest;
    std::erase_if(jets_, [&](const Jet& jet) { return east_gap(i) <= east_gap(jet.source - 1); });
    for (Jet& jet : jets_) spread(jet, i, east_gap(widest));
  }

  /// A jet spreads over about the reattachment length, which is proportional to the step height. For a cone, that
  /// height is measured to its end, which has the gap `full_gap`. In a gentle cone, the shear layer is wider than the
  /// space beside the jet, so the flow stays attached.
  void spread(Jet& jet, int i, double full_gap) {
    const int source = jet.source;
    const double gap = east_gap(source - 1);
    const double distance = mesh_.grid().x[i] - mesh_.grid().x[source - 1];
    const bool turbulent = is_turbulent(source);
    jet.travelled += mesh_.station(i).dx / ((full_gap - gap) * (turbulent ? 12 : 1 + 0.1 * reynolds(source)));
    const double layer = turbulent ? 0.1 * distance : 4 * std::sqrt(distance * gap / reynolds(source));
    const double radius = mesh_.grid().bore[source - 1] * std::sqrt(fluid(source).density / fluid(i).density);
    std::vector<double> shares = shares_[i];
    for (int j = 1; j <= mesh_.east_nr(i); ++j)
      shares[j] *= 1 - std::tanh((mesh_.east_ring(RingMetric::radius, i)[j] - radius) / (layer + 0.02 * gap));
    blend(i, normalised(std::move(shares)), std::exp(-jet.travelled * jet.travelled));
  }

  void draw_velocities(int i) {
    const double density = fluid(i).density;
    double outward = 0;
    for (int j = 1; j <= mesh_.east_nr(i); ++j)
      q_(i, axial_velocity, j) = mass_flow_ * shares_[i][j] / (density * mesh_.east_ring(RingMetric::area, i)[j]);
    const auto slipping = [&](int face) {
      const double over_gap = slip_length(i) * mesh_.east_ring(RingMetric::per_gap, i)[face];
      return over_gap / (1 + over_gap);
    };
    const int nr = mesh_.east_nr(i);
    q_(i, axial_velocity, 0) = (mesh_.has_rod() ? slipping(0) : 1) * q_(i, axial_velocity, 1);
    q_(i, axial_velocity, nr + 1) = slipping(nr) * q_(i, axial_velocity, nr);
    for (int j = 1; !mesh_.is_plane(i) && j < mesh_.nr(i); ++j) {
      outward += mass_flow_ * (shares_[i - 1][j] - shares_[i][j]);
      q_(i, radial_velocity, j) = outward / (density * mesh_.station(i).dx * mesh_.ring(RingMetric::face_radius, i)[j]);
    }
  }

  /// Sets the turbulence of a pipe flow or a free jet, with a mixing length that grows from the nearest wall.
  void draw_turbulence(int i) {
    const Frame& frame = equations_.frame();
    const double nu = fluid(i).viscosity / fluid(i).density;
    const double mean = mass_flow_ / (fluid(i).density * mesh_.flow_area(i));
    const double narrowing = mesh_.station(i).jet_narrowing;
    const double jet =
        narrowing > 1 ? std::max(q_(i, axial_velocity, mesh_.core()) - 1.2 * mean, (narrowing - 1) * mean) : 0;
    // Too high an initial eddy viscosity converges sooner than too low a one. The jet's turbulence therefore decays
    // slowly, and a segment starts turbulent even at a low Reynolds number.
    lingering_ = std::max(0.1 * jet, lingering_ * std::exp(-mesh_.station(i).dx / (8 * mesh_.gap(i))));
    const double stirring = std::max(friction_velocity(i), lingering_);
    for (int j = 1; j <= mesh_.nr(i); ++j) {
      const double y = mesh_.ring(RingMetric::wall_distance, i)[j];
      const double k = 3 * std::pow(stirring * -std::expm1(-y * stirring / (9 * nu)), 2) * (1 - 0.6 * y / mesh_.gap(i));
      const double epsilon = 2 * nu * k / (y * y) * std::exp(-y * stirring / (10 * nu)) +
                             0.4 * k * std::sqrt(k) / std::min(y, 0.3 * mesh_.gap(i));
      q_(i, turbulent_energy, j) = k;
      q_(i, turbulent_scale, j) = equations_.closure().scale_from(k, epsilon);
    }
    for (const Variable variable : {turbulent_energy, turbulent_scale}) {
      const bool is_scale = variable == turbulent_scale;
      q_(i, variable, 0) = is_scale || !mesh_.has_rod() ? q_(i, variable, 1) : 0;
      std::fill(q_.row(i, variable) + mesh_.bore(i), q_.row(i, variable) + mesh_.rim(i) + 1,
                is_scale ? q_(i, variable, mesh_.nr(i)) : 0);
      if (mesh_.in_mouth(i)) std::copy_n(frame.inlet_plane.row(0, variable), mesh_.rings(), q_.row(i, variable));
    }
  }

  Equations& equations_;
  const Estimate& estimate_;
  const Mesh& mesh_;
  DuctLaws laws_;
  Field& q_;
  double mass_flow_;
  std::vector<std::vector<double>> shares_;
  double lingering_ = 0;
  int sink_ = 0;  ///< The next contraction downstream, or 0.
  std::vector<Jet> jets_;
};

}  // namespace

void set_algebraic_field(Equations& equations, const Estimate& estimate) {
  Field& q = equations.state();
  std::ranges::fill(q.all(), 0.0);
  const bool has_mouth = equations.mesh().inlet() > 0;
  const double speeding =
      has_mouth ? equations.model().fluid().at_excess(estimate.pressure.at(0), estimate.temperature.at(0)).density /
                      equations.model().fluid().at_excess(estimate.stagnation_pressure, 0).density
                : 1;
  q.inlet() = equations.inlet().isentrope().parameter_of(
      speeding * estimate.scales.velocity, has_mouth ? estimate.stagnation_pressure : estimate.pressure.at(0));
  q.outlet() = equations.scales().supersonic_outlet ? 0 : estimate.pressure.points.back().value;
  equations.refresh_inlet();
  AlgebraicField(equations, estimate).write();
  if (equations.mesh().has_jet()) set_algebraic_jet(equations, estimate);
  equations.impose_inlet();
  equations.refresh();
}

}  // namespace microtube
