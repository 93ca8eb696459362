#include "validation/studies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "microtube/error.hpp"
#include "validation/exact/studies.hpp"
#include "validation/papers/studies.hpp"

namespace microtube {

std::span<const Study> studies() {
  static constexpr auto all = std::to_array<Study>({
      {"hong2012", "Turbulent gas flow at constant heat flux: Table 1 and the conclusions of Hong et al. (2012)",
       study_hong2012},
      {"laminar", "Developed laminar flow: f Re and Nu", study_laminar},
      {"graetz", "Graetz's thermal entrance", study_graetz},
      {"fanno", "Fanno flow, and choking", study_fanno},
      {"dns", "Friction and velocity of the default closure against direct simulations", study_dns},
      {"nusselt", "Its heat transfer, from liquid metals to oils, and in a strongly heated gas", study_nusselt},
      {"transition", "From laminar to turbulent flow and back, by the local Reynolds number", study_transition},
      {"pipe", "The published closures in a pipe, against measurements, direct simulation and OpenFOAM", study_pipe},
      {"stresses", "The Reynolds-stress closure against direct simulations, and in microtubes", study_stresses},
      {"sale", "The time-accurate cycle: two transients, and its steady state", study_sale},
      {"robustness", "Convergence of 2200 random cases at the default settings", study_robustness, false},
      {"accuracy", "The grid's stated error against its true one, in 200 random cases", study_accuracy, false},
      {"hong2022", "Real nitrogen at constant wall temperature, up to choking: the measurements of Hong et al. (2022)",
       study_hong2022},
      {"annulus", "Laminar annuli against exact solutions", study_annulus},
      {"conduction", "The conducting wall, heaters, surroundings and viscous warming against exact solutions",
       study_conduction},
      {"slip", "Velocity slip, temperature jump and thermal creep against exact solutions", study_slip},
      {"curved-wall", "A manufactured solution and a uniform stream, on a grid that follows the wall",
       study_curved_wall},
      {"bore", "Tapers, pinches and cones against exact solutions, and a taper's fit", study_bore},
      {"nozzles", "Choked nozzles: discharge coefficients, and the wall pressures of Back et al. (1965)", study_nozzles,
       false},
      {"shapes", "Convergence of 300 random bores at the default settings", study_shapes, false},
      {"steps", "Laminar flow in chains of capillaries, through a mouth, and behind an expansion and a stenosis",
       study_steps, false},
      {"mouths", "The losses of mouths and expansions in fast flow, and short tubes into a vacuum", study_mouths,
       false},
      {"stepped-shapes", "Convergence of 300 random bores with steps and mouths", study_stepped_shapes, false},
      {"rigs", "Convergence of 820 random rigs: feed lines, mouths, fittings, orifices, diffusers and nozzles",
       study_rigs, false},
      {"rig-accuracy", "The grid's stated error against its true one, in 120 random rigs", study_rig_accuracy, false},
      {"separation", "Orifice plates against ISO 5167, and the reattachment behind Szczepura's expansion",
       study_separation, false},
      {"holes", "Holes between two reservoirs, from creeping flow to a choked orifice", study_holes, false},
      {"jets", "The Mach disk of an under-expanded jet, and the jet of Bridges and Wernet", study_jets, false},
      {"thrust", "A normal shock, the thrust of conical nozzles, and an over-expanded one", study_thrust, false},
      {"exits", "Convergence of 200 random holes and nozzles, at any back pressure", study_exits, false},
      {"gravity", "A draining capillary, and Hallman's heated upflow", study_gravity},
      {"varying-density", "The default closure in hot, cooled and supercritical fluids, with and without buoyancy",
       study_varying_density, false},
      {"fluids", "Supercritical, dense and cryogenic fluids, and steam", study_fluids},
      {"vacuum", "Capillaries into a vacuum, from free-molecular flow to the continuum", study_vacuum},
      {"roughness", "Friction and heat transfer on a rough wall", study_roughness},
      {"reductions", "Each reduction, fed with simulated measurements", study_reductions},
      {"baek2020", "Conduction along the wall, and Nu from two wall temperatures: Baek et al. (2020)", study_baek2020},
      {"parlak", "Water in steel and silica microtubes, with viscous heating: Parlak et al.", study_parlak},
      {"ugurlubilek", "Water in narrow annuli with boiling outside: Uğurlubilek and Uralcan", study_ugurlubilek},
      {"intervals", "How often a fit's intervals hold the true values, from simulated data", study_intervals, false},
      {"hong2022-fit", "A fit: the bath and the entrance of Hong et al. (2022), from half of Table 6",
       study_hong2022_fit, false},
      {"baek2020-fit", "A fit: what could explain the energy balance of Baek et al. (2020)", study_baek2020_fit, false},
  });
  return all;
}

const Study& study_named(std::string_view name) {
  const auto found = std::ranges::find(studies(), name, &Study::name);
  if (found != studies().end()) return *found;
  std::string names;
  for (const Study& study : studies()) names += fmt::format(" {}", study.name);
  throw InputError(fmt::format("there is no study \"{}\"; choose from{}", name, names));
}

}  // namespace microtube
