#include "support/cpu_quota.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>

namespace scan39::detail {
namespace {

/// The kernel's files, in a folder of the test's own.
class CpuQuota : public ::testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove_all(root_); }

  void save(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name, std::ios::binary) << text;
  }

  [[nodiscard]] std::optional<int> quota() const { return cpu_quota(root_.string()); }

 private:
  std::filesystem::path root_ =
      std::filesystem::temp_directory_path() / ("scan39-quota-" + std::to_string(std::random_device()()));
};

TEST_F(CpuQuota, Version2IsRoundedUpAndTheTightestGroupCounts) {
  save("proc/self/mountinfo",
       "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
       "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  save("proc/self/cgroup", "0::/pods/pod/app\n");
  save("sys/fs/cgroup/pods/pod/app/cpu.max", "max 100000\n");
  EXPECT_EQ(quota(), std::nullopt);
  save("sys/fs/cgroup/pods/pod/app/cpu.max", "450000 100000\n");
  EXPECT_EQ(quota(), 5);
  save("sys/fs/cgroup/pods/cpu.max", "150000 50000\n");
  EXPECT_EQ(quota(), 3);

  save("proc/self/cgroup", "0::/\n");  // With a namespace of its own, as in Docker.
  save("sys/fs/cgroup/cpu.max", "10000 100000\n");
  EXPECT_EQ(quota(), 1);
}

TEST_F(CpuQuota, Version1IsFoundWhereOnlyTheContainersGroupIsMounted) {
  save("proc/self/mountinfo",
       "40 30 0:31 /docker/abc /sys/fs/cgroup/cpuset ro master:9 - cgroup cgroup rw,cpuset\n"
       "41 30 0:32 /docker/abc /sys/fs/cgroup/cpu,cpuacct ro master:10 - cgroup cgroup rw,cpu,cpuacct\n");
  save("proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc/inner\n0::/\n");
  save("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  save("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(quota(), std::nullopt);
  save("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "400000\n");
  EXPECT_EQ(quota(), 4);
  save("sys/fs/cgroup/cpu,cpuacct/inner/cpu.cfs_period_us", "100000\n");
  save("sys/fs/cgroup/cpu,cpuacct/inner/cpu.cfs_quota_us", "200000\n");
  EXPECT_EQ(quota(), 2);
}

TEST_F(CpuQuota, MissingOrMalformedFilesAreNoLimit) {
  EXPECT_EQ(quota(), std::nullopt);
  save("proc/self/mountinfo", "\nshort line\n30 22 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw\n");
  save("proc/self/cgroup", "nonsense\n0::relative\n");
  save("sys/fs/cgroup/cpu.max", "100000 0\n");
  EXPECT_EQ(quota(), std::nullopt);
}

TEST(Workers, AQuotaLimitsOnlyTheDefault) {
  EXPECT_EQ(thread_count(0, 64, 2), 2);
  EXPECT_EQ(thread_count(0, 4, 16), 4);
  EXPECT_EQ(thread_count(0, 4, std::nullopt), 4);
  EXPECT_EQ(thread_count(8, 64, 2), 8);
  EXPECT_EQ(thread_count(8, 4, std::nullopt), 4);
}

}  // namespace
}  // namespace scan39::detail
