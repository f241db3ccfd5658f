#pragma once

#include <emapr/algebra/sparse_rows.h>

#include <memory>

namespace emapr {

/// Of one triangle.
struct FactorSize {
  double entries = 0, operations = 0;
};

/// A factor of one rank's matrix that leaves some unknowns, the last ones, to a Schur complement.
class LocalFactor {
public:
  virtual ~LocalFactor() = default;

  /// The matrix has the same pattern each time. Writes the complement, column by column. False if the matrix needs a
  /// pivoting that it does not do. Throws a RunError on this rank only.
  virtual bool factor(const SparseRows& matrix, Symmetry symmetry, Vector& complement) = 0;

  /// The unknown at each position of the vectors below. It ends with the last ones.
  virtual const std::vector<int>& order() const = 0;
  /// Eliminates all but the last unknowns from a right-hand side.
  virtual void forward(double* x) = 0;
  /// Completes the solution, once the last entries hold theirs.
  virtual void backward(double* x) = 0;

  virtual FactorSize size() const = 0;
};

/// A Cholesky factor, or an LU without pivoting, on CHOLMOD's supernodes. Throws a RunError on this rank only.
std::unique_ptr<LocalFactor> make_supernodal_factor(const SparseRows& pattern, const std::vector<int>& last);
/// MUMPS's LU.
std::unique_ptr<LocalFactor> make_pivoted_factor(int n_unknowns, const std::vector<int>& last);

} // namespace emapr
