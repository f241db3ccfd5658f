#include <emapr/base/cgroup.h>

#include <gtest/gtest.h>

#include <unistd.h>

#include <fstream>
#include <map>

namespace emapr {

class Cgroups : public testing::Test {
protected:
  void TearDown() override { std::filesystem::remove_all(root); }

  /// The bytes of each cap, by the name of its group.
  std::map<std::string, double> caps_with(const std::map<std::string, std::string>& files) const {
    for (const auto& [name, text] : files) {
      std::filesystem::create_directories((root / name).parent_path());
      std::ofstream(root / name) << text;
    }
    std::map<std::string, double> caps;
    for (const CgroupCap& cap : cgroup_memory_caps(root))
      caps.emplace(cap.group.filename(), cap.bytes);
    return caps;
  }

  std::filesystem::path root = std::filesystem::temp_directory_path() / ("emapr-cgroups-" + std::to_string(getpid()));
};

TEST_F(Cgroups, Version2HasTheCapsOfAllGroupsAbove) {
  EXPECT_EQ(caps_with({{"proc/self/cgroup", "0::/job:7/step/task\n"},
                       {"proc/self/mountinfo", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                                               "30 22 0:26 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw\n"},
                       {"sys/fs/cgroup/job:7/memory.max", "4000\n"},
                       {"sys/fs/cgroup/job:7/step/memory.max", "max\n"},
                       {"sys/fs/cgroup/job:7/step/task/memory.max", "9000\n"},
                       {"sys/fs/cgroup/other/memory.max", "1\n"}}),
            (std::map<std::string, double>{{"job:7", 4000}, {"task", 9000}}));
}

TEST_F(Cgroups, Version1FollowsTheMemoryController) {
  EXPECT_EQ(caps_with({{"proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/slurm/job\n0::/\n"},
                       {"proc/self/mountinfo", "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu\n"
                                               "36 32 0:33 / /cg/memory rw - cgroup cgroup rw,blkio,memory\n"
                                               "42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw\n"},
                       {"cg/memory/slurm/memory.limit_in_bytes", "8000\n"},
                       {"cg/memory/slurm/job/memory.limit_in_bytes", "3000\n"},
                       {"cg/memory/other/memory.limit_in_bytes", "1\n"}}),
            (std::map<std::string, double>{{"slurm", 8000}, {"job", 3000}}));
}

TEST_F(Cgroups, AContainerSeesItsOwnGroupAsTheTop) {
  EXPECT_EQ(caps_with({{"proc/self/cgroup", "4:memory:/docker/1f/inner\n"},
                       {"proc/self/mountinfo", "36 32 0:33 /docker/1f /cg/top ro - cgroup cgroup rw,memory\n"},
                       {"cg/top/memory.stat", "cache 0\nhierarchical_memory_limit 2000\n"},
                       {"cg/top/inner/memory.limit_in_bytes", "5000\n"}}),
            (std::map<std::string, double>{{"top", 2000}, {"inner", 5000}}));
}

TEST_F(Cgroups, MayBeAbsent) {
  EXPECT_TRUE(caps_with({}).empty());
}

} // namespace emapr
