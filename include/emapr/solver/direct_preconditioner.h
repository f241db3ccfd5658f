#pragma once

#include <emapr/algebra/factor_choice.h>
#include <emapr/algebra/preconditioner.h>
#include <emapr/algebra/substructured_factor.h>
#include <emapr/solver/augmented_lagrangian.h>
#include <emapr/solver/mesh_counts.h>

namespace emapr {

/// A sparse factor of all fields of a system, or of its symmetric part, with the augmented Lagrangian for its pressure.
class DirectPreconditioner final : public Preconditioner {
public:
  /// If it `is_always_whole`, it never factors the symmetric part alone. It keeps references.
  DirectPreconditioner(const BlockOperator& system, const MeshCounts& counts, bool is_always_whole);

  void update() override;
  void apply(const Vector& residual, Vector& correction) override;
  void review(int iterations, bool ends_solve) override;
  int patience() const override { return is_stale() ? choice_.patience(renewal()) : Preconditioner::patience(); }
  bool is_due() const override { return choice_.is_due() || has_stalled_; }
  bool is_exact() const override { return system_.is_nominal(); }

  /// What a factor with convection costs, in iterations.
  double renewal() const;

private:
  bool is_stale() const { return made_for_ != system_.linearization(); }

  const BlockOperator& system_;
  const MeshCounts& counts_;
  AugmentedLagrangian augmented_;
  FactorChoice choice_;
  SubstructuredFactor factor_;
  /// See BlockOperator::linearization.
  std::int64_t made_for_ = 0;
  bool has_stalled_ = false;
};

} // namespace emapr
