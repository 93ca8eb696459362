#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "fluid/state/fluid.hpp"
#include "turbulence/transition.hpp"

/// One problem to solve, validated and in SI. io/ makes it from a case file.
namespace microtube {

/// A quantity along the tube: linear between its points, and constant beyond the first and the last.
struct AxialProfile {
  struct Point {
    double x, value;
  };
  std::vector<Point> points{{0, 0}};  ///< In rising x. Two points at one x make a step.

  static AxialProfile constant(double value) { return {{{0, value}}}; }
  /// At a step, these give the value after it and the one before it.
  double at(double x) const;
  double before(double x) const;
  double mean(double from, double to) const;
  double lowest() const { return std::ranges::min(points, {}, &Point::value).value; }
  double highest() const { return std::ranges::max(points, {}, &Point::value).value; }
};

struct Span {
  double from = 0;
  double to = 0;
};

constexpr double standard_gravity = 9.80665;

/// A square step in the bore, between two diameters.
struct BoreStep {
  double x = 0;
  double before = 0, after = 0;

  bool widens() const { return after > before; }
};

struct Geometry {
  double diameter = 0;  ///< The bore; at x = 0 if it varies, as are all the measures below.
  double length = 0;
  double rod_diameter = 0;             ///< Above zero: a concentric annulus.
  double outer_diameter = 0;           ///< Above zero: a conducting wall.
  double roughness = 0;                ///< Equivalent sand-grain height, on the bore and the rod.
  std::optional<AxialProfile> bore{};  ///< Set: the diameter varies. Its points run from 0 to the length.
  double gravity = 0;                  ///< Along the flow: positive if that runs downward.

  double inlet_x = 0;  ///< The x of the inlet in the bore's own table, if that was moved to begin at 0.
  /// Warnings from reading the bore's contour. The results repeat them.
  std::vector<std::string> warnings{};

  bool is_annulus() const { return rod_diameter > 0; }
  bool has_solid_wall() const { return outer_diameter > 0; }
  double hydraulic_diameter() const { return diameter - rod_diameter; }
  double flow_area() const { return std::numbers::pi / 4 * (diameter * diameter - rod_diameter * rod_diameter); }
  /// The diameter of the surface on which the wall's thermal condition acts.
  double heated_diameter() const { return has_solid_wall() ? outer_diameter : diameter; }
  double heated_area(const Span& span) const;
  /// The volume of the fluid within the span.
  double volume(const Span& span) const;

  bool varies() const { return bore.has_value(); }
  std::vector<BoreStep> steps() const;
  /// The straight tube that has this bore, or this section.
  Geometry with_bore(double width) const { return {width, length, rod_diameter, outer_diameter, roughness}; }
  Geometry at(double x) const { return with_bore(bore ? bore->at(x) : diameter); }
  Geometry narrowest() const;
  /// The x of the narrowest section.
  double throat() const;
};

enum class Drive { stagnation_pressure, mass_flow, reynolds };

struct Inlet {
  Drive drive = Drive::stagnation_pressure;
  double demand = 0;  ///< The value of whichever quantity drives the flow.
  double stagnation_temperature = 300;
  double loss_coefficient = 0;  ///< Velocity heads of total pressure lost before the inlet plane.
  double turbulence_intensity = 0.10;
  double length_scale = 0.07;      ///< In hydraulic diameters.
  bool hong_dissipation = false;   ///< ε = 0.1 k² in SI, in place of the length scale.
  bool developed_profile = false;  ///< The developed laminar velocity profile, in place of a uniform one.
  /// If set, the flow in the inlet reservoir is solved too. The value is the radius of the mouth's rounded edge, which
  /// lies ahead of x = 0.
  std::optional<double> mouth{};

  /// A closed tube has no net flow. Thermal creep or gravity builds up a pressure difference along it.
  bool is_closed() const { return drive == Drive::mass_flow && demand == 0; }
};

/// What lies outside the tube. The heat losses of all the mechanisms that are set add up.
struct Surroundings {
  AxialProfile ambient_temperature;
  AxialProfile heat_transfer_coefficient;
  double emissivity = 0;
  std::shared_ptr<const Fluid> still_fluid;  ///< Set: natural convection from a horizontal cylinder in it.
  double still_fluid_pressure = 101325;
  double boiling_coefficient = 0;  ///< a in h = a (T - T_sat)^n.
  double boiling_exponent = 2;
  double saturation_temperature = 0;
};

/// The thermal condition of a surface. A prescribed power has already been converted to a heat flux.
struct Heating {
  enum class Kind { heat_flux, temperature };
  Kind kind = Kind::heat_flux;
  AxialProfile value;        ///< W/m² into the fluid, or K.
  std::optional<Span> span;  ///< Where it acts; the whole length if unset.
  bool is_power = false;     ///< The flux comes from a prescribed power, which every grid must reproduce exactly.
};

struct Wall {
  Heating heating;
  std::optional<Surroundings> outside;  ///< With a heat flux only, which may be zero.
  std::optional<Span> exposed;          ///< Where the surroundings act; the whole length if unset.

  double conductivity = 0;
  double heat_capacity = 0;                     ///< Per volume. Only a transient needs it.
  std::optional<double> inlet_end_temperature;  ///< Of the solid's end faces; adiabatic if unset.
  std::optional<double> outlet_end_temperature;

  bool slip = false;
  bool kinetic = false;  ///< With `slip`: the slip length follows kinetic theory instead of Maxwell's law.
  double momentum_accommodation = 1;
  double thermal_accommodation = 1;
  double thermal_creep = 0;  ///< With `slip`: σ_T in u = σ_T (μ/ρT) dT/dx.
};

/// The reservoir behind the exit, in which the jet is solved. solver/outlet_choice.hpp decides on it, and sizes it.
struct Jet {
  double swelling = 1;  ///< The jet's width after expansion to the reservoir's pressure, divided by the exit's.
  bool supersonic = false;
  /// The reservoir is held at this pressure if the back pressure is lower still, as a vacuum's is.
  double least_pressure = 0;
};

struct GridSize {
  int nx = 200;
  int nr = 40;
  int n_solid = 8;             ///< Rings in a conducting wall.
  bool uniform = false;        ///< No clustering along the tube.
  bool fine_entrance = false;  ///< A fraction `entrance_share` of extra columns is clustered at the inlet.
  /// If not zero, the columns are shared out among the tube's sections in this many equal groups.
  int column_groups = 0;

  bool operator==(const GridSize&) const = default;
};

constexpr double entrance_share = 0.08;

/// What a case that gives neither a grid nor an accuracy is solved to. The second is for a bore with a step, a mouth or
/// separation, where the closure is good to a few per cent only.
constexpr double default_accuracy = 1e-3;
constexpr double default_accuracy_with_separation = 5e-3;

enum class Method { implicit, sale };

struct SolverSettings {
  Method method = Method::implicit;
  double tolerance = 1e-8;
  std::optional<double> accuracy;  ///< The allowed relative discretisation error. refinement/ chooses the grid.
  bool extrapolates = false;       ///< A steady case that gives no grid: refinement/ solves a sequence of them.
  std::optional<long> max_steps;   ///< Each method has its own default.

  // The rest is for `sale` alone.
  std::optional<double> end_time;   ///< Set: a transient that stops there. Unset: run to the steady state.
  std::optional<double> time_step;  ///< An upper bound on the automatic step.
  bool start_from_rest = false;     ///< At the back pressure and T_stg. A case file's default when end_time is set.
  int snapshots = 0;                ///< How many, at equal times up to end_time.
};

/// A unit that the case was written in. A value in SI is `factor` times the written one, plus `offset`.
struct WrittenUnit {
  std::string name;
  double factor = 1;
  double offset = 0;
};

struct Case {
  Geometry geometry;
  std::shared_ptr<const Fluid> fluid;
  bool viscous_dissipation = true;
  Inlet inlet;
  double back_pressure = 0;
  /// The case asks for zero back pressure. `back_pressure` is then a substitute, far below the exit pressure.
  bool into_vacuum = false;
  std::optional<bool> outlet_reservoir;  ///< If unset, a reservoir is added only where an outlet plane would be wrong.
  std::optional<Jet> jet;                ///< Set once a reservoir has been chosen.
  Wall wall;
  Heating rod;
  std::string turbulence_model = "auto";    ///< "auto", or a name from turbulence/catalogue.hpp.
  std::optional<double> turbulent_prandtl;  ///< Unset: the closure's own. It may be `varying_prandtl`.
  std::optional<double> transition_reynolds;
  GridSize grid;
  SolverSettings solver;
  /// The units of the case file, by quantity, such as "pressure". They only affect how results are displayed.
  std::map<std::string, WrittenUnit, std::less<>> written_units;

  /// The back pressure that results are measured against.
  double ambient_pressure() const { return into_vacuum ? 0 : back_pressure; }
  /// Whether any wall is normal to the axis. The face around the exit into an outlet reservoir counts as a step.
  bool has_step_or_mouth() const { return inlet.mouth || jet || !geometry.steps().empty(); }
  /// The pressure of the outlet reservoir minus the back pressure.
  double reservoir_excess() const { return jet ? std::max(jet->least_pressure - back_pressure, 0.0) : 0; }
  Transition transition() const {
    return {transition_reynolds, geometry.roughness / geometry.narrowest().hydraulic_diameter()};
  }
};

/// Whether no heat can cross the walls.
bool is_adiabatic(const Case& problem);

/// Whether a heater acts, or a wall or the surroundings are at another temperature than the inflow.
bool is_heated_or_cooled(const Case& problem);

}  // namespace microtube
