#pragma once

#include <emapr/solver/sparse_rows.h>

#include <memory>

namespace emapr {

/// CHOLMOD's factor L Lᵀ of one rank's matrix, with some unknowns ordered last.
class SupernodalFactor {
public:
  /// Chooses the order, for all matrices with this pattern.
  SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last);
  ~SupernodalFactor();

  /// Throws a RunError on this rank only.
  void factor(const SparseRows& matrix);

  double n_operations() const;
  double n_entries() const;

  /// The unknown at each position of the order.
  const std::vector<int>& order() const { return order_; }

  /// The Schur complement on the last unknowns: its lower triangle, column by column in a square array.
  Vector schur_complement() const;

  /// Eliminates all but the last unknowns from a right-hand side, given in the factor's order.
  void forward(double* x) const;
  /// Completes the solution, once the last entries hold theirs.
  void backward(double* x) const;

private:
  struct Cholmod;
  std::unique_ptr<Cholmod> cholmod_;
  std::vector<int> order_;
  int n_first_;
  mutable Vector work_;
};

} // namespace emapr
