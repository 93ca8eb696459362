#pragma once

#include "solver/estimate/estimate.hpp"

namespace microtube {

/// A uniform stream. The pressure and the temperature are differences from the datum.
struct Stream {
  double pressure = 0;
  double temperature = 0;
  double velocity = 0;
  double area = 0;
  Properties fluid;

  double mach() const { return velocity / fluid.sound_speed; }
};

/// The estimate's flow at x.
Stream stream_at(const Model& model, const Estimate& estimate, double x);

/// A jet once it has this excess pressure, from its mass, momentum and energy, as in the notional nozzle of Birch,
/// Hughes and Swaffield (1987).
Stream expanded_to(const Model& model, const Stream& exit, double pressure);

}  // namespace microtube
