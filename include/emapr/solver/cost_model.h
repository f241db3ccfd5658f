// What the preconditioners cost, from counts and never from a clock, so that a run repeats exactly. The unit is about a
// nanosecond of one core, and only ratios matter.
#pragma once

#include <emapr/solver/mesh_counts.h>

namespace emapr {

/// How the flow's system is preconditioned.
enum class FlowMethod {
  /// A factor of all of it.
  factor,
  /// Vertex stars around a factor of the element of order 1.
  star_cycle,
  /// Diagonals and AMG, which see no convection but need the least memory.
  block_cycle
};

struct Work {
  /// With its product and its share of GMRES.
  double iteration = 0;
  /// Of making it for another matrix.
  double renewal = 0;
  /// What the first time costs beyond that.
  double analysis = 0;

  double renewal_in_iterations() const { return renewal / iteration; }
};

// For a system with n unknowns in each cell.
Work factor_work(const MeshCounts& counts, int n, const FactorSize& factor, Symmetry symmetry);
Work star_cycle_work(const MeshCounts& counts, int n, const FactorSize& coarse_factor);
/// Of the flow, before the method has been made. The block cycle is dearer where viscosity rules.
Work expected_work(const MeshCounts& counts, FlowMethod method, Symmetry symmetry, bool viscosity_rules);

} // namespace emapr
