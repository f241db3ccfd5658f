#pragma once

#include <mpi.h>

#include <cstdlib>

// NOLINTBEGIN: the names are those of the leak sanitizer, whose header not every compiler has.
extern "C" void __lsan_disable();
extern "C" void __lsan_enable();
// NOLINTEND

namespace emapr::fuzz {

/// For targets that use MPI_COMM_SELF. Only the first call does anything.
inline void start_mpi() {
  int is_started = 0;
  MPI_Initialized(&is_started);
  if (is_started != 0)
    return;
  // Without a daemon of its own, Open MPI needs no MPI_Finalize.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  // Open MPI never frees some of what it allocates here.
  __lsan_disable();
  MPI_Init(nullptr, nullptr);
  __lsan_enable();
}

} // namespace emapr::fuzz
