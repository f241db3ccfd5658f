#pragma once

#include <emapr/solver/factor_choice.h>
#include <emapr/solver/substructured_factor.h>

#include <functional>

namespace emapr {
/// A factor of a matrix's symmetric part, or of all of it when the iterations call for that.
class DirectFactor {
public:
  using Assemble = std::function<SparseRows(bool with_convection)>;

  DirectFactor(const UnknownLayout& layout, bool is_far_from_symmetric, Assemble assemble)
      : layout_(layout), assemble_(std::move(assemble)), choice_(is_far_from_symmetric),
        needs_pivoting_(is_far_from_symmetric) {}

  void factor();
  /// Takes this rank's contribution to the right-hand side, and leaves the solution, ghosts included.
  void solve(Vector& x);
  /// See Preconditioner::review.
  void review(int iterations, bool ends_solve);

private:
  const UnknownLayout& layout_;
  Assemble assemble_;
  FactorChoice choice_;
  bool needs_pivoting_;
  /// Only one of these exists at a time.
  std::optional<SubstructuredFactor> unpivoted_;
  std::optional<Mumps> pivoted_;
};
} // namespace emapr
