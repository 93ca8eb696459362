#include "solver/model/rarefied_gas.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "solver/numerics/root.hpp"

namespace microtube {
namespace {

/// The factor on the viscous normal stresses and radial forces, which fade out once the exit's Knudsen number exceeds
/// 0.1. They would otherwise exceed the pressure itself at the exit, and they are negligible in the rest of so slow a
/// flow.
double continuum_share_of(const Model& model, const Scales& scales) {
  const Properties gas = model.fluid().at_excess(0, 0);
  const Geometry& tube = model.problem().geometry;
  const Geometry exit = tube.at(tube.length);
  const double choking =
      std::max(1.0, scales.mass_flux * (tube.flow_area() / exit.flow_area()) / (gas.density * gas.sound_speed));
  const double knudsen =
      mean_free_path(gas.viscosity, gas.density, model.datum().pressure) / (choking * exit.hydraulic_diameter());
  return 1 / (1 + 10 * std::pow(std::max(knudsen - 0.1, 0.0), 2));
}

/// The solver's equations in the free-molecular limit, reduced to one dimension. Pressures are over the reservoir's,
/// velocities over √(R_gas T), and temperatures over the wall's.
class MolecularLimit {
 public:
  MolecularLimit(const Model& model, double back_pressure) : back_pressure_(back_pressure) {
    constexpr int intervals = 200;
    const Geometry& tube = model.problem().geometry;
    const Properties gas = model.fluid().at_excess(0, 0);
    exit_speed_ = model.choking_mach(0) * std::sqrt(gas.cp / gas.cv);
    double resistance = 0;
    for (int n = 0; n <= intervals; ++n) {
      const double x = tube.length * (1 + std::cos(std::numbers::pi * n / intervals)) / 2;
      const Point here{.x = x, .radius = tube.at(x).hydraulic_diameter() / 2};
      points_.push_back(here);
      if (n > 0) resistance += points_.back().resistance = resistance_between(points_[n - 1], here);
    }
    // The true resistance is that of the opening plus that of the wall. Partial accommodation lowers only the wall's
    // part.
    const double opening =
        std::sqrt(2 * std::numbers::pi) / area(*std::ranges::min_element(points_, {}, &Point::radius));
    slip_coefficient_ = model.slip_law().coefficient;
    // The shear work leaves the gas through the wall, and returns as heat only across the temperature jump.
    cooling_ = (1 - gas.cv / gas.cp) * gas.prandtl() * model.jump_coefficient() /
               (slip_coefficient_ * model.slip_law().kinetic_factor(1e100));
    const double diffuse = resistance / model.molecular_end_factor();
    flow_ = (1 - back_pressure) / (opening + std::max(diffuse - opening, 0.0) / slip_coefficient_);
  }

  /// The factor on the slip length with which these equations carry the true free-molecular flow.
  double slip_share() const {
    constexpr double least = 1e-3;
    constexpr double most = 10;
    const auto excess = [&](double share) { return reservoir_pressure(share) - 1; };
    return excess(most) >= 0 ? most : excess(least) <= 0 ? least : find_root(excess, least, most);
  }

 private:
  struct Point {
    double x = 0, radius = 0;
    double resistance = 0;  ///< Of the stretch downstream of it, by the long tube's law with a diffuse wall.
  };

  static double area(const Point& point) { return std::numbers::pi * point.radius * point.radius; }

  static double resistance_between(const Point& a, const Point& b) {
    return std::numbers::sqrt2 * std::abs(a.x - b.x) * (a.radius + b.radius) /
           (2 * std::numbers::pi * molecular_flow_rate * std::pow(a.radius * b.radius, 2));
  }

  /// The slip length lies along the wall's normal, so it is longer in r where the wall slopes, and the drag is less.
  static double slope_factor(const Point& a, const Point& b) {
    return 1 / std::hypot(1, (a.radius - b.radius) / (a.x - b.x));
  }

  /// Integrates dp = -ρu du - friction from the exit upstream.
  double reservoir_pressure(double share) const {
    double flux = flow_ / area(points_.front());
    double p = std::max(back_pressure_, flux / exit_speed_);
    for (std::size_t n = 1; n < points_.size(); ++n) {
      const double next_flux = flow_ / area(points_[n]);
      const double mean_flux = (flux + next_flux) / 2;
      const double friction =
          flow_ * points_[n].resistance * slope_factor(points_[n - 1], points_[n]) / (share * slip_coefficient_);
      const double temperature = 1 / (1 + cooling_ * std::pow(flux / p, 2) / share);
      const double impulse = p + mean_flux * flux / p + temperature * friction;
      p = impulse / 2 + std::sqrt(std::max(impulse * impulse / 4 - mean_flux * next_flux, 0.0));
      flux = next_flux;
    }
    return p * std::exp(std::pow(flux / p, 2) / 2);
  }

  std::vector<Point> points_;  ///< From the exit to the inlet.
  double back_pressure_, exit_speed_, slip_coefficient_, flow_;
  double cooling_;  ///< The gas is colder than the wall by this times u², divided by the factor on the slip.
};

/// The factor on the slip length for the tube's ends, which cut off the longest flights of the molecules. It is
/// `molecular_share` in free-molecular flow, and tends to 1 below the Knudsen number at which slip begins.
double end_effect(double molecular_share, double knudsen) {
  constexpr double onset_of_slip = 0.01;
  return 1 / (1 + (1 / molecular_share - 1) * knudsen / (knudsen + onset_of_slip));
}

}  // namespace

// In free-molecular flow the flow rate does not depend on the viscosity, whose true value would only make the equations
// stiff. The viscosity is therefore lowered to give Kn 30 at the inlet, and the slip law compensates for the change.
RarefiedGas RarefiedGas::of(const Model& model, const Scales& scales) {
  constexpr double highest_knudsen = 30;
  const Case& problem = model.problem();
  if (!problem.fluid->is_gas()) return {};
  RarefiedGas shares{.continuum_share = continuum_share_of(model, scales), .slip = model.slip_law()};
  if (!problem.wall.slip) return shares;

  const Properties gas = model.fluid().at_excess(scales.pressure_drop, 0);
  const double knudsen = mean_free_path(gas.viscosity, gas.density, model.datum().pressure + scales.pressure_drop) /
                         problem.geometry.hydraulic_diameter();
  if (scales.caps_knudsen) shares.diffusivity_share = std::min(1.0, highest_knudsen / knudsen);
  if (!problem.wall.kinetic) return shares;
  shares.slip.knudsen_scale = 1 / shares.diffusivity_share;
  if (problem.inlet.mouth) return shares;

  const double ratio = model.datum().pressure / (model.datum().pressure + scales.pressure_drop);
  const double at_throat =
      knudsen * problem.geometry.hydraulic_diameter() / problem.geometry.narrowest().hydraulic_diameter();
  shares.slip.coefficient *= end_effect(MolecularLimit(model, ratio).slip_share(), at_throat);
  return shares;
}

}  // namespace microtube
