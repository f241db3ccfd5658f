#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/solver/substructured_factor.h>

namespace emapr {

SubstructuredFactor::SubstructuredFactor(const UnknownLayout& space, Symmetry symmetry)
    : space_(space), symmetry_(symmetry), ordered_(space.numbering().n_local() + 1) {
  const std::vector<bool> is_shared = space.exchange().shared_unknowns();
  for (int i = 0; i < space.numbering().n_local(); ++i)
    if (is_shared[i])
      shared_.push_back(i);
  interface_ = subset_indices(space, shared_);
  has_interface_ = mpi::any(!shared_.empty(), space.comm());
}

bool SubstructuredFactor::factor(SparseRows part) {
  // Alone, a rank's part may be singular. Doubling its shared diagonal entries mends that; the complement gives it
  // back.
  const Vector shift = part.diagonal();
  for (const int row : shared_)
    for (std::size_t e = part.start[row]; e < part.start[row + 1]; ++e)
      part.values[e] *= part.columns[e] == row ? 2 : 1;

  interface_factor_.reset();
  bool is_factored = false;
  agree_on_errors(space_.comm(), [&] {
    if (!local_)
      local_.emplace(part, shared_, symmetry_);
    is_factored = local_->factor(part);
  });
  if (mpi::any(!is_factored, space_.comm()))
    return false;
  cost_in_solves_ = emapr::cost_in_solves(mpi::sum(local_->n_operations(), space_.comm()),
                                          mpi::sum(local_->n_entries(), space_.comm()));
  if (!has_interface_)
    return true;

  const Vector complement = local_->schur_complement();
  const std::size_t n = shared_.size();
  part = {};
  for (std::size_t row = 0; row < n; ++row) {
    for (std::size_t column = 0; column < (symmetry_ == Symmetry::general ? n : row + 1); ++column) {
      part.columns.push_back(static_cast<int>(column));
      part.values.push_back(complement[column * n + row]);
    }
    part.values[part.start.back() + row] -= shift[shared_[row]];
    part.start.push_back(part.values.size());
  }
  interface_factor_.emplace(part, interface_, symmetry_, space_.comm());
  return true;
}

void SubstructuredFactor::solve(Vector& x) {
  const std::vector<int>& order = local_->order();
  for (std::size_t i = 0; i < order.size(); ++i)
    ordered_[i] = x[order[i]];
  local_->forward(ordered_.data());
  if (has_interface_)
    interface_factor_->solve(&ordered_[order.size() - shared_.size()]);
  local_->backward(ordered_.data());
  for (std::size_t i = 0; i < order.size(); ++i)
    x[order[i]] = ordered_[i];
}

} // namespace emapr
