#include "solver/model/surroundings.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace microtube {

// Kuehn and Goldstein, Int. J. Heat Mass Transfer 19, 1127 (1976): conduction across a curved layer, which around a
// microtube is thicker than the tube. The least Ra keeps h from vanishing where water does not expand.
double horizontal_cylinder_nusselt(double rayleigh, double prandtl) {
  const double Ra = rayleigh + 1e-10;
  const double laminar = 0.518 * std::pow(Ra, 0.25) * std::pow(1 + std::pow(0.559 / prandtl, 0.6), -5.0 / 12);
  const double turbulent = 0.1 * std::cbrt(Ra);
  return 2 / std::log1p(2 / (laminar * std::pow(1 + std::pow(turbulent / laminar, 15), 1.0 / 15)));
}

HeatLoss::HeatLoss(Surroundings outside, double coldest, double hottest) : outside_(std::move(outside)) {
  if (!outside_.still_fluid) return;
  const double p = outside_.still_fluid_pressure;
  const double low = outside_.ambient_temperature.lowest();
  const double high = outside_.ambient_temperature.highest();
  film_ = outside_.still_fluid->fit({.lowest = {p, std::min(low, (coldest + low) / 2)},
                                     .highest = {p, std::max(high, (hottest + high) / 2)},
                                     .datum = {p, low}});
}

// Properties are those at the film temperature.
double HeatLoss::natural_convection_coefficient(double surface_temperature, double ambient, double diameter) const {
  constexpr double gravity = 9.80665;
  const double excess = surface_temperature - ambient;
  const Properties film = film_->at_excess(0, ambient - film_->datum().temperature + excess / 2);
  const double nu = film.viscosity / film.density;
  const double rayleigh =
      gravity * std::abs(film.expansivity * excess) * std::pow(diameter, 3) / (nu * nu) * film.prandtl();
  return horizontal_cylinder_nusselt(rayleigh, film.prandtl()) * film.conductivity / diameter;
}

double HeatLoss::flux(const Span& span, double surface_temperature, double diameter) const {
  constexpr double stefan_boltzmann = 5.670374419e-8;
  const double T = surface_temperature;
  const double ambient = outside_.ambient_temperature.mean(span.from, span.to);
  double h = outside_.heat_transfer_coefficient.mean(span.from, span.to);
  h += outside_.emissivity * stefan_boltzmann * (T * T + ambient * ambient) * (T + ambient);
  if (film_) h += natural_convection_coefficient(T, ambient, diameter);

  const double superheat = T - outside_.saturation_temperature;
  const bool boils = outside_.boiling_coefficient > 0 && superheat > 0;
  return h * (T - ambient) +
         (boils ? outside_.boiling_coefficient * std::pow(superheat, outside_.boiling_exponent + 1) : 0);
}

}  // namespace microtube
