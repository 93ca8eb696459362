#pragma once

#include <optional>
#include <vector>

#include "solver/equations/karki_inlet.hpp"
#include "solver/model/model.hpp"
#include "solver/model/scales.hpp"
#include "turbulence/catalogue.hpp"

namespace microtube {

/// One scalar equation, with its derivatives by the unknowns that it involves.
struct EndEquation {
  struct Term {
    std::ptrdiff_t index;  ///< Into `Field::all()`.
    double slope;
  };
  double residual = 0;
  std::vector<Term> terms;

  double along(const Field& direction) const;
  void add(double weight, const EndEquation& other);
};

/// div u, with its derivatives by the velocities on the cell's faces.
EndEquation divergence_in_cell(const Mesh& mesh, const Field& state, int i, int j);

/// Karki's inlet: a uniform state on the isentrope from the reservoir, at the pressure extrapolated from inside.
class InletCondition {
 public:
  InletCondition(const Model& model, const Mesh& mesh, const ClosureInfo& closure, const Scales& scales);

  /// Sets the values prescribed on the inlet plane, and their derivatives by the inlet unknown `frame.state.inlet()`.
  void update(Frame& frame);

  /// Takes the velocity profile that the state has on the plane.
  void keep_profile_of(const Frame& frame);

  const InletState& state() const { return state_; }
  const KarkiInlet& isentrope() const { return isentrope_; }
  double core_pressure(const InletState& state) const;
  /// The velocity over its mean, by ring.
  const std::vector<double>& profile() const { return profile_; }
  /// Extrapolates linearly from the first two cell centres to the inlet plane.
  static double extrapolate(const Mesh& mesh, double first, double second) {
    return first + (first - second) * (mesh.station(1).dx / 2) * mesh.station(1).per_gap;
  }
  /// The part of the core's pressure on the plane that only balances the viscous stress of a gas's expansion.
  EndEquation expansion_stress(const Frame& frame) const;
  double parameter_scale() const { return isentrope_.parameter_of(scales_.velocity, scales_.pressure_drop); }

  /// The residual is p_in minus the pressure extrapolated along the core, without the stress of expansion, divided by
  /// the case's pressure drop.
  EndEquation equation(const Frame& frame) const;

 private:
  void set_profile(const Mesh& mesh, std::vector<double> profile);
  void write_plane(const Frame& frame, const InletState& state, Field& plane) const;

  const Model& model_;
  const ClosureInfo& closure_;
  Scales scales_;
  std::vector<double> profile_;
  KarkiInlet isentrope_;
  InletState state_;
  Field below_;
  double core_excess_ = 0;  ///< The core's kinetic energy minus the section's mean, in units of ū²/2.
  double core_pressure_slope_ = 0;
};

/// Averages over the exit plane, as in equations 22 and 23 of Hong et al. (2012). The pressure and the temperature are
/// differences from the datum.
struct ExitState {
  double pressure = 0;
  double bulk_temperature = 0;
  double velocity = 0;
  double mach = 0;      ///< The Mach number divided by the Mach number of choking.
  bool choked = false;  ///< Whether the flow is independent of the back pressure.
  /// Set for a supersonic exit: its pressure minus the value extrapolated from the last column.
  std::optional<double> above_trend;
};

/// The exit takes the back pressure while its mean Mach number is below one, and is sonic otherwise. Behind a
/// throat it may be supersonic, and its pressure then follows from inside.
class OutletCondition {
 public:
  OutletCondition(const Model& model, const Scales& scales)
      : model_(model), scales_(scales), choking_mach_(model.choking_mach(scales.mass_flux)) {}

  ExitState state(const Frame& frame) const;

  /// min(p_exit - p_back, max(1 - Ma, p_exit - p_trend)) = 0, each relative to its scale.
  EndEquation equation(const Frame& frame) const;

 private:
  bool has_supersonic_jet(const Frame& frame) const;
  EndEquation supersonic_equation(const Frame& frame, const ExitState& exit, double above_trend) const;
  EndEquation sonic_equation(const Frame& frame, const ExitState& exit) const;

  const Model& model_;
  Scales scales_;
  double choking_mach_;
};

}  // namespace microtube
