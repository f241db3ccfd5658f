#include <emapr/base/mpi.h>
#include <emapr/solver/block_system.h>

#include <cmath>
#include <numeric>

namespace emapr {

BlockSystem::BlockSystem(const DiscreteProblem& problem, bool assemble_convection)
    : problem_(problem), assembles_convection_(assemble_convection),
      free_divergence_(assemble_divergence(space(), &problem.constraints)),
      divergence_block_(assemble_divergence(space()), pressure_indices(space()), indices_of(space()),
                        TrilinosMatrix::Layout::overlapping, space().comm()),
      scratch_(space().zero_vector()) {}

TrilinosMatrix BlockSystem::velocity_matrix(const SparseRows& part) const {
  const IndexList indices = indices_of(space());
  return {part, indices, indices, TrilinosMatrix::Layout::overlapping, space().comm()};
}

bool BlockSystem::update(const Weights& weights, double extra_mass) {
  const bool has_changed = !symmetric_block_ || weights.mass != weights_.mass || weights.viscous != weights_.viscous;
  weights_ = weights;
  extra_mass_ = extra_mass;
  whole_block_.reset();
  if (assembles_convection_ && weights.convection != 0)
    whole_block_ = velocity_matrix(
        assemble_velocity_block(problem_, {weights.mass + extra_mass, weights.viscous, weights.convection}));
  if (!has_changed)
    return false;

  symmetric_block_.reset();
  SparseRows part = assemble_velocity_block(problem_, weights.symmetric());
  drop_zeros(part);
  symmetric_block_ = velocity_matrix(part);

  diagonal_ = part.diagonal();
  space().exchange().sum_shared(diagonal_);
  const SparseRows& b = free_divergence_;
  push_of_pressure_.assign(b.n_rows(), 0);
  for (int cell = 0; cell < b.n_rows(); ++cell) {
    double sum = 0;
    for (std::size_t e = b.start[cell]; e < b.start[cell + 1]; ++e) {
      const double velocity = b.values[e] / diagonal_[b.columns[e]];
      sum += b.values[e] * velocity;
      push_of_pressure_[cell] += velocity * velocity;
    }
    // A cell with no free unknown constrains nothing.
    diagonal_.push_back(sum > 0 ? sum : 1);
  }
  residual_weights_ = inverse_where_owned(diagonal_, space().numbering());
  return true;
}

void BlockSystem::add_pressure_blocks(double sign, const Vector& x, Vector& y) const {
  const Space& space = problem_.space;
  divergence_block_.multiply_transposed(space.pressure(x), scratch_.data());
  for (int i = 0; i < space.n_velocities(); ++i)
    y[i] += sign * scratch_[i];
  space.exchange().sum_shared(y);
  problem_.constraints.project(y);

  double* divergence = space.pressure(y);
  divergence_block_.multiply(x.data(), divergence);
  for (int cell = 0; cell < space.n_cells(); ++cell)
    divergence[cell] *= sign;
  remove_mean_divergence(divergence);
}

void BlockSystem::multiply(const Vector& x, Vector& y) const {
  y.resize(x.size());
  (whole_block_ ? whole_block_ : symmetric_block_)->multiply(x.data(), y.data());
  if (whole_block_)
    problem_.momentum.apply_between_cells(weights_, x, y);
  else if (weights_.convection != 0 || extra_mass_ != 0)
    problem_.momentum.apply({extra_mass_, 0, weights_.convection}, x, y);
  add_pressure_blocks(1, x, y);
}

void BlockSystem::complete_residual(const Vector& x, Vector& residual) const {
  add_pressure_blocks(-1, x, residual);
}

void BlockSystem::multiply_symmetric(const Vector& x, Vector& y) const {
  symmetric_block_->multiply(x.data(), y.data());
  space().exchange().sum_shared(y);
}

void BlockSystem::remove_mean_divergence(double* divergence) const {
  if (!problem_.constraints.is_closed())
    return;
  const double total = mpi::sum(std::reduce(divergence, divergence + space().n_cells()), space().comm());
  const double mean = total / space().measures().volume;
  for (int cell = 0, n = space().n_cells(); cell < n; ++cell)
    divergence[cell] -= mean * space().volume(cell);
}

void BlockSystem::remove_mean_pressure(Vector& x) const {
  if (!problem_.constraints.is_closed())
    return;
  double* pressure = space().pressure(x);
  const double integral = local_dot(space().volumes().data(), pressure, space().n_cells());
  const double mean = mpi::sum(integral, space().comm()) / space().measures().volume;
  for (int cell = 0, n = space().n_cells(); cell < n; ++cell)
    pressure[cell] -= mean;
}

BlockNorms block_norms(const Space& space, const Vector& x) {
  Vector squares{local_dot(x.data(), x.data(), space.numbering().n_owned),
                 local_dot(space.pressure(x), space.pressure(x), space.n_cells())};
  mpi::sum_each(squares, space.comm());
  return {std::sqrt(squares[0] / space.numbering().n_global),
          std::sqrt(squares[1] / static_cast<double>(space.mesh().n_global_cells))};
}

// A pressure p on a cell pushes the velocity by D⁻¹Bᵀp before the neighbours' cancel it, and a force like a pressure
// of |f| h. A velocity u needs a pressure of (σL + ν/h) u to stop it.
BlockNorms BlockSystem::round_off(const Vector& solution, double largest_force) const {
  constexpr double epsilon = 2e-15;
  const Space& space = problem_.space;
  const double* pressure = space.pressure(solution);

  double square = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const double size =
        std::abs(pressure[cell]) + largest_force / space.geometry(cell / simd_width).inverse_size[cell % simd_width];
    square += size * size * push_of_pressure_[cell];
  }
  const double h = space.typical_cell_size();
  const double resistance = weights_.mass * space.measures().diameter + weights_.viscous / h;
  const double velocity = epsilon * std::sqrt(mpi::sum(square, space.comm()) / space.numbering().n_global);
  return {velocity, resistance * (velocity + epsilon * block_norms(space, solution).velocity)};
}

} // namespace emapr
