#pragma once

#include <emapr/solver/krylov_solver.h>
#include <limits>

namespace emapr {
/// One iteration of Picard's or Newton's method.
struct Improvement {
  static constexpr double unknown = std::numeric_limits<double>::infinity();

  int iterations = 0;
  BlockNorms change{unknown, unknown, unknown};
  BlockNorms size;
  bool has_converged = false;
};

/// Solves for a correction of x, given its residual, and judges it.
Improvement correct(KrylovSolver& solver, const KrylovSolver::Goal& goal, const Improvement& previous, Vector& residual,
                    Vector& x);

/// Calls `improve` with its last result until it converges. Returns the linear iterations, or throws a RunError.
int converge(Linearization method, const std::function<Improvement(const Improvement&)>& improve);
} // namespace emapr
