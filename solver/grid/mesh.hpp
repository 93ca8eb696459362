#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/grid/field.hpp"
#include "solver/grid/grid.hpp"
#include "solver/grid/segment.hpp"

namespace microtube {

/// The axial metrics of one column of cells, and of its east face.
struct Station {
  double x = 0;  ///< Of the centre.
  double dx = 0;
  double per_dx = 0;
  double per_gap = 0;      ///< 1 / distance to the next centre.
  double east_weight = 0;  ///< The next column's share in a property at the face.
  /// The next column's weight in a radial gradient at the face. The plane of a step gets none, because it has no volume
  /// to damp its values, which would grow towards a sloping wall.
  double oblique_weight = 0;
  double west_share = 0;  ///< The west face's weight in the column's shear. It is 0 at the singular inlet corner.
  double west_half = 0;   ///< The west face's weight in the velocity at the centre.
  double fluid_open = 0;  ///< 1 where diffusion crosses the face; 0 at the inlet and outlet planes.
  double solid_open = 0;

  /// Behind a sudden widening, the jet keeps the width that it came with. This is the column's width over the jet's.
  double jet_narrowing = 1;
  double jet_reynolds_ratio = 1;  ///< The jet's Reynolds number over the column's own.
  /// The jet's mean speed, and its speed divided by its width, relative to those at the inlet and at constant density.
  double speed_ratio = 1;
  double rate_ratio = 1;
  double step_distance = HUGE_VAL;  ///< To the nearest step or mouth.
  /// The weight of the vorticity in the production of turbulence. It is above zero only near a slope or a step.
  double vorticity_share = 0;

  /// The convected value on a face is φ + behind (φ - φ_west) + ahead (φ_east - φ). In reverse flow it is φ_east +
  /// beyond (φ_east - φ_east_east).
  struct Upwinding {
    double behind = 0;
    double ahead = 0;
    double beyond = 0;
  };
  Upwinding to_face;    ///< From this centre to the east face.
  Upwinding to_centre;  ///< From the east face to the next centre.
};

/// The radial metrics of one ring of cells, and of its north (outer) face. Areas and volumes are per radian.
enum class RingMetric {
  radius,  ///< Of the centre.
  area,
  per_width,
  per_radius_sum,  ///< 1 / (r_south + r_north)
  face_radius,
  per_gap,       ///< Turns the difference to the next ring into the gradient at the face.
  north_weight,  ///< The next ring's share in a value at the face.
  wall_distance,
  touches_wall,  ///< 1 in a fluid ring next to a wall.
  face_moves,    ///< 1 where the face lies inside the fluid.
  // The rest are zero in a straight tube.
  slope,         ///< dr/dx of the face.
  centre_slope,  ///< dr/dx of the line through the ring's centres.
  widening,      ///< ∂slope/∂r
  slope_over_radius,
  touches_step,  ///< 1 where the wall that the ring touches is a step's face.
  count
};
constexpr int ring_metric_count = static_cast<int>(RingMetric::count);

/// The grid as the operators see it. Boundaries are cells of no thickness, with unknowns and equations of their own:
///
///     columns:  0 inlet plane | 1..nx cells | nx+1 outlet plane
///     rings:    0 axis or rod | 1..nr fluid | nr+1 bore | solid rings | outer surface
///
/// The solid rings and the outer surface exist only with a conducting wall.
///
/// A fluid ring's centre halves its area, and radial differences are taken in r². Anything even about the axis is then
/// treated alike in the first ring and the others, and Poiseuille's profile is exact on any grid.
///
/// Where the bore varies, the columns are still bounded by planes of constant x, and the rings follow the wall in
/// straight pieces. Each column then has its own metrics, at its centre and on its east face.
///
/// A step is also a plane, that is, a column of zero length. The fluid of the narrow side passes through its inner
/// rings, and the other rings are the face of the step. The bore therefore has a different ring index on each side, and
/// the rings beyond it are solid or idle. A mouth is a step at the end of the inlet reservoir. The tube begins at the
/// plane `inlet()`, and ends at the plane `exit()`, which is either the outlet or a step into the outlet reservoir.
///
/// The planes divide the mesh into segments, and each column into patches, which say what equations hold where.
class Mesh {
 public:
  Mesh(Grid grid, const Wall& wall);

  static int count_rings(const Grid& grid) { return grid.nr() + 2 + (grid.r_solid.empty() ? 0 : grid.n_solid() + 1); }

  const Grid& grid() const { return grid_; }
  int nx() const { return grid_.nx(); }
  /// The most fluid rings of any column; those of one column; and those of its east face.
  int nr() const { return most_rings_; }
  int nr(int i) const { return std::min(east_nr(i - 1), east_nr(i)); }
  int east_nr(int i) const { return is_stepped() ? grid_.fluid_rings[std::clamp(i, 0, nx())] : most_rings_; }
  int columns() const { return nx() + 2; }
  int rings() const { return ring_metrics_.rings(); }
  int inlet() const { return inlet_; }
  int exit() const { return grid_.exit_face() + 1; }
  int outlet() const { return nx() + 1; }
  int bore() const { return nr() + 1; }
  int bore(int i) const { return nr(i) + 1; }
  /// The outermost ring that the fluid touches: on a step, the wider side's bore.
  int rim(int i) const { return std::max(east_nr(i - 1), east_nr(i)) + 1; }
  int outer_surface() const { return rings() - 1; }
  bool has_rod() const { return grid_.r.front() > 0; }
  bool has_jet() const { return grid_.jet_columns > 0; }
  double tube_length() const { return grid_.x[grid_.exit_face()]; }
  bool has_solid() const { return !grid_.r_solid.empty(); }
  /// The ring farthest from the walls.
  int core() const { return has_rod() ? fewest_rings_ / 2 + 1 : 1; }
  bool is_curved() const { return grid_.is_curved(); }
  bool is_stepped() const { return grid_.is_stepped(); }
  bool is_plane(int i) const { return station(i).dx == 0; }
  /// A plane between two segments.
  bool is_step(int i) const { return is_plane(i) && i > 0 && i < outlet(); }
  const std::vector<Segment>& segments() const { return segments_; }
  const Segment& segment(int i) const { return segments_[segment_of_[i]]; }
  const Patches& patches(int i) const { return patches_[i]; }
  /// Ahead of a mouth, up to the plane at x = 0.
  bool in_mouth(int i) const { return segment(i).kind == Segment::Kind::mouth; }
  /// From the plane of the exit's face on.
  bool in_jet(int i) const { return segment(i).kind == Segment::Kind::jet; }
  bool in_tube(int i) const { return segment(i).kind == Segment::Kind::tube; }
  /// Whether a conducting wall surrounds the column.
  bool is_walled(int i) const { return has_solid() && i > 0 && in_tube(i); }
  /// The ring on which the wall's thermal condition acts. On a step's face, the outermost.
  int loaded_surface(int i) const { return is_walled(i) ? outer_surface() : std::max(bore(i), rim(i) - 1); }
  /// The columns that results are given on: neither planes nor reservoirs.
  std::vector<int> tube_columns() const;
  /// The size that was passed to `make_grid`.
  GridSize size() const;
  double bore_radius(int i) const { return ring(RingMetric::face_radius, i)[nr(i)]; }
  double flow_area(int i) const { return (bore_radius(i) * bore_radius(i) - grid_.r.front() * grid_.r.front()) / 2; }
  double gap(int i) const { return bore_radius(i) - grid_.r.front(); }
  double hydraulic_diameter(int i) const { return 2 * gap(i); }
  /// The area of a ring's north face, divided by that of its projection along the radius: √(1 + slope²).
  double slant(int i, int j) const { return std::sqrt(1 + std::pow(ring(RingMetric::slope, i)[j], 2)); }

  Span span(int i) const { return {grid_.x[i - 1], grid_.x[i]}; }
  const Station& station(int i) const { return stations_[i + margin]; }
  const double* ring(RingMetric metric, int i) const {
    return ring_metrics_.row(is_curved() ? i : 0, static_cast<int>(metric));
  }
  const double* east_ring(RingMetric metric, int i) const {
    return ring(metric, i) + (is_curved() ? ring_metric_count * rings() : 0);
  }

  /// Without axial diffusion and slopes the equations are those of a thin shear layer, which can be marched downstream.
  void set_thin_layer(bool thin);

  /// Uses first-order upwinding behind sudden expansions.
  void use_first_order_in_jets();

 private:
  static constexpr int margin = 2;
  Station& writable_station(int i) { return stations_[i + margin]; }
  void measure_columns();
  void divide_into_segments();
  Patches find_patches(int i) const;
  void measure_curved_rings();
  void measure_slopes(int i);
  void measure_wall_distances(int i);
  void open_outer_boundary(int i);
  void mark_step(int i);
  void measure_jets();
  void measure_vorticity_share(int i);

  Grid grid_;
  int most_rings_, fewest_rings_, inlet_;
  bool inlet_end_held_, outlet_end_held_;
  std::vector<Station> stations_;
  Field ring_metrics_;
  std::vector<Segment> segments_;
  std::vector<int> segment_of_;  ///< By column.
  std::vector<Patches> patches_;
};

}  // namespace microtube
