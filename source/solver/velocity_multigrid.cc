#include <emapr/base/mpi.h>
#include <emapr/solver/velocity_multigrid.h>

namespace emapr {
namespace {

std::vector<int> vertex_unknowns(const Space& space) {
  std::vector<int> unknowns;
  for (int cell = 0; cell < space.n_cells(); ++cell)
    unknowns.insert(unknowns.end(), space.unknowns(cell),
                    space.unknowns(cell) + std::ptrdiff_t{space.dim()} * (space.dim() + 1));
  std::sort(unknowns.begin(), unknowns.end());
  unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());
  return unknowns;
}

// A linear field has nodal values only: no bubbles and no inner modes.
SparseRows linear_interpolation(const Space& space, const std::vector<int>& coarse) {
  const ElementSizes& sizes = space.sizes();
  std::vector<std::pair<int, int>> found_in(space.n_velocities(), {-1, 0});
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int j = 0; j < sizes.first_face_unknown; ++j)
      found_in[space.unknowns(cell)[j]] = {cell, j};

  SparseRows rows;
  rows.n_columns = static_cast<int>(coarse.size());
  std::vector<std::pair<int, double>> entries;
  for (const auto& [cell, j] : found_in) {
    entries.clear();
    for (int corner = 0; cell >= 0 && corner <= sizes.dim; ++corner)
      if (const double steps = space.element().basis.nodes()[j / sizes.dim][corner]; steps > 0) {
        const int unknown = space.unknowns(cell)[corner * sizes.dim + j % sizes.dim];
        entries.emplace_back(std::lower_bound(coarse.begin(), coarse.end(), unknown) - coarse.begin(),
                             steps / sizes.order);
      }
    rows.append_row(entries);
  }
  return rows;
}

} // namespace

VelocityMultigrid::VelocityMultigrid(const BlockSystem& system)
    : system_(system), coarse_(vertex_unknowns(system.space())),
      prolongation_(linear_interpolation(system.space(), coarse_)), restriction_(transpose(prolongation_)),
      residual_(system.space().n_velocities()), step_(residual_), image_(residual_),
      coarse_residual_(coarse_.size() + 1), coarse_solution_(coarse_residual_) {
  const Space& space = system.space();
  const Weights& weights = system.weights();
  SparseRows galerkin =
      product(restriction_,
              product(assemble_velocity_block(system.problem(), {weights.mass, weights.viscous, 0}), prolongation_));
  drop_zeros(galerkin);
  IndexList indices;
  for (const int unknown : coarse_) {
    indices.global.push_back(space.numbering().global(unknown));
    indices.n_owned += unknown < space.numbering().n_owned ? 1 : 0;
  }
  amg_.emplace(TrilinosMatrix(galerkin, indices, indices, TrilinosMatrix::Layout::summed, space.comm()));
  upper_bound_ = 1.2 * largest_eigenvalue();
}

// Of D⁻¹A, by the power method.
double VelocityMultigrid::largest_eigenvalue() {
  const Space& space = system_.space();
  for (int i = 0; i < space.n_velocities(); ++i)
    step_[i] = std::sin(1e3 * std::sqrt(space.numbering().global(i) + 1.0));
  double growth = 1;
  for (int iteration = 0; iteration < 20; ++iteration) {
    system_.multiply_symmetric(step_, image_);
    for (int i = 0; i < space.n_velocities(); ++i)
      step_[i] = image_[i] / (growth * system_.diagonal()[i]);
    growth = std::sqrt(mpi::sum(local_dot(step_.data(), step_.data(), space.numbering().n_owned), space.comm()));
  }
  return growth;
}

// Chebyshev's iteration on the upper part of the spectrum.
void VelocityMultigrid::smooth(Vector& x) {
  const int degree = getenv("DEG") ? atoi(getenv("DEG")) : 3;
  const double lower_bound = upper_bound_ / (getenv("RNG") ? atof(getenv("RNG")) : 20);
  const double centre = (upper_bound_ + lower_bound) / 2;
  const double radius = (upper_bound_ - lower_bound) / 2;
  double rho = radius / centre;
  double keep = 0;
  double gain = 1 / centre;
  for (int iteration = 1;; ++iteration) {
    for (std::size_t i = 0; i < step_.size(); ++i) {
      step_[i] = keep * step_[i] + gain * residual_[i] / system_.diagonal()[i];
      x[i] += step_[i];
    }
    if (iteration == degree)
      return;
    system_.multiply_symmetric(step_, image_);
    add_scaled(residual_, -1, image_);
    const double next_rho = 1 / (2 * centre / radius - rho);
    keep = rho * next_rho;
    gain = 2 * next_rho / radius;
    rho = next_rho;
  }
}

void VelocityMultigrid::set_residual(const Vector& right_side, const Vector& x) {
  system_.multiply_symmetric(x, residual_);
  combine(residual_, -1, residual_, 1, right_side);
}

void VelocityMultigrid::add_coarse_correction(Vector& x) {
  const Space& space = system_.space();
  const auto sum_shared = [&](Vector& coarse) {
    std::fill(image_.begin(), image_.end(), 0);
    for (std::size_t i = 0; i < coarse_.size(); ++i)
      image_[coarse_[i]] = coarse[i];
    space.exchange().sum_shared(image_);
    for (std::size_t i = 0; i < coarse_.size(); ++i)
      coarse[i] = image_[coarse_[i]];
  };
  std::fill(residual_.begin() + space.numbering().n_owned, residual_.end(), 0);
  std::fill(coarse_residual_.begin(), coarse_residual_.end(), 0);
  std::fill(coarse_solution_.begin(), coarse_solution_.end(), 0);
  restriction_.multiply_add(1, residual_.data(), coarse_residual_.data());
  sum_shared(coarse_residual_);
  amg_->apply(coarse_residual_.data(), coarse_solution_.data());
  sum_shared(coarse_solution_);
  prolongation_.multiply_add(1, coarse_solution_.data(), x.data());
}

void VelocityMultigrid::apply(const Vector& right_side, Vector& x) {
  std::fill_n(x.begin(), residual_.size(), 0);
  std::copy_n(right_side.begin(), residual_.size(), residual_.begin());
  smooth(x);
  set_residual(right_side, x);
  add_coarse_correction(x);
  set_residual(right_side, x);
  smooth(x);
}

} // namespace emapr
