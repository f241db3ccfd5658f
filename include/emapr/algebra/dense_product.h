#pragma once

#include <cstddef>

namespace emapr {

/// A block of a matrix that is stored column by column.
struct DenseBlock {
  double* column(int j) const { return values + std::ptrdiff_t{j} * stride; }

  double* values;
  int rows, columns, stride;
};

/// c −= a bᵀ, or c = −a bᵀ, which does not read c.
void subtract_product(const DenseBlock& a, const DenseBlock& b, bool keeps_c, const DenseBlock& c);

} // namespace emapr
