#pragma once

#include <emapr/solver/mumps.h>
#include <emapr/solver/supernodal_factor.h>

#include <optional>

namespace emapr {

/// Solves with a positive definite matrix by substructuring: each rank eliminates the unknowns that it alone
/// holds, and MUMPS factors the sum of the Schur complements on the shared ones.
class Cholesky {
public:
  explicit Cholesky(const UnknownLayout& space);

  /// This rank's part, with the same pattern each time.
  void factor(SparseRows part);

  /// Takes this rank's contribution to the right-hand side, and leaves the solution, ghosts included.
  void solve(Vector& x);

  double cost_in_solves() const { return cost_in_solves_; }

private:
  const UnknownLayout& space_;
  std::vector<int> shared_;
  IndexList interface_;
  bool has_interface_;
  double cost_in_solves_ = 0;
  std::optional<SupernodalFactor> local_;
  std::optional<Mumps> interface_factor_;
  Vector ordered_;
};

} // namespace emapr
