#include <emapr/base/cgroup.h>
#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <limits>

namespace emapr {
namespace {

/// A line of /proc/self/status, such as "VmSize:".
double status_bytes(const std::string& label) {
  std::ifstream file("/proc/self/status");
  for (std::string line; std::getline(file, line);)
    if (line.rfind(label, 0) == 0)
      return 1024 * std::stod(line.substr(label.size()));
  return 0;
}

/// A batch system may put the ranks of a machine into one group, or each into its own.
double share_of_cgroups(MPI_Comm machine) {
  const std::vector<CgroupCap> caps = cgroup_memory_caps();
  const auto identity = [](const CgroupCap& cap) { return std::filesystem::hash_value(cap.group); };
  std::vector<std::size_t> groups(caps.size());
  std::transform(caps.begin(), caps.end(), groups.begin(), identity);
  const auto groups_of_ranks = mpi::exchange(std::vector(mpi::size(machine), groups), machine);

  double share = std::numeric_limits<double>::infinity();
  for (const CgroupCap& cap : caps) {
    const auto members = std::count_if(groups_of_ranks.begin(), groups_of_ranks.end(), [&](const auto& others) {
      return std::find(others.begin(), others.end(), identity(cap)) != others.end();
    });
    share = std::min(share, cap.bytes / static_cast<double>(members));
  }
  return share;
}

/// ulimit counts what is mapped, which is much more than what is held in memory.
double share_of_ulimit(int resource, const std::string& mapped_label) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return std::numeric_limits<double>::infinity();
  // OpenBLAS maps a buffer of 134 MB at its first call, and tries for ever if it cannot.
  constexpr double blas_buffer = 140e6;
  constexpr double mapped_per_byte_used = 1.15;
  const double room = static_cast<double>(limit.rlim_cur) - status_bytes(mapped_label) - blas_buffer;
  return room > 0 ? status_bytes("VmRSS:") + room / mapped_per_byte_used : 0;
}

} // namespace

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

MemoryCap tightest_memory_cap(MPI_Comm comm) {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::array<MemoryCap, 4> caps{{{installed / mpi::size(machine), "the machine"},
                                 {share_of_cgroups(machine), "the cgroup of the job or container"},
                                 {share_of_ulimit(RLIMIT_AS, "VmSize:"), "'ulimit -v'"},
                                 {share_of_ulimit(RLIMIT_DATA, "VmData:"), "'ulimit -d'"}}};
  MPI_Comm_free(&machine);

  // The ranks get equal parts of the work, so the one with the least memory decides.
  for (MemoryCap& cap : caps)
    cap.bytes = mpi::min(cap.bytes, comm) * mpi::size(comm);
  return *std::min_element(caps.begin(), caps.end(), [](const auto& a, const auto& b) { return a.bytes < b.bytes; });
}

double available_memory(MPI_Comm comm) {
  return tightest_memory_cap(comm).bytes;
}

std::string bytes_to_string(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit)
    bytes /= 1000;
  return format("%.3g %s", bytes, units[unit]);
}

} // namespace emapr
