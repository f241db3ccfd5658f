#pragma once

#include <emapr/input/case.h>
#include <emapr/solver/cost_model.h>

namespace emapr {

// Estimates of the memory on all ranks together, fitted to measured runs. All is collective.

/// What a run needs, apart from its mesh.
struct MemoryUse {
  Discretization discretization;
  FlowMethod method;
  /// Whether a factor always has the convection.
  bool is_far_from_symmetric = false;
  /// Of the fields after the velocity: all, and those that share the flow's factor.
  int n_scalars = 0, n_joint_scalars = 0;
  bool assembles = false;
  bool writes_fields = false;
  /// Of the unknowns, those that the star cycle adds to its coarse level.
  double factored_share = 0;
};

/// In bytes.
double estimated_memory(const MeshCounts& counts, const MemoryUse& use);

/// From the number of cells alone. Throws an InputError if the case would not fit in memory, or has more unknowns than
/// an int can number.
void check_size(const Case& settings, int dim, double n_cells, MPI_Comm comm);

} // namespace emapr
