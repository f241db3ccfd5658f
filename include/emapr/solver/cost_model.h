#pragma once

#include <emapr/element/sizes.h>
#include <emapr/input/case.h>

#include <mpi.h>

// Estimates from the number of cells alone, fitted to measured runs.
namespace emapr {

double estimated_unknowns(const ElementSizes& sizes, double n_cells);

/// Bytes on all ranks together.
double estimated_memory(const ElementSizes& sizes, double n_cells, PreconditionerKind preconditioner, int n_ranks);

/// `direct` or `multigrid`, whichever is likely to finish first within this memory.
PreconditionerKind choose_preconditioner(const ElementSizes& sizes, double n_cells, int n_ranks, double memory);

/// Throws an InputError if the case would not fit in memory, or has more unknowns than an int can number.
void check_size(const Case& settings, int dim, double n_cells, MPI_Comm comm);

} // namespace emapr
