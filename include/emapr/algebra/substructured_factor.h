#pragma once

#include <emapr/algebra/interface_factor.h>
#include <emapr/algebra/local_factor.h>

namespace emapr {

/// Solves by substructuring: each rank eliminates the unknowns that it alone holds, and all together factor the sum of
/// the Schur complements on the shared ones.
class SubstructuredFactor {
public:
  /// `factor`, `solve` and the destructor are collective.
  explicit SubstructuredFactor(Interface interface) : interface_(std::move(interface)) {}
  SubstructuredFactor(const SubstructuredFactor&) = delete;
  SubstructuredFactor& operator=(const SubstructuredFactor&) = delete;

  /// This rank's part, with the same pattern each time. From the first pivot that vanishes on, it pivots. After a
  /// RunError it solves nothing until it has factored again.
  void factor(SparseRows part, Symmetry symmetry);

  /// Takes this rank's contribution to the right-hand side, and leaves the solution, ghosts included.
  void solve(double* x);

  /// From the next factorization on, by MUMPS in double precision.
  void use_pivoting() {
    pivots_ = true;
    local_.reset();
  }
  bool pivots() const { return pivots_; }
  /// Of all ranks' local factors.
  const FactorSize& size() const { return size_; }

private:
  bool factor_locally(const SparseRows& part, Symmetry symmetry, Vector& complement);

  Interface interface_;
  bool pivots_ = false;
  FactorSize size_;
  std::unique_ptr<LocalFactor> local_;
  std::unique_ptr<InterfaceFactor> interface_factor_;
  Vector ordered_;
};

} // namespace emapr
