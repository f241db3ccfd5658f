#pragma once

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>
#include <string>

// It is all inline, because the Python module sees only the library's public symbols.
namespace emapr::mpi {

inline std::set<std::string> environment_names() {
  std::set<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    names.insert(variable.substr(0, variable.find('=')));
  }
  return names;
}

/// Starts MPI, with or without a launcher such as mpirun.
inline void start(int thread_level) {
  const std::set<std::string> names = environment_names();
  constexpr std::array of_launchers{"OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK", "SLURM_STEP_ID", "ALPS_APP_PE"};
  const bool is_alone =
      std::none_of(of_launchers.begin(), of_launchers.end(), [&](const char* name) { return names.count(name) > 0; });
  if (is_alone) {
    // Open MPI 4 would start a daemon, which takes time, and which Ctrl-C kills.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // Without it, all processes have the same session folder, and one that ends removes it under one that starts.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, thread_level, &provided);
  // With these variables and Open MPI's own, a later mpirun refuses to start.
  for (const std::string& name : environment_names())
    if (is_alone && names.count(name) == 0)
      unsetenv(name.c_str());
}

} // namespace emapr::mpi
