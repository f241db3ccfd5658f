#pragma once

#include <emapr/base/table.h>
#include <emapr/base/vector.h>

#include <mpi.h>

#include <functional>
#include <memory>

namespace emapr {

// deal.II's methods for a symmetric positive definite operator, on vectors whose ghosts are up to date.

/// An operator with its diagonal preconditioner.
struct SymmetricOperator {
  /// y = A x. Both have their size already.
  std::function<void(const Vector& x, Vector& y)> multiply;
  /// It may be zero for an unknown that is to stay zero.
  Vector inverse_diagonal;
  /// For each entry, how many ranks hold it.
  Vector holders;
  MPI_Comm comm;
};

/// Collective. Solves by conjugate gradients to a relative residual. Returns false if they do not get there.
bool solve_by_conjugate_gradients(const SymmetricOperator& matrix, const Vector& right_side, double tolerance,
                                  Vector& x);

/// The eigenvalues of a small symmetric matrix, whose columns become its orthonormal eigenvectors.
Vector diagonalize(Table& matrix);

/// Chebyshev's iteration on the upper part of the spectrum of D⁻¹A, whose end Lanczos's method estimates.
class ChebyshevSmoother {
public:
  /// Collective. It damps the eigenvalues down to the largest over `range`. The estimate starts from the sample.
  ChebyshevSmoother(SymmetricOperator matrix, const Vector& sample, int degree, double range);
  ~ChebyshevSmoother();

  /// Collective. Improves x, or starts from zero. The vectors may be longer than the operator's.
  void smooth(const Vector& right_side, Vector& x, bool starts_from_zero) const;

private:
  struct Wrapped;
  std::unique_ptr<Wrapped> wrapped_;
};

} // namespace emapr
