#pragma once

#include <emapr/base/vector.h>

#include <mpi.h>

// Several distributed vectors that have no ghosts.
namespace emapr {

using VectorSet = std::vector<const Vector*>;

VectorSet set_of(const std::vector<Vector>& vectors);

/// Collective. That of each with x.
Vector inner_products(const VectorSet& vectors, const Vector& x, MPI_Comm comm);
/// Collective.
double euclidean_norm(const Vector& x, MPI_Comm comm);

/// x += factor Σ coefficients[j] vectors[j]
void add_combination(double factor, const VectorSet& vectors, const double* coefficients, Vector& x);

/// Collective. Takes orthonormal vectors out of x, and returns how much of each it had.
Vector project_out(const VectorSet& basis, Vector& x, MPI_Comm comm);

} // namespace emapr
