#pragma once

#include "validation/harness/report.hpp"

/// The studies against published data.
/// Each has a line in validation/studies.cpp.
namespace microtube {

void study_hong2012(Report& report);
void study_pipe(Report& report);
void study_dns(Report& report);
void study_nusselt(Report& report);
void study_transition(Report& report);
void study_stresses(Report& report);
void study_hong2022(Report& report);
void study_fluids(Report& report);
void study_roughness(Report& report);
void study_baek2020(Report& report);
void study_hong2022_fit(Report& report);
void study_baek2020_fit(Report& report);
void study_nozzles(Report& report);
void study_mouths(Report& report);
void study_varying_density(Report& report);
void study_separation(Report& report);
void study_holes(Report& report);
void study_jets(Report& report);
void study_parlak(Report& report);
void study_ugurlubilek(Report& report);

}  // namespace microtube
