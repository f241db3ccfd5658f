#pragma once

#include <emapr/forms/momentum.h>
#include <emapr/solver/sparse_rows.h>
#include <emapr/space/constraints.h>

namespace emapr {

/// What a linear system is made from.
struct DiscreteProblem {
  const Space& space;
  const Constraints& constraints;
  const Momentum& momentum;
  /// Then convection is never small beside the rest.
  bool is_steady = false;
};

/// This rank's cells' part of Q (A + Bᵀ diag(penalties) B) Q + s (1 − Q), where A is the weighted sum of the forms, Q
/// projects onto the free velocities and s is a typical diagonal entry. Without penalties there is no B.
SparseRows assemble_velocity_block(const DiscreteProblem& problem, const Weights& weights,
                                   const Vector& penalties = {});

/// B, with a row for each cell; B Q if constraints are given.
SparseRows assemble_divergence(const Space& space, const Constraints* constraints = nullptr);

} // namespace emapr
