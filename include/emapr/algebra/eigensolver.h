#pragma once

#include <emapr/base/table.h>
#include <emapr/base/vector.h>

#include <mpi.h>

#include <complex>
#include <functional>

// Eigenvalues of a real operator on distributed vectors that have no ghosts.
namespace emapr {

using Complex = std::complex<double>;

/// Collective. y = A x
using LinearMap = std::function<void(const Vector& x, Vector& y)>;

/// Which eigenvalues are sought, and how hard.
struct EigenRequest {
  /// A conjugate pair counts once.
  int count;
  /// The least come first. It is the same for conjugates.
  std::function<double(Complex)> rank;
  /// Of the residual of a vector of length 1.
  double tolerance;
  int most_products;
  /// Whether to give up, once a first basis has been full and this is the first Ritz value.
  std::function<bool(Complex)> gives_up = {};
};

/// Collective. Stewart's Krylov–Schur method. It sees only one copy of a multiple eigenvalue. Returns the real and
/// imaginary parts of those eigenvectors that have converged. What the map throws passes through.
std::vector<Vector> krylov_schur(const LinearMap& map, const Vector& start, const EigenRequest& request, MPI_Comm comm);

struct DenseEigenpair {
  Complex value;
  std::vector<Complex> vector;
};

/// Of a square matrix. Of a conjugate pair it gives the one above the real axis.
std::vector<DenseEigenpair> dense_eigenpairs(const Table& matrix);

} // namespace emapr
