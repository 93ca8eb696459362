#pragma once

#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Published correlations for Darcy's friction factor and the mean Nusselt number, on the hydraulic diameter.
namespace microtube {

enum class ThermalCondition { unknown, uniform_flux, uniform_temperature };

struct FlowConditions {
  double reynolds = 0;
  double prandtl = 0.7;
  double diameter = 0;  ///< Hydraulic, m.
  double length = std::numeric_limits<double>::infinity();
  double rod_ratio = 0;  ///< Rod over bore. In an annulus the bore is heated and the rod adiabatic.
  double relative_roughness = 0;
  double viscosity_ratio = 1;  ///< Bulk over wall.
  double prandtl_ratio = 1;    ///< Bulk over wall.
  bool heated = true;          ///< Or cooled.
  ThermalCondition wall = ThermalCondition::unknown;

  double graetz() const { return reynolds * prandtl * diameter / length; }
};

/// Where a correlation holds.
struct Validity {
  struct Range {
    double from = 0;
    double to = std::numeric_limits<double>::infinity();
  };
  enum class Section { tube, annulus, any };

  Range reynolds, prandtl, graetz, diameter;
  Section section = Section::tube;
  ThermalCondition wall = ThermalCondition::unknown;

  bool admits(const FlowConditions& flow) const;
  std::string text() const;
};

struct Correlation {
  enum class Gives { friction, nusselt };

  std::string_view name;
  Gives gives;
  std::string_view source;
  Validity validity;
  double (*formula)(const FlowConditions&);

  /// Evaluates it, inside its range or not.
  double operator()(const FlowConditions& flow) const { return formula(flow); }
};

std::span<const Correlation> correlations();

/// Throws InputError if there is none of this name.
const Correlation& correlation(std::string_view name);

/// A section of a heated, turbulent flow above the critical pressure.
struct SupercriticalFlow {
  double reynolds = 0;
  double prandtl = 0;
  double density_ratio = 1;     ///< Wall over bulk.
  double cp_ratio = 1;          ///< The mean between bulk and wall, over the bulk's.
  double bulk_temperature = 0;  ///< This and the next over the pseudo-critical temperature.
  double wall_temperature = 0;
};

/// The local Nu without buoyancy, by Jackson's (2002) form of Krasnoshchekov and Protopopov's law.
double jackson_nusselt(const SupercriticalFlow& flow);

}  // namespace microtube
