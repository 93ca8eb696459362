#pragma once

#include <memory>

#include "io/case/contour.hpp"
#include "io/settings/settings.hpp"
#include "solver/case/case.hpp"

/// Readers of a case file's tables. A rig file has the first two as well: see `case_keys_of`.
namespace microtube {

Geometry read_geometry(Settings& settings, ContourPlacement placement = ContourPlacement::from_first_point);

/// All of [fluid] but `viscous_dissipation`.
std::shared_ptr<const Fluid> read_fluid(Settings& settings);

/// Lets the samples in a resolved case stand for its `fluid.coolprop` in this process.
void reuse_coolprop_samples(Settings& stored);

/// `fluid.mixture`. An override of one gas's fraction scales those of the others.
std::shared_ptr<const Fluid> read_mixture(Settings& settings);

/// Call after each override of a fraction. Those that add up to one become the mixture, which later ones then change.
void gather_fractions(Settings& settings);

/// For sccm if the fluid is a gas, and for ml/min if it is a liquid that flows in this state.
UnitContext unit_context(const Fluid& fluid, const ThermodynamicState& state, const UnitReferences& references);

/// [wall] and [wall.outside]. The case's geometry, fluid and solver settings must have been read.
Wall read_wall(Settings& settings, const Case& problem);

Heating read_rod(Settings& settings, const Geometry& geometry);

/// The [from, to] of a key such as `wall.heated`, if it is given.
std::optional<Span> read_span(Settings& settings, std::string_view key, double length);

}  // namespace microtube
