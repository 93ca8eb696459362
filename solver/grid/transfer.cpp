#include "solver/grid/transfer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "solver/grid/parallel.hpp"

namespace microtube {
namespace {

bool on_east_face(int variable) { return variable == axial_velocity || variable == shear_stress; }
bool on_north_face(int variable) { return variable == radial_velocity || variable == shear_stress; }
/// k, ψ and their like follow powers of the distance from a wall, so their logarithms are interpolated.
bool spans_decades(int variable) { return variable >= turbulent_energy && variable != shear_stress; }

/// The columns of zero length, including the inlet and the outlet.
std::vector<int> planes_of(const Mesh& mesh) {
  std::vector<int> planes{0};
  for (int i = 1; i < mesh.columns(); ++i) {
    if (mesh.is_plane(i)) planes.push_back(i);
  }
  return planes;
}

/// The positions of consecutive columns or rings.
struct Places {
  int first = 0;
  std::vector<double> at;
};

struct Between {
  int low = 0, high = 0;
  double weight = 0;
};

/// The interval that holds x, or else the nearest, with a weight outside 0 to 1.
Between locate(const Places& places, double x) {
  const std::vector<double>& at = places.at;
  if (at.size() == 1) return {places.first, places.first, 0};
  const int low = static_cast<int>(std::upper_bound(at.begin() + 1, at.end() - 1, x) - at.begin()) - 1;
  const double width = at[low + 1] - at[low];
  return {places.first + low, places.first + low + 1, width > 0 ? (x - at[low]) / width : 0};
}

/// The positions of the columns between two planes, from 0 to 1. The inlet and outlet planes are included, except for
/// the turbulence, whose inlet values can be far from those of the first cells.
Places axial_places(const Mesh& mesh, std::array<int, 2> planes, int variable) {
  const std::vector<double>& faces = mesh.grid().x;
  const bool takes_ends = variable < turbulent_energy;
  const bool east = on_east_face(variable);
  Places places{planes[0] + (east || (takes_ends && planes[0] == 0) ? 0 : 1)};
  const int last = planes[1] - (!east && takes_ends && planes[1] == mesh.outlet() ? 0 : 1);
  for (int i = places.first; i <= last; ++i)
    places.at.push_back(((east ? faces[i] : mesh.station(i).x) - faces[planes[0]]) /
                        (faces[planes[1] - 1] - faces[planes[0]]));
  return places;
}

/// The parts of a column that no interpolation crosses.
enum class Zone { fluid, step_face, solid };

Places radial_places(const Mesh& mesh, int i, int variable, Zone zone) {
  const bool east = on_east_face(variable);
  const RingMetric metric = on_north_face(variable) ? RingMetric::face_radius : RingMetric::radius;
  const double* r = east ? mesh.east_ring(metric, i) : mesh.ring(metric, i);
  const int nr = east ? mesh.east_nr(i) : mesh.nr(i);
  const int rim = east ? nr + 1 : mesh.rim(i);
  const double bore = (east ? mesh.east_ring(RingMetric::face_radius, i) : mesh.ring(RingMetric::face_radius, i))[nr];
  const auto between = [&](int first, int last, double inner, double outer) {
    Places places{first};
    for (int j = first; j <= last; ++j) places.at.push_back(outer > inner ? (r[j] - inner) / (outer - inner) : 0);
    return places;
  };
  if (zone == Zone::step_face) return between(nr + 1, rim > nr + 1 ? rim : 0, bore, r[rim]);
  if (zone == Zone::solid)
    return between(std::min(rim + 1, mesh.outer_surface()), rim < mesh.outer_surface() ? mesh.outer_surface() : 0,
                   r[rim], r[mesh.outer_surface()]);
  if (!spans_decades(variable)) return between(0, rim == nr + 1 && !on_north_face(variable) ? rim : nr, r[0], bore);
  Places places = between(1, nr, r[0], bore);
  for (double& eta : places.at) eta = std::log((mesh.has_rod() ? eta : 1 / (1 + eta)) / (1 - eta));
  return places;
}

class Transfer {
 public:
  Transfer(const Mesh& from_mesh, const Field& from, const Mesh& to_mesh, Field& to)
      : from_mesh_(from_mesh), from_(from), to_mesh_(to_mesh), to_(to), logarithms_(from) {
    for_columns(from, [&](int i, int /*thread*/) {
      for (int variable = turbulent_energy; variable < from.rows(); ++variable) {
        for (int j = 1; spans_decades(variable) && j <= from_mesh.nr(i); ++j)
          logarithms_(i, variable, j) = std::log(from(i, variable, j));
      }
    });
  }

  /// Fills column i by interpolating between two columns of the other mesh.
  void fill(int i, int variable, const Between& along) const {
    double* row = to_.row(i, variable);
    std::fill_n(row, to_.rings(), 0.0);
    for (const Zone zone : {Zone::fluid, Zone::step_face, Zone::solid}) {
      if (zone == Zone::solid && variable != temperature) continue;
      const Places own = radial_places(to_mesh_, i, variable, zone);
      add(own, along.low, variable, zone, 1 - along.weight, row);
      add(own, along.high, variable, zone, along.weight, row);
    }
    if (spans_decades(variable)) finish_turbulence(i, variable, along);
    if (variable != axial_velocity || i == to_mesh_.outlet()) return;
    for (int j = std::min(to_mesh_.bore(i), to_mesh_.bore(i + 1)); j <= to_mesh_.east_nr(i); ++j) row[j] = 0;
  }

 private:
  void add(const Places& own, int column, int variable, Zone zone, double share, double* row) const {
    if (share == 0 || own.at.empty()) return;
    const bool is_logarithm = zone == Zone::fluid && spans_decades(variable);
    const double* values = (is_logarithm ? logarithms_ : from_).row(column, variable);
    Places read = radial_places(from_mesh_, column, variable, zone);
    if (read.at.empty()) read = {from_mesh_.outer_surface(), {0}};
    for (int j = own.first; const double position : own.at) {
      const auto [low, high, weight] = locate(read, position);
      row[j++] +=
          share * (values[low] + (is_logarithm ? weight : std::clamp(weight, 0.0, 1.0)) * (values[high] - values[low]));
    }
  }

  /// Turns the logarithms back, and copies the values on the axis and the walls.
  void finish_turbulence(int i, int variable, const Between& along) const {
    double* row = to_.row(i, variable);
    for (int j = 1; j <= to_mesh_.nr(i); ++j) row[j] = std::exp(row[j]);
    const auto on_surface = [&](auto ring) {
      return std::lerp(from_(along.low, variable, ring(along.low)), from_(along.high, variable, ring(along.high)),
                       along.weight);
    };
    row[0] = on_surface([](int /*column*/) { return 0; });
    row[to_mesh_.rim(i)] = on_surface([&](int column) { return from_mesh_.rim(column); });
  }

  const Mesh& from_mesh_;
  const Field& from_;
  const Mesh& to_mesh_;
  Field& to_;
  Field logarithms_;
};

}  // namespace

bool have_same_steps(const Mesh& a, const Mesh& b) {
  const auto turn = [](const Mesh& mesh) { return [&mesh](int i) { return mesh.east_nr(i) <=> mesh.east_nr(i - 1); }; };
  return (a.inlet() > 0) == (b.inlet() > 0) && a.has_jet() == b.has_jet() &&
         std::ranges::equal(planes_of(a), planes_of(b), {}, turn(a), turn(b));
}

void transfer_state(const Mesh& from_mesh, const Field& from, const Mesh& to_mesh, Field& to) {
  const Transfer transfer(from_mesh, from, to_mesh, to);
  const std::vector<int> own = planes_of(to_mesh);
  const std::vector<int> read = planes_of(from_mesh);
  for (int variable = 0; variable < to.rows(); ++variable) {
    std::vector<Between> sources(to.columns());
    for (std::size_t n = 0; n < own.size(); ++n) sources[own[n]] = {read[n], read[n], 0};
    for (std::size_t n = 1; n < own.size(); ++n) {
      const Places ours = axial_places(to_mesh, {own[n - 1], own[n]}, variable);
      const Places theirs = axial_places(from_mesh, {read[n - 1], read[n]}, variable);
      for (int i = own[n - 1] + 1; i < own[n]; ++i) {
        sources[i] = locate(theirs, ours.at[i - ours.first]);
        sources[i].weight = std::clamp(sources[i].weight, 0.0, 1.0);
      }
    }
    for_columns(to, [&](int i, int /*thread*/) { transfer.fill(i, variable, sources[i]); });
  }
  to.inlet() = from.inlet();
  to.outlet() = from.outlet();
}

}  // namespace microtube
