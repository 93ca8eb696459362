#include <fmt/format.h>

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <numbers>

#include "microtube/error.hpp"
#include "reduce/reduction_steps.hpp"
#include "reduce/wall_model.hpp"

// Baek et al. (2020), sections 2 and 3.
namespace microtube {
namespace {

constexpr double least_nusselt = 0.01;
constexpr double greatest_nusselt = 1e4;

/// The model's fall of wall temperature from the heater's end to the second thermometer, per watt.
struct WallDrop {
  const Rig& rig;
  const MeanFlow& flow;

  double per_watt(double nusselt) const {
    const auto model =
        WallModel::of(rig.geometry, rig.wall_conductivity, rig.heater, 1, flow.mass_flow, flow.fluid, nusselt);
    return model.at(rig.heater.to).wall - model.at(rig.heater.to + rig.sensor_distance).wall;
  }

  /// NaN if no Nusselt number gives it.
  double nusselt_of(double drop_per_watt) const {
    const auto miss = [&](double log_nusselt) { return per_watt(std::exp(log_nusselt)) - drop_per_watt; };
    const double low = std::log(least_nusselt);
    const double high = std::log(greatest_nusselt);
    if (!(miss(low) > 0 && miss(high) < 0)) return NAN;
    std::uintmax_t iterations = 200;
    const auto close_enough = [](double a, double b) { return std::abs(a - b) < 1e-13; };
    return std::exp(boost::math::tools::toms748_solve(miss, low, high, close_enough, iterations).first);
  }
};

}  // namespace

Reduced reduce_inverse_nu(const Rig& rig, const Readings& run) {
  const Geometry& tube = rig.geometry;
  const double T_in = run.T_in.value();
  const double power = run.power.value();
  const double drop = run.dT_wall ? *run.dT_wall : run.T_heater_end.value() - run.T_downstream.value();
  if (power <= 0) throw InputError("the heater's power must be above zero");

  // The drop is set just behind the heater, so the model takes the properties of the fluid that leaves.
  const MeanFlow entering(rig, run, T_in);
  const double T_out = run.T_out.value_or(T_in + power / entering.capacity_rate());
  const MeanFlow leaving(rig, run, T_out);
  const WallDrop model{rig, leaving};
  const double nusselt = model.nusselt_of(drop / power);
  if (std::isnan(nusselt)) {
    throw InputError(fmt::format(
        "no Nu makes the wall cool by {:.4g} K between the thermometers, as the model gives {:.3g} to {:.3g} K; check "
        "the power, the flow rate and the wall",
        drop, power * model.per_watt(greatest_nusselt), power * model.per_watt(least_nusselt)));
  }

  // The traditional estimate takes the fluid to warm evenly along the heater: figure 8b.
  const MeanFlow mean(rig, run, (T_in + T_out) / 2);
  const double absorbed = run.T_out ? mean.capacity_rate() * (T_out - T_in) : NAN;
  const double heated_length = rig.heater.to - rig.heater.from;
  const double flux = (run.T_out ? absorbed : power) / (std::numbers::pi * tube.diameter * heated_length);
  const double film_difference = run.T_wall.value_or(run.T_heater_end.value_or(NAN)) - (T_in + T_out) / 2;
  const double traditional = flux / film_difference * tube.hydraulic_diameter() / mean.fluid.conductivity;

  const double h = nusselt * leaving.fluid.conductivity / tube.hydraulic_diameter();
  Reduced reduced{.conditions = entering.conditions};
  reduced.conditions.wall = ThermalCondition::uniform_flux;
  reduced.conditions.length = heated_length;
  reduced.results = {{"Re", entering.conditions.reynolds},
                     {"Nu", nusselt},
                     {"Nu_traditional", traditional > 0 ? traditional : NAN},
                     {"Nu_absorbed", model.nusselt_of(drop / absorbed)},
                     {"h", h},
                     {"wall_drop", drop},
                     {"wall_drop_developed", power * model.per_watt(correlation("uniform-flux")({}))}};
  const double modelled_difference = power / (h * std::numbers::pi * tube.diameter * heated_length);
  add_scaling_numbers(reduced, rig, mean, {power, modelled_difference, heated_length});
  add_heat_balance(reduced, rig, run);
  if (const double biot = h * wall_resistance(rig); biot > 0.05) {
    reduced.warnings.push_back(fmt::format(
        "thick wall: its radial resistance, which the model leaves out, is {:.0f} % of the film's", 100 * biot));
  }
  return reduced;
}

}  // namespace microtube
