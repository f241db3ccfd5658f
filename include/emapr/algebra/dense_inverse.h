#pragma once

#include <emapr/base/large_array.h>
#include <emapr/base/simd.h>

namespace emapr {

/// A small square matrix, column by column, with zeros below each up to a whole number of SIMD vectors.
class DenseSquare {
public:
  explicit DenseSquare(int n = 0) : n_(n), entries_(stride() * n, 0.0) {}

  int size() const { return n_; }
  std::size_t stride() const { return std::size_t{1} * (n_ + simd_width - 1) / simd_width * simd_width; }
  double* column(int j) { return entries_.data() + j * stride(); }

  /// In place, by Gauss and Jordan's elimination without pivoting. False if a pivot vanishes.
  bool invert();

private:
  int n_;
  LargeArray<double> entries_;
};

} // namespace emapr
