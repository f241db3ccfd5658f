#pragma once

#include <emapr/solver/trilinos_matrix.h>

namespace emapr {

/// The time of a factorization in units of one solve, which does two operations for each entry of the factor, about ten
/// times more slowly.
inline double cost_in_solves(double operations, double entries) {
  return operations / (20 * entries);
}

/// Factors the sum of the ranks' parts with MUMPS. The entries, right-hand side and solution stay distributed.
class Mumps {
public:
  /// Of a positive definite part, only the lower triangle is read.
  Mumps(const SparseRows& part, const IndexList& indices, Symmetry symmetry, MPI_Comm comm);
  ~Mumps();

  /// Takes this rank's contribution to the right-hand side, and leaves the solution, ghosts included.
  void solve(double* x);

  double cost_in_solves() const;

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace emapr
