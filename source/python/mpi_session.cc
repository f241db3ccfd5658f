#include "mpi_session.h"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <set>
#include <stdexcept>
#include <string>

namespace emapr::python {
namespace {

std::set<std::string> environment_names() {
  std::set<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    names.insert(variable.substr(0, variable.find('=')));
  }
  return names;
}

// Open MPI would start a daemon, which Ctrl-C kills, and leave variables with which a later mpirun refuses to start.
void start_without_launcher(const std::set<std::string>& names) {
  int provided = 0;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  for (const std::string& name : environment_names())
    if (names.count(name) == 0)
      unsetenv(name.c_str());
}

} // namespace

bool has_mpi_ended() {
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  return has_ended != 0;
}

bool start_mpi() {
  if (has_mpi_ended())
    throw std::logic_error("MPI has been finalized, and cannot start again in this process.");
  int has_started = 0;
  MPI_Initialized(&has_started);
  if (has_started != 0)
    return false;
  const std::set<std::string> names = environment_names();
  constexpr std::array of_launchers{"OMPI_COMM_WORLD_SIZE", "PMI_RANK", "PMIX_RANK"};
  if (int provided = 0;
      std::any_of(of_launchers.begin(), of_launchers.end(), [&](const char* name) { return names.count(name) > 0; }))
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  else
    start_without_launcher(names);
  return true;
}

} // namespace emapr::python
