#pragma once

#include <emapr/solver/mumps.h>
#include <emapr/solver/supernodal_factor.h>

#include <optional>

namespace emapr {

/// Solves by substructuring: each rank eliminates the unknowns that it alone
/// holds, and MUMPS factors the sum of the Schur complements on the shared ones.
class SubstructuredFactor {
public:
  SubstructuredFactor(const UnknownLayout& space, Symmetry symmetry);

  /// This rank's part, with the same pattern each time. False, on all ranks, if a general matrix needs pivoting.
  bool factor(SparseRows part);

  /// Takes this rank's contribution to the right-hand side, and leaves the solution, ghosts included.
  void solve(Vector& x);

  Symmetry symmetry() const { return symmetry_; }
  double cost_in_solves() const { return cost_in_solves_; }

private:
  const UnknownLayout& space_;
  Symmetry symmetry_;
  std::vector<int> shared_;
  IndexList interface_;
  bool has_interface_;
  double cost_in_solves_ = 0;
  std::optional<SupernodalFactor> local_;
  std::optional<Mumps> interface_factor_;
  Vector ordered_;
};

} // namespace emapr
