#pragma once

#include <vector>

#include "solver/case/case.hpp"

/// The features of a varying bore at which the grid clusters its columns, or needs a cell face.
namespace microtube {

struct BoreShape {
  /// A point of clustering. It adds a cell density proportional to 1 / √(distance² + reach²), so the cells grow
  /// geometrically away from it.
  struct Attractor {
    double x, reach, strength;
  };
  std::vector<Attractor> attractors;  ///< Wherever the wall turns, or the diameter changes.
  std::vector<double> corners;        ///< Sharp bends and sharp throats, which need a face.

  /// One-sided clustering at a step or a mouth. It adds a cell density proportional to 1 / (distance + reach), from `x`
  /// to `until`.
  struct Wake {
    double x, until, reach, strength;
  };
  std::vector<Wake> wakes;

  /// A straight tube with an ideal inlet has none of them.
  static BoreShape of(const Case& problem);
};

/// The steepest slope of the wall. It is measured over a length of one gap, so that the noise of a measured contour
/// does not count.
double steepest_slope(const Geometry& tube);

/// The bore's radius at each face, of which a step has two. Detail of the contour between the faces enters through its
/// mean laminar resistance. At the `edges`, the radius is exactly the contour's.
std::vector<double> bore_at_faces(const AxialProfile& bore, const std::vector<double>& faces,
                                  const std::vector<double>& edges);

}  // namespace microtube
