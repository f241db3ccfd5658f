#include <emapr/base/assert.h>
#include <emapr/base/blas.h>
#include <emapr/base/table_product.h>

#include <cmath>

namespace emapr {

// The BLAS sees each table as its transpose.
Table column_products(const Table& a, const Table& b) {
  EMAPR_ASSERT(a.rows() == b.rows());
  Table result(a.columns(), b.columns());
  const int m = b.columns();
  const int n = a.columns();
  const int k = a.rows();
  const double one = 1;
  if (m > 0 && n > 0 && k > 0)
    dgemm_("N", "T", &m, &n, &k, &one, b.row(0), &m, a.row(0), &n, &one, &result(0, 0), &m);
  return result;
}

// With the root on each side, it is symmetric to the last bit.
Table gram_matrix(Table a, const std::vector<double>& weights) {
  EMAPR_ASSERT(static_cast<int>(weights.size()) == a.rows());
  for (int q = 0; q < a.rows(); ++q) {
    EMAPR_ASSERT(weights[q] > 0);
    for (int i = 0; i < a.columns(); ++i)
      a(q, i) *= std::sqrt(weights[q]);
  }
  return column_products(a, a);
}

} // namespace emapr
