#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <map>

#include "solver/numerics/cpu_quota.hpp"

namespace microtube {
namespace {

std::optional<int> quota_with(const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("microtube-quota-" + std::to_string(getpid()));
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  const std::optional<int> quota = cpu_quota(root);
  std::filesystem::remove_all(root);
  return quota;
}

TEST(CpuQuota, IsTheLeastOfTheEnclosingGroupsRoundedUp) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "0::/job/step"},
                        {"sys/fs/cgroup/job/cpu.max", "250000 100000"},
                        {"sys/fs/cgroup/job/step/cpu.max", "800000 100000"}}),
            3);
}

TEST(CpuQuota, IsFoundAtTheTopOfAContainersFirstVersionGroups) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/1f3\n0::/"},
                        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000"},
                        {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"}}),
            1);
}

TEST(CpuQuota, IsFoundWhateverTheOrderOfTheControllers) {
  std::map<std::string, std::string> files{{"proc/self/cgroup", "4:cpuacct,cpu:/slurm/job"},
                                           {"sys/fs/cgroup/cpu,cpuacct/slurm/job/cpu.cfs_quota_us", "400000"},
                                           {"sys/fs/cgroup/cpu,cpuacct/slurm/job/cpu.cfs_period_us", "100000"}};
  EXPECT_EQ(quota_with(files), 4) << "without a table of mounts";
  files["proc/self/mountinfo"] = "not a mount\n - cgroup2\n22 1 8:1 / / rw - xfs /dev/sda1 rw";
  EXPECT_EQ(quota_with(files), 4) << "with a table that lists no control groups";
  files["proc/self/mountinfo"] = "30 25 0:26 / /sys/fs/cgroup/cpu,cpuacct rw shared:10 - cgroup cgroup rw,cpuacct,cpu";
  EXPECT_EQ(quota_with(files), 4);
}

TEST(CpuQuota, IsFoundWhereverTheGroupsAreMounted) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "0::/job:1"},
                        {"proc/self/mountinfo", R"(30 25 0:26 / /my\040groups rw shared:4 master:1 - cgroup2 none rw)"},
                        {"my groups/job:1/cpu.max", "200000 100000"}}),
            2);
}

TEST(CpuQuota, IsFoundInAGroupBelowAContainersOwn) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "4:cpu:/docker/1f3/job"},
                        {"proc/self/mountinfo", "30 25 0:26 /docker/1f3 /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "800000"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"},
                        {"sys/fs/cgroup/cpu/job/cpu.cfs_quota_us", "300000"},
                        {"sys/fs/cgroup/cpu/job/cpu.cfs_period_us", "100000"}}),
            3);
}

TEST(CpuQuota, IsFoundAtOrAboveTheTopOfANamespace) {
  for (const std::string top : {"/", "/../.."})
    EXPECT_EQ(quota_with({{"proc/self/cgroup", "0::/"},
                          {"proc/self/mountinfo", "30 25 0:26 " + top + " /sys/fs/cgroup ro - cgroup2 cgroup rw"},
                          {"sys/fs/cgroup/cpu.max", "500000 100000"}}),
              5)
        << top;
}

TEST(CpuQuota, IsNotTakenFromAnotherGroupOrHierarchy) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "5:cpuset:/other\n0::/job10"},
                        {"proc/self/mountinfo",
                         "30 25 0:26 /job1 /neighbour rw - cgroup2 none rw\n"
                         "31 25 0:27 / /sets rw - cgroup none rw,cpuset\n"
                         "32 25 0:26 / /all rw - cgroup2 none rw"},
                        {"neighbour/cpu.max", "100000 100000"},
                        {"sets/cpu.max", "100000 100000"},
                        {"all/other/cpu.max", "100000 100000"},
                        {"all/job10/cpu.max", "600000 100000"}}),
            6);
}

TEST(CpuQuota, IsNoneWithoutALimit) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "0::/"}, {"sys/fs/cgroup/cpu.max", "max 100000"}}), std::nullopt);
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "1:cpu:/"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000"}}),
            std::nullopt);
  EXPECT_EQ(quota_with({}), std::nullopt);
}

}  // namespace
}  // namespace microtube
