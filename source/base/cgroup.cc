#include <emapr/base/cgroup.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>

namespace emapr {
namespace {

bool lists_memory(const std::string& names) {
  return ("," + names + ",").find(",memory,") != std::string::npos;
}

/// From lines such as "4:memory:/slurm/job_7" (version 1) and "0::/slurm/job_7" (version 2).
std::optional<std::filesystem::path> own_group(const std::filesystem::path& root, bool is_version_2) {
  std::ifstream file(root / "proc/self/cgroup");
  std::string number, controllers, group;
  while (std::getline(file, number, ':') && std::getline(file, controllers, ':') && std::getline(file, group))
    if (is_version_2 ? controllers.empty() : lists_memory(controllers))
      return group;
  return std::nullopt;
}

void add_cap(const std::filesystem::path& group, std::vector<CgroupCap>& caps) {
  // Version 2 writes "max" for no cap.
  for (const char* name : {"memory.max", "memory.limit_in_bytes"})
    if (double bytes = 0; std::ifstream(group / name) >> bytes)
      caps.push_back({group, bytes});
}

/// Version 1 also tells the least cap of the groups above those that a container can see.
void add_inherited_cap(const std::filesystem::path& group, std::vector<CgroupCap>& caps) {
  std::ifstream file(group / "memory.stat");
  std::string name;
  for (double bytes = 0; file >> name >> bytes;)
    if (name == "hierarchical_memory_limit")
      caps.push_back({group, bytes});
}

} // namespace

std::vector<CgroupCap> cgroup_memory_caps(const std::filesystem::path& root) {
  std::vector<CgroupCap> caps;
  std::ifstream mounts(root / "proc/self/mountinfo");
  // "36 32 0:33 /docker/1f /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory" shows the group /docker/1f.
  for (std::string line; std::getline(mounts, line);) {
    std::string ignored, shown_group, mount_point, type, options;
    std::istringstream(line) >> ignored >> ignored >> ignored >> shown_group >> mount_point;
    std::istringstream(line.substr(std::min(line.find(" - "), line.size()))) >> ignored >> type >> ignored >> options;
    if (type != "cgroup2" && !(type == "cgroup" && lists_memory(options)))
      continue;
    const auto group = own_group(root, type == "cgroup2");
    if (!group)
      continue;

    std::filesystem::path folder = root / std::filesystem::path(mount_point).relative_path();
    add_inherited_cap(folder, caps);
    add_cap(folder, caps);
    for (const std::filesystem::path& name : group->lexically_relative(shown_group)) {
      if (name == "." || name == "..")
        break;
      folder /= name;
      add_cap(folder, caps);
    }
  }
  return caps;
}

} // namespace emapr
