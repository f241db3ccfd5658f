#pragma once

#include <emapr/base/timer.h>
#include <emapr/solver/gmres.h>
#include <emapr/solver/stopping.h>

namespace emapr {

/// Solves the block system until the next correction is small beside the solution, and applies that correction too.
class LinearSolver {
public:
  LinearSolver(const DiscreteProblem& problem, const SolverSettings& settings, Timings& timings);

  BlockSystem& system() { return system_; }
  PreconditionerKind preconditioner() const { return kind_; }

  /// See BlockSystem::update.
  void update(const Weights& weights, double extra_mass = 0);

  struct Goal {
    /// Whether the pressure must meet the tolerance as well.
    bool tests_pressure = false;
    /// Of the load, for the floor that round-off sets.
    double largest_force = 0;
    /// Within a nonlinear iteration: a first correction above `nonlinear tolerance` need only fall by this factor.
    double reduction = 0;
  };

  struct Result {
    /// Applications of the preconditioner.
    int iterations = 0;
    /// False if it stopped at the goal's reduction.
    bool met_tolerance = true;
    BlockNorms floor;
  };

  /// Improves x, given its residual, which is used up. Throws a RunError if it fails.
  Result solve(const Goal& goal, Vector& residual, Vector& x);

private:
  void set_up_preconditioner();
  void review(int cycle_iterations, int iterations, bool has_converged);

  SolverSettings settings_;
  Timings& timings_;
  BlockSystem system_;
  Gmres gmres_;
  PreconditionerKind kind_;
  std::unique_ptr<Preconditioner> preconditioner_;
  Vector correction_, step_, image_;
};

} // namespace emapr
