#include "post/correlations/correlations.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "microtube/error.hpp"

namespace microtube {
namespace {
namespace formula {

using Flow = const FlowConditions&;

double poiseuille(Flow flow) { return 64 / flow.reynolds; }

/// The exact solution for a concentric annulus. It cancels badly in a very narrow gap, which is a plane channel.
double laminar_annulus(Flow flow) {
  const double k = flow.rod_ratio;
  const double phi = k > 0.999 ? 1.5 : (1 - k) * (1 - k) / (1 + k * k + (1 - k * k) / std::log(k));
  return phi * poiseuille(flow);
}

double blasius(Flow flow) { return 0.3164 * std::pow(flow.reynolds, -0.25); }
double blasius_annulus(Flow flow) { return 0.3482 * std::pow(flow.reynolds, -0.25); }

/// Parlak's equation 16 is Fanning's factor, a quarter of this.
double filonenko(Flow flow) { return 4 / std::pow(1.58 * std::log(flow.reynolds) - 3.28, 2); }

double colebrook(Flow flow) {
  double per_root = 7;
  for (int n = 0; n < 30; ++n)
    per_root = -2 * std::log10(flow.relative_roughness / 3.7 + 2.51 * per_root / flow.reynolds);
  return 1 / (per_root * per_root);
}

double uniform_flux(Flow /*flow*/) { return 48.0 / 11; }
double uniform_temperature(Flow /*flow*/) { return 3.6568; }
double sieder_tate(Flow flow) { return 1.86 * std::cbrt(flow.graetz()) * std::pow(flow.viscosity_ratio, 0.14); }

double martin_annulus(Flow flow) {
  const double developed = 3.66 + 1.2 * std::sqrt(flow.rod_ratio);
  const double thermal_entry = 1.615 * (1 + 0.14 * std::cbrt(flow.rod_ratio)) * std::cbrt(flow.graetz());
  const double joint_entry = std::pow(2 / (1 + 22 * flow.prandtl), 1.0 / 6) * std::sqrt(flow.graetz());
  return std::cbrt(std::pow(developed, 3) + std::pow(thermal_entry, 3) + std::pow(joint_entry, 3)) *
         std::pow(flow.prandtl_ratio, 0.11);
}

double gnielinski(Flow flow) {
  const double eighth = filonenko(flow) / 8;
  return eighth * (flow.reynolds - 1000) * flow.prandtl /
         (1 + 12.7 * std::sqrt(eighth) * (std::pow(flow.prandtl, 2.0 / 3) - 1));
}

double gnielinski_liquid(Flow flow) {
  return 0.012 * (std::pow(flow.reynolds, 0.87) - 280) * std::pow(flow.prandtl, 0.4) *
         (1 + std::pow(flow.diameter / flow.length, 2.0 / 3)) * std::pow(flow.prandtl_ratio, 0.11);
}

double petukhov_roizen(Flow flow) { return (1 - 0.14 * std::pow(flow.rod_ratio, 0.6)) * gnielinski_liquid(flow); }

double adams(Flow flow) {
  return gnielinski(flow) * (1 + 7.6e-5 * flow.reynolds * (1 - std::pow(flow.diameter / 1.164e-3, 2)));
}

double power_law(Flow flow, double factor, double of_reynolds, double of_prandtl) {
  return factor * std::pow(flow.reynolds, of_reynolds) * std::pow(flow.prandtl, of_prandtl);
}

double kays_crawford(Flow flow) { return power_law(flow, 0.022, 0.8, 0.5); }
double dittus_boelter(Flow flow) { return power_law(flow, 0.023, 0.8, flow.heated ? 0.4 : 0.3); }
double skupinski(Flow flow) { return 4.82 + power_law(flow, 0.0185, 0.827, 0.827); }
double lyon(Flow flow) { return 7 + power_law(flow, 0.025, 0.8, 0.8); }
double wu_little(Flow flow) { return power_law(flow, 0.00222, 1.09, 0.4); }
double choi(Flow flow) { return power_law(flow, 0.000972, 1.19, 1.0 / 3); }
double wang_peng(Flow flow) { return power_law(flow, 0.0085, 0.8, 1.0 / 3); }
double fernando(Flow flow) { return power_law(flow, 4.526e-4, 1.25, 0.4) * std::pow(flow.viscosity_ratio, 0.14); }

}  // namespace formula

/// What is not marked unchecked agrees with the paper named, or with the documentation of the libraries ht and fluids.
constexpr auto correlation_catalogue = [] {
  using enum Correlation::Gives;
  using enum Validity::Section;
  constexpr Validity::Range laminar{0, 2300};
  constexpr Validity::Range gases{0.5, 1};
  constexpr Validity::Range liquids{1.5, 500};
  constexpr Validity::Range metals{0.003, 0.05};
  constexpr Validity::Range micro{0, 1.2e-3};
  constexpr auto flux = ThermalCondition::uniform_flux;
  constexpr auto isothermal = ThermalCondition::uniform_temperature;
  // clang-format off
  return std::to_array<Correlation>({
      {"poiseuille", friction, "Hagen and Poiseuille, 64/Re",
       {.reynolds = laminar}, formula::poiseuille},
      {"laminar-annulus", friction, "exact; Uğurlubilek and Uralcan, eq. 19",
       {.reynolds = laminar, .section = annulus}, formula::laminar_annulus},
      {"blasius", friction, "Blasius, smooth wall",
       {.reynolds = {3000, 1e5}}, formula::blasius},
      {"blasius-annulus", friction, "Rohsenow et al., in Uğurlubilek and Uralcan, eq. 20; range unchecked",
       {.reynolds = {2300, 1e5}, .section = annulus}, formula::blasius_annulus},
      {"filonenko", friction, "Filonenko, smooth wall; Parlak et al., eq. 16, times 4",
       {.reynolds = {3000, 5e6}}, formula::filonenko},
      {"colebrook", friction, "Colebrook, rough or smooth wall; upper Re unchecked",
       {.reynolds = {2300, 1e8}, .section = any}, formula::colebrook},

      {"uniform-flux", nusselt, "developed flow, 48/11; Shah and London",
       {.reynolds = laminar, .wall = flux}, formula::uniform_flux},
      {"uniform-temperature", nusselt, "developed flow, 3.657; Shah and London",
       {.reynolds = laminar, .wall = isothermal}, formula::uniform_temperature},
      {"sieder-tate", nusselt, "Sieder and Tate, in Parlak et al., eq. 14",
       {.reynolds = laminar, .prandtl = {0.48, 16700}, .graetz = {8}, .wall = isothermal}, formula::sieder_tate},
      {"martin-annulus", nusselt, "Martin, in Uğurlubilek and Uralcan, eq. 21-26; range unchecked",
       {.reynolds = laminar, .prandtl = {0.1, 1000}, .section = annulus}, formula::martin_annulus},
      {"gnielinski", nusselt, "Gnielinski, in Parlak et al., eq. 15-16",
       {.reynolds = {3000, 5e6}, .prandtl = {0.5, 2000}, .section = any}, formula::gnielinski},
      {"gnielinski-liquid", nusselt, "Heat Atlas, in Uğurlubilek and Uralcan, eq. 21 and 28",
       {.reynolds = {3000, 1e6}, .prandtl = liquids}, formula::gnielinski_liquid},
      {"petukhov-roizen", nusselt, "Petukhov and Roizen, in Uğurlubilek and Uralcan, eq. 27-28; range unchecked",
       {.reynolds = {3000, 1e6}, .prandtl = liquids, .section = annulus}, formula::petukhov_roizen},
      {"kays-crawford", nusselt, "Kays and Crawford, in Hong et al. (2022), eq. 18; range unchecked",
       {.reynolds = {3000, 1e5}, .prandtl = gases}, formula::kays_crawford},
      {"dittus-boelter", nusselt, "Dittus and Boelter",
       {.reynolds = {1e4}, .prandtl = {0.6, 160}, .section = any}, formula::dittus_boelter},
      {"skupinski", nusselt, "Skupinski, Tortel and Vautrey (1965), liquid metals; range of Pr unchecked",
       {.reynolds = {3600, 9e5}, .prandtl = metals, .wall = flux}, formula::skupinski},
      {"lyon", nusselt, "Lyon (1951), liquid metals; range of Pr unchecked",
       {.reynolds = {1e4, 1e6}, .prandtl = metals, .wall = flux}, formula::lyon},
      {"adams", nusselt, "Adams et al., in Uğurlubilek and Uralcan, eq. 30-31; constants and range unchecked",
       {.reynolds = {2600, 23000}, .prandtl = {1.53, 6.43}, .diameter = {0.102e-3, 1.09e-3}, .section = any},
       formula::adams},
      {"wu-little", nusselt, "Wu and Little, as printed in Baek et al., table 1; range unchecked",
       {.reynolds = {3000, 20000}, .prandtl = gases, .diameter = micro}, formula::wu_little},
      {"choi", nusselt, "Choi et al., as printed in Baek et al., table 1; range unchecked",
       {.reynolds = {0, 2000}, .prandtl = gases, .diameter = micro}, formula::choi},
      {"wang-peng", nusselt, "Wang and Peng, as printed in Parlak et al., table 3; range unchecked",
       {.reynolds = {1500, 20000}, .prandtl = liquids, .diameter = micro}, formula::wang_peng},
      {"fernando", nusselt, "Fernando et al., in Parlak et al., table 3; range of Pr unchecked",
       {.reynolds = {2300, 6000}, .prandtl = liquids}, formula::fernando}});
  // clang-format on
}();

}  // namespace

bool Validity::admits(const FlowConditions& flow) const {
  const auto holds = [](const Range& range, double x) { return x >= range.from && x <= range.to; };
  const bool section_fits = section == Section::any || (section == Section::annulus) == (flow.rod_ratio > 0);
  const bool wall_fits =
      wall == flow.wall || wall == ThermalCondition::unknown || flow.wall == ThermalCondition::unknown;
  return section_fits && wall_fits && holds(reynolds, flow.reynolds) && holds(prandtl, flow.prandtl) &&
         holds(graetz, flow.graetz()) && holds(diameter, flow.diameter);
}

std::string Validity::text() const {
  std::string text = section == Section::annulus ? "annulus" : "tube";
  if (section == Section::any) text += " or annulus";
  const auto add = [&](std::string_view symbol, const Range& range, double scale = 1, std::string_view unit = "") {
    if (range.from > 0 && std::isfinite(range.to)) {
      text += fmt::format(", {} {:g} to {:g}{}", symbol, scale * range.from, scale * range.to, unit);
    } else if (range.from > 0) {
      text += fmt::format(", {} from {:g}{}", symbol, scale * range.from, unit);
    } else if (std::isfinite(range.to)) {
      text += fmt::format(", {} up to {:g}{}", symbol, scale * range.to, unit);
    }
  };
  add("Re", reynolds);
  add("Pr", prandtl);
  add("Gz", graetz);
  add("D", diameter, 1e3, " mm");
  if (wall == ThermalCondition::uniform_flux) text += ", uniform heat flux";
  if (wall == ThermalCondition::uniform_temperature) text += ", uniform wall temperature";
  return text;
}

double jackson_nusselt(const SupercriticalFlow& flow) {
  const double beyond_peak = std::max(flow.wall_temperature - 1, 0.0);
  const double fading = std::clamp(1 - 5 * (flow.bulk_temperature - 1), 0.0, 1.0);
  return 0.0183 * std::pow(flow.reynolds, 0.82) * std::sqrt(flow.prandtl) * std::pow(flow.density_ratio, 0.3) *
         std::pow(flow.cp_ratio, 0.4 + 0.2 * beyond_peak * fading);
}

std::span<const Correlation> correlations() { return correlation_catalogue; }

const Correlation& correlation(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Correlation& candidate : correlations()) {
    if (candidate.name == name) return candidate;
    names.push_back(candidate.name);
  }
  throw InputError(fmt::format("no correlation is called \"{}\"; use one of {}", name, fmt::join(names, ", ")));
}

}  // namespace microtube
