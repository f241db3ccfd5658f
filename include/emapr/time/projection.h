#pragma once

#include <emapr/time/problem.h>

namespace emapr {

/// m(σ u + history, v) + diffusion · a(u, v) = factor · load(v), for the velocity. The force is as in Step.
Step projection_step(const Term& load, double largest_force, const FieldStep& mass, double diffusion,
                     double factor = 1);

/// Solves such steps among a problem's velocities without divergence. Its m is d_h with this α wherever v* = Πv, and
/// its a is (∇u, ∇v).
struct Projector {
  /// Collective. It keeps references to all but the weights, which are those of the steps to come.
  Projector(const Case& settings, const Problem& problem, double alpha, const Weights& weights, Timings& timings);

  Discretization discretization;
  Equations equations;
  Solver solver;
};

} // namespace emapr
