#pragma once

#include <emapr/base/table.h>

namespace emapr {

/// aᵀ b, by the BLAS. With a row for each point of a quadrature, and the weights in one of them, these are integrals.
Table column_products(const Table& a, const Table& b);
/// aᵀ W a, for a positive weight of each row.
Table gram_matrix(Table a, const std::vector<double>& weights);

} // namespace emapr
