#pragma once

#include <mpi.h>

namespace emapr {

/// From now on the first SIGINT or SIGTERM only asks the run to stop; a second one ends it at once.
void catch_interrupts();

/// Whether any rank was asked.
bool is_interrupted(MPI_Comm comm);

} // namespace emapr
