#pragma once

#include <emapr/simulation/simulation.h>

// A case with `study/vary`. Both are collective.
namespace emapr {

/// Throws an InputError before it has written anything, and a RunError if it does not reach its end.
void run_study(const Case& settings, MPI_Comm comm, Log& log, Start start);
/// Throws that InputError, and writes no file.
void validate_study(const Case& settings, MPI_Comm comm, Log& log, Start start);

} // namespace emapr
