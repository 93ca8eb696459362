#include "solver/linear/upstream_modes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace microtube {
namespace {

using Modes = std::vector<UpstreamModes::Mode>;

double dot_product(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// A surface ring has zero weight, so nothing would bound a mode there, and a sloping column is coupled to the next
/// one's surfaces. The mode therefore takes the value of the adjacent ring.
void extend_to_surfaces(const Mesh& mesh, int i, std::vector<double>& shape) {
  shape[0] = shape[1];
  shape[mesh.bore(i)] = shape[mesh.has_solid() ? mesh.bore(i) + 1 : mesh.nr(i)];
  if (mesh.has_solid()) shape[mesh.outer_surface()] = shape[mesh.outer_surface() - 1];
}

double outer_radius(const Mesh& mesh, int i) {
  return mesh.ring(RingMetric::radius, i)[mesh.has_solid() ? mesh.outer_surface() : mesh.bore(i)];
}

void remove_overlaps(const Modes& modes, std::vector<double>& shape) {
  for (const UpstreamModes::Mode& earlier : modes) {
    const double overlap = dot_product(earlier.weight, shape);
    for (std::size_t j = 0; j < shape.size(); ++j) shape[j] -= overlap * earlier.shape[j];
  }
}

/// Cosines across the rings, or sines for a velocity that the walls hold, made orthogonal under `density`.
Modes orthogonal_modes(const Mesh& mesh, int i, Variable variable, const std::vector<double>& density, int count) {
  const double* radius = mesh.ring(RingMetric::radius, i);
  const double* position = variable == radial_velocity ? mesh.ring(RingMetric::face_radius, i) : radius;
  const int last = variable == temperature && mesh.has_solid() ? mesh.outer_surface() : mesh.bore(i);
  const bool held_at_both = variable == radial_velocity || (variable == axial_velocity && mesh.has_rod());
  Modes modes;
  for (int n = 0; n < count; ++n) {
    UpstreamModes::Mode mode{variable, n, std::vector<double>(mesh.rings()), std::vector<double>(mesh.rings())};
    for (int j = 0; j <= last; ++j) {
      const double angle = std::numbers::pi * (position[j] - radius[0]) / (radius[last] - radius[0]);
      mode.shape[j] =
          held_at_both ? std::sin((n + 1) * angle) : std::cos((variable == axial_velocity ? n + 0.5 : n) * angle);
    }
    if (variable == temperature) extend_to_surfaces(mesh, i, mode.shape);
    remove_overlaps(modes, mode.shape);
    for (int j = 0; j <= last; ++j) mode.weight[j] = density[j] * mode.shape[j];
    const double norm = dot_product(mode.weight, mode.shape);
    for (double& weight : mode.weight) weight /= norm;
    modes.push_back(std::move(mode));
  }
  return modes;
}

class ModeChooser {
 public:
  ModeChooser(const Frame& frame, double mass_flux) : frame_(frame), mesh_(frame.mesh), mass_flux_(mass_flux) {
    take_shapes_from(0);
  }

  /// Builds the mode shapes from column i. They are valid for as long as the columns have the same rings.
  void take_shapes_from(int i) {
    const double* area = mesh_.ring(RingMetric::area, i);
    const double conductivity = frame_.property(0, Property::conductivity, 1);
    std::vector<double> fluid_area(mesh_.rings());
    std::vector<double> conductance(mesh_.rings());
    for (int j = 0; j < mesh_.rings(); ++j) {
      fluid_area[j] = j <= mesh_.nr(i) ? area[j] : 0;
      conductance[j] = area[j] * (j <= mesh_.nr(i) ? conductivity : frame_.constants.solid_conductivity);
    }
    const int most = std::clamp(2 * mesh_.nr(i) / 3, 1, 12);
    for (int variable = 0; variable < frame_.variables(); ++variable) {
      catalogue_[variable] = orthogonal_modes(mesh_, i, static_cast<Variable>(variable),
                                              variable == temperature ? conductance : fluid_area, most);
    }
  }

  Modes of_column(int i) const {
    const double dx = mesh_.station(std::min(i, mesh_.nx())).dx;
    const double slenderness = mesh_.gap(i) / dx;
    Modes modes;
    include(modes, i, pressure, 1 + 0.6 * slenderness);
    if (i == mesh_.outlet()) {
      // A wall's end with a prescribed temperature is independent of the last column, so that temperature must not be
      // lumped.
      include(modes, i, temperature, frame_.constants.outlet_end_temperature ? 1 : 0);
      return modes;
    }

    // How far upstream diffusion carries against the flow.
    const double mass_flux = mass_flux_ * mesh_.flow_area(mesh_.inlet()) / mesh_.flow_area(i);
    const double viscous_reach = frame_.property(i, Property::viscosity, mesh_.core()) / mass_flux;
    const double eddy_reach = frame_.property(i, Property::eddy_viscosity, mesh_.core()) / mass_flux;
    const bool creeping = dx < 4 * viscous_reach;
    const bool stirred = dx < 10 * eddy_reach;
    const double for_eddies = stirred ? 1 + 0.3 * slenderness : 0;
    for (const Variable variable : {axial_velocity, radial_velocity})
      include(modes, i, variable, creeping ? 0.6 * slenderness : for_eddies);
    const double outer_gap = outer_radius(mesh_, i) - mesh_.grid().r.front();
    const bool conducts = dx < 10 * conductive_reach(i) || dx < 0.3 * fin_length(i);
    include(modes, i, temperature, conducts ? 1 + 0.6 * outer_gap / dx : for_eddies);
    for (int variable = turbulent_energy; variable < std::min<int>(frame_.variables(), shear_stress); ++variable)
      include(modes, i, static_cast<Variable>(variable), for_eddies);
    return modes;
  }

 private:
  double solid_conductance(int i) const {
    return frame_.constants.solid_conductivity *
           (std::pow(outer_radius(mesh_, i), 2) - std::pow(mesh_.bore_radius(i), 2)) / 2;
  }

  double conductive_reach(int i) const {
    const double conductance =
        frame_.property(0, Property::conductivity, 1) * mesh_.flow_area(i) + solid_conductance(i);
    return conductance / (mass_flux_ * mesh_.flow_area(mesh_.inlet()) * frame_.cp(0, 1));
  }

  /// The fin length of the conducting wall at Nu = 4: how far it conducts heat axially, whatever the speed of the flow.
  double fin_length(int i) const {
    return std::sqrt(solid_conductance(i) / (2 * frame_.property(0, Property::conductivity, 1)));
  }

  /// k and ψ span many orders of magnitude across a column, so their modes are of the relative change.
  void include(Modes& modes, int i, Variable variable, double count) const {
    const Modes& all = catalogue_[variable];
    for (int n = 0; n + 1 <= count && n < std::ssize(all); ++n) {
      UpstreamModes::Mode& mode = modes.emplace_back(all[n]);
      for (int j = 0; variable >= turbulent_energy && j < mesh_.rings(); ++j) {
        mode.shape[j] *= frame_.state(i, variable, j);
        if (mode.weight[j] != 0) mode.weight[j] /= frame_.state(i, variable, j);
      }
    }
  }

  const Frame& frame_;
  const Mesh& mesh_;
  double mass_flux_;
  std::array<Modes, most_variables> catalogue_;
};

/// Lumping the pressure would leave a column's pressure level undetermined. At the ends, no variable that has a mode is
/// lumped, because a boundary plane does not change like the column beside it.
VariableSet lumped_variables(const Modes& next, bool at_end) {
  VariableSet lumped = VariableSet{}.set();
  for (const UpstreamModes::Mode& mode : next) {
    if (at_end || mode.variable == pressure) lumped.reset(mode.variable);
  }
  return lumped;
}

/// In a thick wall on a steep bore, the non-orthogonal conduction of a short column exceeds the radial conduction of a
/// ring, whose width is about a tenth of the wall. The part that the modes do not represent then cannot be lumped.
bool has_skewed_solid(const Mesh& mesh, int i) {
  if (!mesh.has_solid()) return false;
  const double thickness = outer_radius(mesh, i) - mesh.bore_radius(i);
  return std::abs(mesh.ring(RingMetric::slope, i)[mesh.nr(i)]) * thickness > 10 * mesh.station(i).dx;
}

/// Whether a column needs an exact factorisation: in a reservoir, if it is short and near a step or a slope, if its
/// cells are skewed, or if it has significant reverse flow.
bool needs_block(const Frame& frame, int i) {
  const Mesh& mesh = frame.mesh;
  const Station& here = mesh.station(i);
  if (!mesh.in_tube(i) || (here.step_distance < 4 * mesh.gap(i) && here.dx < 0.4 * mesh.gap(i))) return true;
  if (here.vorticity_share > 0.5 && here.dx < mesh.gap(i) && frame.constants.is_continuum()) return true;
  if (has_skewed_solid(mesh, i)) return true;
  const double* u = frame.state.row(i, axial_velocity) + 1;
  const auto [slowest, fastest] = std::minmax_element(u, u + mesh.east_nr(i));
  return *slowest < -1e-4 * *fastest;
}

/// Each block extends two columns beyond those that need it. Blocks with fewer than three columns between them are
/// merged.
std::vector<UpstreamModes::Block> find_blocks(const Frame& frame, bool wholly) {
  const Mesh& mesh = frame.mesh;
  std::vector<UpstreamModes::Block> blocks;
  for (int i = 1; i <= mesh.nx(); ++i) {
    if (!wholly && !needs_block(frame, i)) continue;
    if (blocks.empty() || i - 2 > blocks.back().last + 3) blocks.push_back({std::max(i - 2, 1)});
    blocks.back().last = std::min(i + 2, mesh.nx());
  }
  return blocks;
}

}  // namespace

UpstreamModes choose_upstream_modes(const Frame& frame, double mass_flux, bool wholly) {
  const Mesh& mesh = frame.mesh;
  ModeChooser chooser(frame, mass_flux);
  UpstreamModes all{std::vector<Modes>(mesh.columns() + 1), {}, find_blocks(frame, wholly)};
  auto block = all.blocks.begin();
  for (int i = 1; i < mesh.columns(); ++i) {
    all.of_column[i] = chooser.of_column(i);
    if (block == all.blocks.end() || i != block->first) continue;
    i = (block++)->last;
    chooser.take_shapes_from(i);
  }
  for (int i = 0; i < mesh.columns(); ++i)
    all.lumped.push_back(lumped_variables(all.of_column[i + 1], i == 0 || i == mesh.nx()));
  for (const UpstreamModes::Block& each : all.blocks)
    all.lumped[each.last] = lumped_variables(all.of_column[each.last + 1], true);
  return all;
}

}  // namespace microtube
