#pragma once

#include <emapr/element/sizes.h>
#include <emapr/input/case.h>

// Estimates from the number of cells alone, fitted to measured runs.
namespace emapr {

double estimated_unknowns(const ElementSizes& sizes, double n_cells);

/// Bytes on all ranks together.
double estimated_memory(const ElementSizes& sizes, double n_cells, PreconditionerKind preconditioner, int n_ranks);

/// `direct` or `multigrid`, whichever is likely to finish first within this memory.
PreconditionerKind choose_preconditioner(const ElementSizes& sizes, double n_cells, int n_ranks, double memory);

} // namespace emapr
