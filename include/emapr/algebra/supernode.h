#pragma once

#include <cstddef>
#include <cstdint>

namespace emapr {

/// Columns of a lower triangle with one pattern. Its first rows are its own columns.
struct Supernode {
  double* column(int j) const { return values + std::ptrdiff_t{j} * height; }

  int first, width, height;
  const std::int64_t* rows;
  /// A dense block, column by column, while it is being factored.
  double* values;
};

} // namespace emapr
