#include <emapr/solver/coarse_space.h>

namespace emapr {

namespace {

DistributedMatrix galerkin_matrix(const BlockOperator& system, const Subspace& subspace,
                                  const SparseRows& restriction) {
  SparseRows galerkin = product(restriction, product(system.matrix(false), subspace.prolongation));
  drop_zeros(galerkin);
  const IndexList indices = subset_indices(system.space(), subspace.unknowns);
  return {{galerkin, indices, indices}, system.comm()};
}

} // namespace

CoarseSpace::CoarseSpace(const BlockOperator& system)
    : space_(system.space()), linear_(lowest_order_subspace(space_, space_, system.layout().constraints(), false)),
      restriction_(transpose(linear_.prolongation)), amg_(galerkin_matrix(system, linear_, restriction_)),
      right_side_(linear_.unknowns.size()), solution_(right_side_) {}

void CoarseSpace::sum_shared(Vector& coarse) {
  space_.exchange().sum_shared_among(linear_.unknowns, coarse, fine_);
}

void CoarseSpace::add_correction(const Vector& residual, Vector& x) {
  fine_.assign(residual.begin(), residual.begin() + space_.numbering().n_owned);
  fine_.resize(space_.n_velocities());
  restriction_.multiply(fine_.data(), right_side_.data());
  sum_shared(right_side_);
  std::fill(solution_.begin(), solution_.end(), 0);
  amg_.apply(right_side_.data(), solution_.data());
  sum_shared(solution_);
  linear_.prolongation.multiply_add(solution_.data(), x.data());
}

} // namespace emapr
