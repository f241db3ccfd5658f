#include <emapr/algebra/substructured_factor.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>

namespace emapr {

bool SubstructuredFactor::factor_locally(const SparseRows& part, Symmetry symmetry, Vector& complement) {
  bool is_factored = false;
  agree_on_errors(interface_.comm, [&] {
    if (!local_)
      local_ = pivots_ ? make_pivoted_factor(part.n_rows(), interface_.unknowns)
                       : make_supernodal_factor(part, interface_.unknowns);
    is_factored = local_->factor(part, symmetry, complement);
  });
  return !mpi::any(!is_factored, interface_.comm);
}

void SubstructuredFactor::factor(SparseRows part, Symmetry symmetry) {

  interface_factor_.reset();
  Vector complement;
  if (!factor_locally(part, symmetry, complement)) {
    use_pivoting();
    factor_locally(part, symmetry, complement);
  }
  size_ = {mpi::sum(local_->size().entries, interface_.comm), mpi::sum(local_->size().operations, interface_.comm)};
  ordered_.resize(part.n_rows() + 1);
  part = {};

  if (interface_.n_global > 0)
    interface_factor_ = make_interface_factor(interface_, complement, symmetry);
}

void SubstructuredFactor::solve(double* x) {
  EMAPR_ASSERT(local_ && (interface_factor_ || interface_.n_global == 0));
  const std::vector<int>& order = local_->order();
  for (std::size_t i = 0; i < order.size(); ++i)
    ordered_[i] = x[order[i]];
  local_->forward(ordered_.data());
  if (interface_factor_)
    interface_factor_->solve(&ordered_[order.size() - interface_.unknowns.size()]);
  local_->backward(ordered_.data());
  for (std::size_t i = 0; i < order.size(); ++i)
    x[order[i]] = ordered_[i];
}

} // namespace emapr
