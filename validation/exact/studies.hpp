#pragma once

#include "validation/harness/report.hpp"

/// The studies against exact solutions, and against the solver's own finer grids.
/// Each has a line in validation/studies.cpp.
namespace microtube {

void study_laminar(Report& report);
void study_graetz(Report& report);
void study_fanno(Report& report);
void study_sale(Report& report);
void study_robustness(Report& report);
void study_accuracy(Report& report);
void study_annulus(Report& report);
void study_conduction(Report& report);
void study_curved_wall(Report& report);
void study_bore(Report& report);
void study_shapes(Report& report);
void study_rigs(Report& report);
void study_exits(Report& report);
void study_thrust(Report& report);
void study_rig_accuracy(Report& report);
void study_steps(Report& report);
void study_stepped_shapes(Report& report);
void study_gravity(Report& report);
void study_slip(Report& report);
void study_vacuum(Report& report);
void study_reductions(Report& report);
void study_intervals(Report& report);

}  // namespace microtube
