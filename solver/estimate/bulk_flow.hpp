#pragma once

#include <optional>
#include <vector>

#include "solver/estimate/duct_laws.hpp"
#include "solver/model/model.hpp"

namespace microtube {

/// Fanno-Rayleigh flow at a given mass flux: total enthalpy is integrated downstream, and the impulse p + Gu upstream.
struct BulkFlow {
  struct Point {
    double x = 0;
    Geometry section{};
    double H = 0;        ///< Total enthalpy.
    double T_total = 0;  ///< Temperatures and pressures are differences from the datum.
    double T_unbounded = 0;
    double wall = 0;
    double p = 0, T = 0, u = 0;
    Properties fluid{};
  };

  const Model& model;
  DuctLaws laws;
  std::vector<Point> points{};
  double G = 0;                              ///< At the inlet.
  double pumped = 0;                         ///< The pressure rise along the tube from gravity and thermal creep.
  std::optional<std::size_t> sonic_point{};  ///< Where it chokes inside the tube.

  const Geometry& geometry() const { return model.problem().geometry; }
  double flux(const Point& s) const { return G * (geometry().flow_area() / s.section.flow_area()); }
  double reynolds(const Point& s, const Properties& fluid) const {
    return flux(s) * s.section.hydraulic_diameter() / fluid.viscosity;
  }
  /// Bounds that keep the temperature finite when a trial mass flux is far too low for the heat input.
  double floor() const { return -0.9 * model.datum().temperature; }
  double ceiling() const { return 100 * model.datum().temperature; }
};

/// Sets the total enthalpy and the wall's temperature, with the properties at this excess pressure.
void heat_downstream(BulkFlow& flow, double reservoir);

/// Sets the subsonic states, from the exit back to the inlet. It may choke there, and at throats.
void compress_upstream(BulkFlow& flow);

/// The states if the gas goes on expanding from its sonic point. They end early if friction or a second throat brings
/// it back to Mach 1.
std::vector<BulkFlow::Point> expand_downstream(const BulkFlow& flow, std::size_t sonic_point);

/// Thermal creep matters to the estimate only where the pressure hardly drives.
bool creep_may_drive(const Case& problem);

}  // namespace microtube
