#pragma once

#include <limits>

#include "solver/solution/solution.hpp"

/// The results on one cross-section. Equation numbers are those of Hong et al. (2012).
namespace microtube {

/// A value that has no meaning in the case at hand. Files show it as empty or null.
constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

struct WallResults {
  double f_f = undefined;
  double heat_flux = undefined;  ///< Into the fluid.
  double temperature = undefined;
  double Nu = undefined;
  double Nu_total = undefined;           ///< On T_wall - T_total.
  double Nu_adiabatic_wall = undefined;  ///< On T_wall - T_adiabatic_wall.
  double y_plus = undefined;
};

struct Section {
  int column = 0;  ///< Of the mesh.
  double x = 0;
  double dx = 0;
  double diameter = 0;  ///< Of the bore.
  double hydraulic_diameter = 0;
  double u_centre = undefined;  ///< On the axis of a tube.
  double p_wall = 0;
  double mass_flow = 0;
  double momentum_flow = 0;  ///< Along the axis.
  double p = 0;
  double velocity = 0;
  double density = 0;       ///< The mass flux over the mean velocity.
  double mean_density = 0;  ///< Over the area.
  double Re = 0;
  double Pr = 0;
  double Ma = 0;
  double Kn = undefined;
  double total_enthalpy = 0;  ///< Above that of the reservoir.
  double T_bulk = 0;
  double T_dynamic = 0;
  double T_total = 0;
  double T_adiabatic_wall = 0;
  Properties fluid;  ///< At p and T_bulk.
  double turbulent_fraction = 0;
  double regime_reynolds = 0;  ///< That which an intermittent closure goes by.

  double f_d = undefined;
  double f_f = undefined;  ///< Over the whole wetted perimeter.
  double X_star = 0;
  double T_wall_incompressible = undefined;
  double zeta = undefined;
  double zeta_total = undefined;  ///< With T_stg as the T_in of equations 27 and 28.
  WallResults bore, rod;
  double T_outer = undefined;  ///< Of a conducting wall's outer surface.
  double q_outer = undefined;
};

/// Of two neighbouring cells. A step's plane is a column of the mesh, but no cell.
inline bool has_step_between(const Section& before, const Section& after) { return after.column > before.column + 1; }

/// Calls `visit` on the same member of each section, for all that follow the grid smoothly.
void for_each_measure(auto visit, auto&... sections) {
  using S = Section;
  for (const auto member : {&S::u_centre,
                            &S::p_wall,
                            &S::mass_flow,
                            &S::p,
                            &S::velocity,
                            &S::density,
                            &S::Re,
                            &S::Pr,
                            &S::Ma,
                            &S::Kn,
                            &S::total_enthalpy,
                            &S::T_bulk,
                            &S::T_dynamic,
                            &S::T_total,
                            &S::T_adiabatic_wall,
                            &S::regime_reynolds,
                            &S::f_d,
                            &S::f_f,
                            &S::X_star,
                            &S::T_outer,
                            &S::q_outer,
                            &S::momentum_flow,
                            &S::mean_density})
    visit(sections.*member...);
  using P = Properties;
  for (const auto member : {&P::density, &P::cp, &P::viscosity, &P::conductivity}) visit(sections.fluid.*member...);
  for (const auto wall : {&S::bore, &S::rod}) {
    for (const auto member : {&WallResults::f_f, &WallResults::heat_flux, &WallResults::temperature})
      visit(sections.*wall.*member...);
  }
}

void for_each_nusselt(auto visit, auto&... sections) {
  for (const auto wall : {&Section::bore, &Section::rod}) {
    for (const auto member : {&WallResults::Nu, &WallResults::Nu_total, &WallResults::Nu_adiabatic_wall})
      visit(sections.*wall.*member...);
  }
}

/// The means of column i, or of the inlet or the outlet plane: equations 22, 23, 29 and 32.
Section section_means(const Solution& solution, int i);

/// The flow of momentum that the normal stresses, viscous and turbulent, add to that of the exit's mean flow.
double exit_stress_force(const Solution& solution);

/// The temperature at which the fluid has this enthalpy (above the reservoir's) at this pressure.
double temperature_at_enthalpy(const Solution& solution, double enthalpy, double p, double guess);

}  // namespace microtube
