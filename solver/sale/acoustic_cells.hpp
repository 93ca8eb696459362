#pragma once

#include "solver/stencil/frame.hpp"

namespace microtube {

/// The fluid's cells as the pressure phase sees them: inviscid, isentropic, and numbered in one sequence.
class AcousticCells {
 public:
  explicit AcousticCells(const Frame& frame) : frame_(frame), mesh_(frame.mesh) {}

  const Frame& frame() const { return frame_; }
  const Mesh& mesh() const { return mesh_; }
  int count() const { return mesh_.nx() * mesh_.nr(); }

  /// Calls `visit(column, ring, number)`.
  void for_each(auto visit) const {
    for (int i = 1, n = 0; i <= mesh_.nx(); ++i) {
      for (int j = 1; j <= mesh_.nr(); ++j) visit(i, j, n++);
    }
  }

  double density(int i, int j) const { return frame_.property(i, Property::density, j); }
  double density_by(Variable variable, int i, int j) const {
    return frame_.property_derivatives(i, derivative_row(Property::density, variable), j);
  }
  double east_density(int i, int j) const { return i == 0 ? density(0, j) : (density(i, j) + density(i + 1, j)) / 2; }
  double north_density(int i, int j) const { return (density(i, j) + density(i, j + 1)) / 2; }
  double volume(int i, int j) const { return mesh_.station(i).dx * mesh_.ring(RingMetric::area, i)[j]; }
  double east_area(int i, int j) const { return mesh_.east_ring(RingMetric::area, i)[j]; }
  double east_opening(int i, int j) const { return east_area(i, j) * mesh_.station(i).per_gap; }
  double north_area(int i, int j) const { return mesh_.station(i).dx * mesh_.ring(RingMetric::face_radius, i)[j]; }
  /// For the gradient normal to the face. The non-orthogonal part is deferred to the residual of the next step.
  double north_per_gap(int i, int j) const {
    return mesh_.ring(RingMetric::per_gap, i)[j] * std::pow(mesh_.slant(i, j), 2);
  }
  double north_opening(int i, int j) const { return north_area(i, j) * north_per_gap(i, j); }

  /// dT/dp along an isentrope.
  double warming(int i, int j) const {
    return (1 / density(i, j) - frame_.property_derivatives(i, derivative_row(Property::enthalpy, pressure), j)) /
           frame_.cp(i, j);
  }

 private:
  const Frame& frame_;
  const Mesh& mesh_;
};

}  // namespace microtube
