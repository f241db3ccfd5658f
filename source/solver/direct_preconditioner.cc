// The augmented Lagrangian: the exact inverse of [A Bᵀ; B −W/γ], where W holds the cells' volumes.
//   (A + γ Bᵀ W⁻¹ B) u = f + γ Bᵀ W⁻¹ g,   p = γ W⁻¹ (B u − g)
// A is the symmetric part, factored once, unless convection is so strong that the iterations call for it.
#include <emapr/solver/cholesky.h>
#include <emapr/solver/factor_choice.h>
#include <emapr/solver/preconditioner.h>

namespace emapr {
namespace {

class DirectPreconditioner final : public Preconditioner {
public:
  explicit DirectPreconditioner(const BlockSystem& system)
      : system_(system), space_(system.space()), choice_(system.problem().is_steady) {}

  // γ times the Schur complement's least eigenvalue, near 1/(σL² + ν), should be large. The cap on each cell keeps
  // five digits of A beside the penalty.
  void update() override {
    const double length = space_.measures().diameter;
    const double gamma = 1e3 * system_.weights().mass * length * length + 1e6 * system_.weights().viscous;
    penalties_.resize(space_.n_cells());
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      penalties_[cell] = std::min(gamma / space_.volume(cell), 1e10 / space_.pressure(system_.diagonal())[cell]);
    if (choice_.with_convection())
      factor_with_convection();
    else
      factor_symmetric_part();
  }

  void apply(const Vector& residual, Vector& correction) override {
    const double* g = space_.pressure(residual);
    correction.resize(residual.size());
    double* p = space_.pressure(correction);
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      p[cell] = penalties_[cell] * g[cell];
    system_.divergence_block().multiply_transposed(p, correction.data());
    system_.problem().constraints.project(correction);
    for (int i = 0; i < space_.numbering().n_owned; ++i)
      correction[i] += residual[i];

    if (with_convection_)
      with_convection_->solve(correction.data());
    else
      symmetric_->solve(correction);
    system_.problem().constraints.project(correction);

    system_.divergence_block().multiply(correction.data(), p);
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      p[cell] = penalties_[cell] * (p[cell] - g[cell]);
    system_.remove_mean_pressure(correction);
  }

  void review(int iterations, bool ends_solve) override {
    if (system_.weights().convection == 0)
      return;
    const auto advice = choice_.review(
        iterations, ends_solve, with_convection_ ? with_convection_->cost_in_solves() : symmetric_->cost_in_solves());
    if (advice == FactorChoice::Advice::factor_with_convection)
      factor_with_convection();
    if (advice == FactorChoice::Advice::factor_symmetric_part)
      factor_symmetric_part();
  }

private:
  void factor_symmetric_part() {
    with_convection_.reset();
    if (!symmetric_)
      symmetric_.emplace(space_);

    symmetric_->factor(assemble_velocity_block(system_.problem(), system_.weights().symmetric(), penalties_));
  }

  void factor_with_convection() {
    symmetric_.reset();
    with_convection_.reset();
    with_convection_.emplace(assemble_velocity_block(system_.problem(), system_.weights(), penalties_),
                             velocity_indices(space_), Mumps::Symmetry::general, space_.comm());
  }

  const BlockSystem& system_;
  const Space& space_;
  Vector penalties_;
  std::optional<Cholesky> symmetric_;
  std::optional<Mumps> with_convection_;
  FactorChoice choice_;
};

} // namespace

std::unique_ptr<Preconditioner> make_direct_preconditioner(const BlockSystem& system) {
  return std::make_unique<DirectPreconditioner>(system);
}

} // namespace emapr
