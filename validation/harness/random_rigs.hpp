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

}  // namespace microtube
