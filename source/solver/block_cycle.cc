// A block factorization, with approximate inverses of the symmetric block A and of the Schur complement S.
//
// Where inertia dominates, A is its diagonal D and S the cell Laplacian B D⁻¹ Bᵀ, inverted by AMG:
//   p = S⁻¹ (B A⁻¹ f − g),   u = A⁻¹ (f − Bᵀ p)
// Where viscosity does, A gets a V-cycle, D is the diagonal of the mass term alone, and S⁻¹ gains ν W⁻¹ (Cahouet and
// Chabard). The cycle is dear, so there p = −S⁻¹ g.
#include <emapr/base/mpi.h>
#include <emapr/forms/divergence.h>
#include <emapr/solver/mesh_counts.h>
#include <emapr/solver/preconditioners.h>
#include <emapr/solver/velocity_multigrid.h>

namespace emapr {
namespace {

// AMG cannot take a solid's empty rows. Its fixed unknowns fill them, and join it to no fluid.
SparseRows rows_with_solids(const BlockOperator& system) {
  const Space& space = system.space();
  const SparseRows& free = system.incompressibility().free_rows();
  if (!space.mesh().has_solids)
    return free;
  const SparseRows whole = assemble_divergence(space, nullptr);
  SparseRows rows;
  rows.n_columns = free.n_columns;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const SparseRows& source = space.mesh().cells[cell].is_solid() ? whole : free;
    for (std::size_t e = source.start[cell]; e < source.start[cell + 1]; ++e) {
      rows.columns.push_back(source.columns[e]);
      rows.values.push_back(source.values[e]);
    }
    rows.start.push_back(rows.values.size());
  }
  return rows;
}

DistributedMatrix cell_laplacian(const BlockOperator& system, const Vector& diagonal) {
  const Space& space = system.space();
  SparseRows scaled = rows_with_solids(system);
  const SparseRows transposed = transpose(scaled);
  for (std::size_t e = 0; e < scaled.values.size(); ++e)
    scaled.values[e] /= diagonal[scaled.columns[e]];
  const IndexList cells = unshared_indices(space.n_cells(), space.comm());
  const IndexList velocities = indices_of(space);
  return DistributedMatrix::product({{scaled, cells, velocities}, space.comm()},
                                    {{transposed, velocities, cells}, space.comm()});
}

class BlockCycle final : public Preconditioner {
public:
  explicit BlockCycle(const BlockOperator& system)
      : system_(system), space_(system.space()), defect_(space_.n_cells() + 1) {}

  void update() override {
    laplacian_.reset();
    velocity_cycle_.reset();

    if (diffusion_number(space_, system_.coefficients(velocity_field)) < 1) {
      laplacian_.emplace(cell_laplacian(system_, system_.diagonal()));
      return;
    }
    velocity_cycle_.emplace(system_);
    if (const double mass = system_.coefficients(velocity_field).mass; mass > 0) {
      Vector diagonal = system_.diagonal_of(Role::mass);
      scale(diagonal, mass);
      laplacian_.emplace(cell_laplacian(system_, diagonal));
    }
  }

  void apply(const Vector& residual, Vector& correction) override {
    correction.resize(residual.size());
    double* p = space_.pressure(correction);
    std::fill_n(p, space_.n_cells(), 0);
    if (velocity_cycle_) {
      std::fill(defect_.begin(), defect_.end(), 0);
    } else {
      invert_velocity_block(residual, correction);
      system_.incompressibility().free_rows().multiply(correction.data(), defect_.data());
    }
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      defect_[cell] -= space_.pressure(residual)[cell];
    system_.incompressibility().remove_mean_divergence(defect_.data());

    if (laplacian_)
      laplacian_->apply(defect_.data(), p);
    if (velocity_cycle_)
      for (int cell = 0; cell < space_.n_cells(); ++cell)
        p[cell] += system_.coefficients(velocity_field).diffusion * defect_[cell] / space_.volume(cell);
    system_.incompressibility().remove_mean_pressure(p);

    force_.assign(residual.begin(), residual.begin() + space_.numbering().n_owned);
    force_.resize(space_.n_velocities());
    system_.incompressibility().free_rows().add_transposed(-1, p, force_.data());
    space_.exchange().sum_shared(force_);
    invert_velocity_block(force_, correction);
  }

  void review(int /*iterations*/, bool /*ends_solve*/) override {}

private:
  void invert_velocity_block(const Vector& force, Vector& velocity) {
    if (velocity_cycle_)
      velocity_cycle_->apply(force, velocity);
    else
      for (int i = 0; i < space_.n_velocities(); ++i)
        velocity[i] = force[i] / system_.diagonal()[i];
    system_.layout().constraints().project(velocity);
  }

  const BlockOperator& system_;
  const Space& space_;
  std::optional<Amg> laplacian_;
  std::optional<VelocityMultigrid> velocity_cycle_;

  Vector force_, defect_;
};

} // namespace

std::unique_ptr<Preconditioner> make_block_cycle(const BlockOperator& system) {

  return std::make_unique<BlockCycle>(system);
}

} // namespace emapr
