#pragma once

#include <emapr/base/mpi_start.h>

// NOLINTBEGIN: the names are those of the leak sanitizer, whose header not every compiler has.
extern "C" void __lsan_disable();
extern "C" void __lsan_enable();
// NOLINTEND

namespace emapr::fuzz {

/// For targets that use MPI_COMM_SELF. Only the first call does anything. Without a launcher, it needs no MPI_Finalize.
inline void start_mpi() {
  int is_started = 0;
  MPI_Initialized(&is_started);
  if (is_started != 0)
    return;
  // Open MPI never frees some of what it allocates here.
  __lsan_disable();
  mpi::start(MPI_THREAD_SINGLE);
  __lsan_enable();
}

} // namespace emapr::fuzz
