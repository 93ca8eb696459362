#pragma once

#include <string>
#include <vector>

#include "post/fields/region.hpp"
#include "solver/solution/solution.hpp"

/// The XDMF files that open results in ParaView. They name files that the program chose, and hold no user's text.
namespace microtube {

/// That of the region's vectors in /paraview.
std::string velocity_name(const Region& region);

std::string xdmf_of_result(const Solution& solution, const std::string& file);

struct SnapshotFile {
  std::string file;
  double time = 0;
};
std::string xdmf_of_snapshots(const Solution& solution, const std::vector<SnapshotFile>& snapshots);

}  // namespace microtube
