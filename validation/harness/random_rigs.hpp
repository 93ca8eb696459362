#pragma once

#include <vector>

#include "io/case/case_file.hpp"

namespace microtube {

/// A seeded rig, as changes to `random_base`. The kinds take turns: a tube behind its feed line, a mouth, a union, an
/// expansion, an orifice in a pipe, a diffuser, a venturi and a nozzle. The fluid is water, or a gas at a pressure
/// ratio up to 5, and the narrowest bore has Re 100 to 10⁶. Each rig is long enough for its jet to reattach.
std::vector<Override> draw_rig(int n);

/// The same with Lam-Bremhorst, Launder-Sharma or SST, and from Re 10⁴.
std::vector<Override> draw_rig_with_published_closure(int n);

/// A fitting with two to four steps, through which a capillary discharges into a wider line, at Re 100 to 30000. The
/// jet need not reattach between the steps, or before the outlet.
std::vector<Override> draw_rig_with_fitting(int n);

/// A hole of 0.02 to 5 diameters, or a conical nozzle, in turns. Re is 1 to 10⁶ in a hole, and from 100 in a nozzle. A
/// gas has any pressure ratio from 1.02 to 1000, or a vacuum behind it.
std::vector<Override> draw_hole_or_nozzle(int n);

}  // namespace microtube
