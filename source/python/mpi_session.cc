#include "mpi_session.h"

#include <emapr/base/mpi_start.h>

#include <stdexcept>

namespace emapr::python {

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
  mpi::start(MPI_THREAD_SERIALIZED);
  return true;
}

} // namespace emapr::python
