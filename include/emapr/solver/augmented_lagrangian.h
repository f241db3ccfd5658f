#pragma once

#include <emapr/solver/block_operator.h>

namespace emapr {

/// The exact inverse of [A Bᵀ; B −W/γ], where W holds the cells' volumes, around a solve that is left to the caller:
///   (A + γ Bᵀ W⁻¹ B) u = f + γ Bᵀ W⁻¹ g,   p = γ W⁻¹ (B u − g)
/// For a system without a pressure, it leaves all to that solve.
class AugmentedLagrangian {
public:
  explicit AugmentedLagrangian(const BlockOperator& system) : system_(system) {}

  /// For the system's present weights.
  void update();
  /// γ W⁻¹
  const Vector& penalties() const { return penalties_; }

  /// Adds Bᵀ γ W⁻¹ B to a cell's matrix.
  void add_penalty(int cell, Table& matrix) const;

  /// Turns this rank's contribution to a residual into that to the right-hand side, in the fields.
  void begin(Vector& correction) const;
  /// Once they hold u, within the constraints.
  void finish(const Vector& residual, Vector& correction) const;

private:
  const BlockOperator& system_;

  Vector penalties_;
};

} // namespace emapr
