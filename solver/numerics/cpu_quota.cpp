#include "solver/numerics/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace microtube {
namespace {

/// Where a hierarchy of control groups can be read. Version 2 has one hierarchy, and version 1 has several.
struct CgroupMount {
  bool is_version_2;
  std::filesystem::path top_group;  ///< The group that appears at `folder`. In a container it is often not "/".
  std::filesystem::path folder;
};

bool lists_cpu(const std::string& controllers) { return ("," + controllers + ",").find(",cpu,") != std::string::npos; }

/// The kernel writes a blank or a backslash in a mount's path as a backslash and three octal digits.
std::string unescape_mount_path(std::string path) {
  for (size_t at = 0; (at = path.find('\\', at)) != std::string::npos; ++at) {
    const std::string digits = path.substr(at + 1, 3);
    if (digits.size() == 3 && digits.find_first_not_of("01234567") == std::string::npos)
      path.replace(at, 4, 1, static_cast<char>(std::stoi(digits, nullptr, 8)));
  }
  return path;
}

/// The mounts that can hold a CPU quota. proc(5) gives the format of a line:
///   id parent device top-group folder options [optional fields] - type source controllers
std::vector<CgroupMount> listed_cpu_mounts(const std::filesystem::path& root) {
  std::vector<CgroupMount> mounts;
  std::ifstream table(root / "proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    const size_t separator = line.find(" - cgroup");
    if (separator == std::string::npos) continue;
    std::string unused;
    std::string top_group;
    std::string folder;
    std::string type;
    if (!(std::istringstream(line.substr(0, separator)) >> unused >> unused >> unused >> top_group >> folder)) continue;
    std::istringstream(line.substr(separator)) >> unused >> type;
    if (type == "cgroup2" || (type == "cgroup" && lists_cpu(line.substr(line.rfind(' ') + 1))))
      mounts.push_back({type == "cgroup2", unescape_mount_path(top_group),
                        root / std::filesystem::path(unescape_mount_path(folder)).relative_path()});
  }
  return mounts;
}

/// The customary places, for a system that does not list its mounts. A folder may name its controllers in any order.
std::vector<CgroupMount> customary_cpu_mounts(const std::filesystem::path& root) {
  const std::filesystem::path folder = root / "sys/fs/cgroup";
  std::vector<CgroupMount> mounts{{true, "/", folder}, {true, "/", folder / "unified"}};
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    if (lists_cpu(entry->path().filename())) mounts.push_back({false, "/", entry->path()});
  return mounts;
}

/// Version 2 of control groups keeps both numbers in one file, and version 1 in two. No limit is "max" or -1.
double cores_allowed(const std::filesystem::path& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

/// The least limit of `group` and of the enclosing groups that the mount shows. It may show only unrelated ones.
double cores_allowed(const CgroupMount& mount, const std::filesystem::path& group) {
  // A mount from outside a cgroup namespace starts at "/..", or higher: at an enclosing group whose name is hidden.
  if (mount.top_group.filename() == "..") return cores_allowed(mount.folder);
  const std::filesystem::path below_top = group.lexically_relative(mount.top_group);
  if (below_top.empty() || *below_top.begin() == "..") return HUGE_VAL;
  std::filesystem::path folder = mount.folder;
  double cores = cores_allowed(folder);
  if (below_top == ".") return cores;
  for (const std::filesystem::path& part : below_top) cores = std::min(cores, cores_allowed(folder /= part));
  return cores;
}

}  // namespace

std::optional<int> cpu_quota(const std::filesystem::path& root) {
  std::vector<CgroupMount> mounts = listed_cpu_mounts(root);
  if (mounts.empty()) mounts = customary_cpu_mounts(root);
  double cores = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, group;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group);) {
    for (const CgroupMount& mount : mounts)
      if (mount.is_version_2 ? controllers.empty() : lists_cpu(controllers))
        cores = std::min(cores, cores_allowed(mount, group));
  }
  return cores < 1e6 ? std::optional(static_cast<int>(std::ceil(cores))) : std::nullopt;
}

}  // namespace microtube
