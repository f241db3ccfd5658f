// The block factorization, with approximate inverses of the symmetric block A and of the Schur complement S:
//   p = S⁻¹ (B A⁻¹ f − g),   u = A⁻¹ (f − Bᵀ p)
// Where inertia dominates, A is its diagonal D and S the cell Laplacian B D⁻¹ Bᵀ, inverted by AMG. Where viscosity
// does, A gets a V-cycle, D is the diagonal of the mass term alone, and S⁻¹ gains ν W⁻¹ (Cahouet and Chabard).
#include <emapr/base/mpi.h>
#include <emapr/solver/cost_model.h>
#include <emapr/solver/preconditioner.h>
#include <emapr/solver/velocity_multigrid.h>

namespace emapr {
namespace {

TrilinosMatrix cell_laplacian(const BlockSystem& system, const Vector& diagonal) {
  const Space& space = system.space();
  SparseRows scaled = system.free_divergence();
  for (std::size_t e = 0; e < scaled.values.size(); ++e)
    scaled.values[e] /= diagonal[scaled.columns[e]];
  const IndexList cells = pressure_indices(space);
  const IndexList velocities = indices_of(space);
  const auto summed = TrilinosMatrix::Layout::summed;
  return TrilinosMatrix::product({scaled, cells, velocities, summed, space.comm()},
                                 {transpose(system.free_divergence()), velocities, cells, summed, space.comm()});
}

class MultigridPreconditioner final : public Preconditioner {
public:
  explicit MultigridPreconditioner(const BlockSystem& system)
      : system_(system), space_(system.space()), force_(space_.zero_vector()), defect_(space_.n_cells() + 1) {}

  void update() override {
    laplacian_.reset();
    velocity_cycle_.reset();
    massless_.reset();
    if (!diffusion_dominates(space_, system_.weights())) {
      laplacian_.emplace(cell_laplacian(system_, system_.diagonal()));
      if (space_.sizes().order == 1 && system_.problem().momentum.discretization().has_weak_mass())
        massless_.emplace(system_, CoarseSpace::Kind::flux_free);
      return;
    }
    velocity_cycle_.emplace(system_);
    if (const double mass = system_.weights().mass; mass > 0) {
      Vector diagonal = assemble_velocity_block(system_.problem(), {mass, 0, 0}).diagonal();
      space_.exchange().sum_shared(diagonal);
      laplacian_.emplace(cell_laplacian(system_, diagonal));
    }
  }

  void apply(const Vector& residual, Vector& correction) override {
    correction.assign(residual.size(), 0);
    double* p = space_.pressure(correction);
    invert_velocity_block(residual, correction);
    system_.divergence_block().multiply(correction.data(), defect_.data());
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      defect_[cell] -= space_.pressure(residual)[cell];
    system_.remove_mean_divergence(defect_.data());

    if (laplacian_)
      laplacian_->apply(defect_.data(), p);
    if (velocity_cycle_)
      for (int cell = 0; cell < space_.n_cells(); ++cell)
        p[cell] += system_.weights().viscous * defect_[cell] / space_.volume(cell);
    system_.remove_mean_pressure(correction);

    system_.divergence_block().multiply_transposed(p, force_.data());
    space_.exchange().sum_shared(force_);
    system_.problem().constraints.project(force_);
    combine(force_, 1, residual, -1, force_);
    invert_velocity_block(force_, correction);
    // These functions have no divergence, so the pressure does not see them.
    if (massless_) {
      massless_->add_correction(force_, correction);
      system_.problem().constraints.project(correction);
    }
  }

  // The convection in the coarse factor grows stale.
  void review(int iterations, bool /*ends_solve*/) override {
    constexpr int iterations_per_factor = 200;
    iterations_ += iterations;
    if (massless_ && iterations_ > iterations_per_factor) {
      massless_.emplace(system_, CoarseSpace::Kind::flux_free);
      iterations_ = 0;
    }
  }

private:
  void invert_velocity_block(const Vector& force, Vector& velocity) {
    if (velocity_cycle_)
      velocity_cycle_->apply(force, velocity);
    else
      for (int i = 0; i < space_.n_velocities(); ++i)
        velocity[i] = force[i] / system_.diagonal()[i];
    system_.problem().constraints.project(velocity);
  }

  const BlockSystem& system_;
  const Space& space_;
  std::optional<Amg> laplacian_;
  std::optional<VelocityMultigrid> velocity_cycle_;
  std::optional<CoarseSpace> massless_;
  std::int64_t iterations_ = 0;
  Vector force_, defect_;
};

} // namespace

std::unique_ptr<Preconditioner> make_multigrid_preconditioner(const BlockSystem& system) {
  return std::make_unique<MultigridPreconditioner>(system);
}

} // namespace emapr
