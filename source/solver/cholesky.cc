#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/solver/cholesky.h>

namespace emapr {

Cholesky::Cholesky(const UnknownLayout& space) : space_(space), ordered_(space.numbering().n_local() + 1) {
  const std::vector<bool> is_shared = space.exchange().shared_unknowns();
  for (int i = 0; i < space.numbering().n_local(); ++i)
    if (is_shared[i])
      shared_.push_back(i);
  interface_ = subset_indices(space, shared_);
  has_interface_ = mpi::any(!shared_.empty(), space.comm());
}

void Cholesky::factor(SparseRows part) {
  // Alone, a rank's part may be singular. Doubling its shared diagonal entries mends that; the complement gives it
  // back.
  const Vector shift = part.diagonal();
  for (const int row : shared_)
    for (std::size_t e = part.start[row]; e < part.start[row + 1]; ++e)
      part.values[e] *= part.columns[e] == row ? 2 : 1;

  interface_factor_.reset();
  agree_on_errors(space_.comm(), [&] {
    if (!local_)
      local_.emplace(part, shared_);
    local_->factor(part);
  });
  cost_in_solves_ = emapr::cost_in_solves(mpi::sum(local_->n_operations(), space_.comm()),
                                          mpi::sum(local_->n_entries(), space_.comm()));
  if (!has_interface_)
    return;

  const Vector complement = local_->schur_complement();
  const std::size_t n = shared_.size();
  part = {};
  for (std::size_t row = 0; row < n; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      part.columns.push_back(static_cast<int>(column));
      part.values.push_back(complement[column * n + row]);
    }
    part.values.back() -= shift[shared_[row]];
    part.start.push_back(part.values.size());
  }
  interface_factor_.emplace(part, interface_, Mumps::Symmetry::positive_definite, space_.comm());
}

void Cholesky::solve(Vector& x) {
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
