#pragma once

#include <emapr/solver/assembly.h>
#include <emapr/solver/trilinos_matrix.h>

#include <emapr/solver/linear_system.h>
#include <optional>

namespace emapr {

BlockNorms block_norms(const Space& space, const Vector& x);

/// [A Bᵀ; B 0] on the free velocities and the pressures, where A is a weighted sum of d_h, a and c_h.
class BlockSystem final : public LinearSystem {
public:
  BlockSystem(const DiscreteProblem& problem, bool assemble_convection);

  /// Call it when the weights or the convection's linearization have changed. Returns whether the symmetric part has.
  /// The matrices and the preconditioners go without `extra_mass`, which spares them small changes of the step.
  bool update(const Weights& weights, double extra_mass = 0);

  /// y = K x
  void multiply(const Vector& x, Vector& y) const override;
  MPI_Comm comm() const override { return space().comm(); }
  const Vector& residual_weights() const override { return residual_weights_; }
  BlockNorms norms_of_change(const Vector& change) const override { return block_norms(space(), change); }
  BlockNorms round_off(const Vector& solution, double largest_force) const override;

  /// Turns this rank's part of f − A x into the whole residual at x, which may hold boundary values.
  void complete_residual(const Vector& x, Vector& residual) const;

  /// y = (A without convection) x, for the velocities alone.
  void multiply_symmetric(const Vector& x, Vector& y) const;

  /// In a closed domain; otherwise it does nothing.
  void remove_mean_pressure(Vector& x) const;
  /// Its transpose, on the cells' entries of B u.
  void remove_mean_divergence(double* divergence) const;

  const DiscreteProblem& problem() const { return problem_; }
  const Space& space() const { return problem_.space; }
  const Weights& weights() const { return weights_; }
  const TrilinosMatrix& symmetric_block() const { return *symmetric_block_; }
  const TrilinosMatrix& divergence_block() const { return divergence_block_; }

  /// B Q
  const SparseRows& free_divergence() const { return free_divergence_; }
  /// The diagonal D of A's symmetric part, then that of B Q D⁻¹ Q Bᵀ.
  const Vector& diagonal() const { return diagonal_; }

private:
  TrilinosMatrix velocity_matrix(const SparseRows& part) const;
  void add_pressure_blocks(double sign, const Vector& x, Vector& y) const;

  DiscreteProblem problem_;
  bool assembles_convection_;
  Weights weights_;
  double extra_mass_ = 0;
  SparseRows free_divergence_;
  TrilinosMatrix divergence_block_;
  std::optional<TrilinosMatrix> symmetric_block_, whole_block_;
  Vector diagonal_, residual_weights_;
  /// |D⁻¹ Q Bᵀ p|² for a pressure of 1 on each cell in turn.
  Vector push_of_pressure_;
  mutable Vector scratch_;
};

} // namespace emapr
