#include <emapr/algebra/vector_sets.h>
#include <emapr/base/mpi.h>

#include <algorithm>
#include <cmath>

namespace emapr {
namespace {

/// A piece of x stays in the cache while all vectors pass it.
constexpr std::size_t cached_entries = 2048;

} // namespace

VectorSet set_of(const std::vector<Vector>& vectors) {
  VectorSet set(vectors.size());
  std::transform(vectors.begin(), vectors.end(), set.begin(), [](const Vector& vector) { return &vector; });
  return set;
}

Vector inner_products(const VectorSet& vectors, const Vector& x, MPI_Comm comm) {
  Vector products(vectors.size());
  for (std::size_t first = 0; first < x.size(); first += cached_entries)
    for (std::size_t j = 0; j < vectors.size(); ++j)
      products[j] += local_dot(&x[first], &(*vectors[j])[first], std::min(cached_entries, x.size() - first));
  mpi::sum_each(products, comm);
  return products;
}

double euclidean_norm(const Vector& x, MPI_Comm comm) {
  return std::sqrt(inner_products({&x}, x, comm)[0]);
}

void add_combination(double factor, const VectorSet& vectors, const double* coefficients, Vector& x) {
  for (std::size_t first = 0; first < x.size(); first += cached_entries)
    for (std::size_t j = 0; j < vectors.size(); ++j) {
      EMAPR_ASSERT(vectors[j]->size() == x.size() && vectors[j] != &x);
      const double coefficient = factor * coefficients[j];
      const double* vector = vectors[j]->data();
      const std::size_t end = std::min(first + cached_entries, x.size());
#pragma omp simd
      for (std::size_t i = first; i < end; ++i)
        x[i] += coefficient * vector[i];
    }
}

// Classical Gram–Schmidt, a second time if the first has cancelled digits.
Vector project_out(const VectorSet& basis, Vector& x, MPI_Comm comm) {
  Vector sums(basis.size());
  for (int pass = 0; pass < 2 && !basis.empty(); ++pass) {
    const Vector products = inner_products(basis, x, comm);
    add_combination(-1, basis, products.data(), x);
    add_scaled(sums, 1, products);
    if (euclidean_norm(x, comm) > 0.5 * euclidean_norm(products, MPI_COMM_SELF))
      break;
  }
  return sums;
}

} // namespace emapr
