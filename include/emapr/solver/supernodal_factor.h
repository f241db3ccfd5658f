#pragma once

#include <emapr/solver/supernode.h>

#include <memory>

namespace emapr {

/// The factors L Rᵀ of one rank's matrix, with some unknowns ordered last. If it is positive definite, R = L is
/// CHOLMOD's.
class SupernodalFactor {
public:
  /// Chooses the order, for all matrices with this pattern.
  SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last, Symmetry symmetry);
  ~SupernodalFactor();

  /// False if a general matrix needs pivoting. Throws a RunError on this rank only.
  bool factor(const SparseRows& matrix);

  /// Of one triangle.
  double n_operations() const;
  double n_entries() const;

  /// The unknown at each position of the order.
  const std::vector<int>& order() const { return order_; }

  /// The Schur complement on the last unknowns, column by column.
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
  Symmetry symmetry_;
  Triangle left_, right_;
  Vector general_values_;
  mutable Vector work_;
};

} // namespace emapr
