#pragma once

#include <emapr/algebra/assembly.h>
#include <emapr/algebra/linear_system.h>
#include <emapr/forms/residual.h>
#include <emapr/input/case.h>
#include <emapr/solver/assembled_operator.h>

#include <map>

namespace emapr {

/// What the systems of one problem share.
struct SystemSetup {
  const Equations& equations;
  const Incompressibility& incompressibility;
  /// For estimates of cost, and to know of velocities without mass.
  Discretization discretization;
  /// Whether products and preconditioners use an AssembledOperator.
  bool assembles = false;
  /// In a steady flow, or one that turns far in a step.
  bool is_far_from_symmetric = false;
  /// With `transposed`, each system is Kᵀ, for its products and its preconditioners alike.
  Action action = Action::derivative;
};

/// The Jacobian K = [A Bᵀ; B 0] of some fields' equations by those fields, on their free unknowns. A is the weighted
/// sum of the terms' tangents; without the velocity it is all. Vectors are as in SystemLayout. All is collective.
class BlockOperator final : public LinearSystem {
public:
  /// It keeps a reference to the setup.
  BlockOperator(const SystemSetup& setup, FieldSet fields);

  /// Call it when the weights or the linearization have changed. Preconditioners are made for the nominal mass and
  /// diffusion, which spares them small changes. Returns whether those have changed.
  bool update(const FieldWeights& weights, const FieldWeights& nominal);
  /// Tells the stopping rule of the solution x that is being corrected, and of the largest force on this rank.
  void compare_with(const Vector& x, double largest_force);
  /// In place of that, for a solution that is a perturbation or an adjoint. Any of its fields may be uniform or zero,
  /// so each is measured against the largest, in units of these sizes.
  void compare_alike(Vector sizes);

  /// y = K x, or Kᵀ x, which needs Newton's tangent unless it is assembled.
  void multiply(const Vector& x, Vector& y) const override { apply(*derivative_, setup_.action, x, y); }
  void multiply_transposed(const Vector& x, Vector& y) const;
  /// y = (the nominal mass and diffusion) x, without the pressures.
  void multiply_symmetric(const Vector& x, Vector& y) const;

  /// Turns this rank's part of a product or a residual into the whole.
  void complete(Vector& y) const;
  /// Of the equations and the constraint at x, which may hold boundary values. `terms` is for that x.
  void find_residual(const Residual& terms, const Vector& x, Vector& residual) const;

  /// This rank's cells' part of A at the nominal weights, with the transport and sources or without, plus
  /// Bᵀ diag(penalties) B unless there are none. See `assemble`. For what joins neighbouring cells, it has only the
  /// stand-ins.
  SparseRows matrix(bool is_whole, const Vector& penalties = {}) const;
  /// The cells' parts of the whole of that, without a penalty.
  void for_each_cell_matrix(const CellMatrixSink& sink) const;
  /// The diagonal of one role's terms, as they were when it was first asked for, without the constraints.
  const Vector& diagonal_of(Role role) const;
  /// The whole of K, even if products do not use it.
  const BlockMatrix& block_matrix() const { return assembled().matrix(weights_); }
  const std::vector<std::string>& block_names() const { return assembled().names(); }

  const SystemSetup& setup() const { return setup_; }
  const Space& space() const { return setup_.equations.space(); }
  const SystemLayout& layout() const { return layout_; }
  const Incompressibility& incompressibility() const { return setup_.incompressibility; }
  const std::vector<Weighted<FaceCoupling>>& couplings() const { return derivative_->couplings(); }
  const FieldWeights& weights() const { return weights_; }
  const FieldWeights& nominal_weights() const { return nominal_; }
  /// The nominal σ with any drag, and ν or κ times its weight.
  Weights coefficients(FieldId field) const {
    const FieldInfo& info = setup_.equations.field(field);
    return {nominal_[field].mass + nominal_[field].diffusion * info.drag, nominal_[field].diffusion * info.diffusivity};
  }
  /// Whether A has only mass and diffusion, and whether it has them at their nominal weights too.
  bool is_symmetric() const { return derivative_->is_symmetric_part(); }
  bool is_nominal() const { return is_symmetric() && weights_ == nominal_; }
  /// Tells the systems of different convections apart.
  std::int64_t linearization() const { return is_symmetric() ? no_linearization : setup_.equations.n_linearizations(); }
  static constexpr std::int64_t no_linearization = -1;
  /// The diagonal D of the nominal mass and diffusion, then that of B Q D⁻¹ Q Bᵀ.
  const Vector& diagonal() const { return diagonal_; }

  MPI_Comm comm() const override { return space().comm(); }
  const Vector& residual_weights() const override { return residual_weights_; }
  BlockNorms norms_of_change(const Vector& change) const override;
  /// A scalar's is taken about its mean, since its zero is arbitrary. The pressure's is at least the speed's square.
  BlockNorms norms_of_solution(const Vector& solution) const override;
  BlockNorms round_off(const Vector& solution) const override;
  Vector residual_noise(const Vector& solution) const override;

private:
  AssembledOperator& assembled() const;
  Derivative derivative_for(const FieldWeights& weights) const {
    return {setup_.equations, weights, layout_.fields(), layout_.fields(), setup_.action};
  }
  void apply(const Derivative& derivative, Action action, const Vector& x, Vector& y) const;
  void find_diagonal();
  void weigh_residual(FieldId field, double weight);
  void add_penalty(const Vector& penalties, SparseRows& matrix) const;
  void add_cell_penalties(int batch, const Vector& penalties, Simd* entries) const;

  const SystemSetup& setup_;
  SystemLayout layout_;
  FieldWeights weights_, nominal_;
  std::optional<Derivative> derivative_, symmetric_part_;
  mutable std::optional<AssembledOperator> assembled_;
  /// Found when they are first needed.
  mutable std::map<Role, Vector> diagonals_;
  Vector diagonal_, residual_weights_;
  /// |D⁻¹ Q Bᵀ p|² for a pressure of 1 on each cell in turn.
  Vector response_to_pressure_;
  double largest_force_ = 0;
  /// Those of `compare_alike`, or none.
  Vector sizes_;
  /// A batch's unknowns.
  mutable std::vector<Simd> in_, out_;
};

/// Collective. The root mean square of the velocity unknowns of a vector in the layout of Space.
double typical_speed(const Space& space, const Vector& velocity);

} // namespace emapr
