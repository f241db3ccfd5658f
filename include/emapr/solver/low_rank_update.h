#pragma once

#include <emapr/algebra/preconditioner.h>
#include <emapr/algebra/sparse_vector.h>
#include <emapr/solver/block_operator.h>

namespace emapr {

/// Extends a preconditioner P to a system with a global coupling R L, by Sherman, Morrison and Woodbury's formula.
/// With Z = P R and the residual r = r₀ + R β, the correction is
///   P r₀ + Z (I + L Z)⁻¹ (β − L P r₀).
/// So P never sees the large part R β, and the coupling is inverted exactly even if P is not linear. All is collective.
class LowRankUpdate {
public:
  /// It keeps a reference. The system has one such coupling at most.
  explicit LowRankUpdate(const BlockOperator& system) : system_(system) {}

  /// Call it when P has changed.
  void forget() { responses_.clear(); }

  /// Without a global coupling, this is P.
  void apply(Preconditioner& plain, const Vector& residual, Vector& correction);

private:
  Vector column(const FaceCoupling& coupling, int j) const;
  /// L x, with the coupling's factor.
  Vector values_of(const Weighted<FaceCoupling>& coupling, const Vector& x) const;
  void prepare(Preconditioner& plain, const Weighted<FaceCoupling>& coupling);
  /// Leaves r₀ in rest_, and returns β.
  Vector split(const Vector& residual);

  const BlockOperator& system_;
  /// The columns of R and of Z.
  std::vector<SparseVector> columns_;
  std::vector<Vector> responses_;
  /// (I + L Z)⁻¹, and the linearization that it is for.
  Table inverse_;
  std::int64_t made_for_ = 0;
  Vector rest_;
};

} // namespace emapr
