#pragma once

#include <emapr/algebra/gmres.h>

namespace emapr {

/// Solves a system until the next correction is small beside the solution, and applies that correction too.
class KrylovSolver {
public:
  /// Relative, of one solve and of a nonlinear iteration around it.
  struct Tolerances {
    double linear, nonlinear;
  };

  /// It keeps references.
  KrylovSolver(const LinearSystem& system, Preconditioner& preconditioner, const Tolerances& tolerances)
      : system_(system), preconditioner_(preconditioner), tolerances_(tolerances), gmres_(system) {}

  const LinearSystem& system() const { return system_; }
  const Tolerances& tolerances() const { return tolerances_; }

  /// Call it before the first solve, and when the symmetric part of the system has changed.
  void renew_preconditioner() {
    preconditioner_.update();
    n_trusted_solves_ = n_noisy_solves_ = 0;
  }

  /// What one solve must reach, beyond the tolerance or in its place.
  struct Goal {
    /// Whether the multiplier must meet the tolerance as well.
    bool tests_multiplier = false;
    /// Within a nonlinear iteration: a first correction above its tolerance need only fall by this factor.
    double reduction = 0;

    /// Whether a solve that meets the tolerance must also have reduced its residual a thousandfold. What it adds to x
    /// is then the error that x had, however poor the preconditioner is.
    bool tests_residual = false;
    /// The part of the linear tolerance that it may use.
    double share = 1;
    /// Whether the system is that of the last solve, so that each correction will be as good as the first was there.
    bool is_repeated = false;
    /// Whether its round-off is of interest.
    bool is_solution = true;
  };

  /// What a solve cost, and how far its solution can be trusted.
  struct Result {
    /// Applications of the preconditioner.
    int iterations = 0;
    /// False if it stopped at the goal's reduction.
    bool met_tolerance = true;
    /// Of the solution.
    BlockNorms size;
    /// A cheap estimate of its round-off, below which the solve did not go.
    BlockNorms floor;
    /// The same, scaled to what `measure_round_off` found, wherever it comes near the tolerance.
    BlockNorms round_off;
  };

  /// Improves x, given its residual, which is used up. Throws a RunError if it fails.
  Result solve(const Goal& goal, Vector& residual, Vector& x);

  /// The error that rounding the terms of the residual causes in the solution x, found by solving for such noise.
  BlockNorms measure_round_off(const Vector& x);

private:
  class StoppingRule;

  void iterate(const Goal& goal, StoppingRule& rule, Vector& residual, Vector& x);
  /// Finds how much of the first correction was wrong, from all that the solve has added since.
  void judge_first_correction(const Vector& first_solution, const BlockNorms& first_change, const Vector& x);
  BlockNorms likely_error(const BlockNorms& change, double margin) const;

  const LinearSystem& system_;
  Preconditioner& preconditioner_;
  Tolerances tolerances_;
  Gmres gmres_;
  Vector correction_, step_, image_, first_solution_;
  /// That correction and its error, and how many more solves may go by them.
  BlockNorms judged_change_, judged_error_;
  int n_trusted_solves_ = 0;
  /// The solves whose floor came near the tolerance, and the measured round-off over the floor.
  std::int64_t n_noisy_solves_ = 0;
  Vector amplification_;
};

} // namespace emapr
