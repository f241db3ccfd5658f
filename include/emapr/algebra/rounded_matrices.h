#pragma once

#include <emapr/base/large_array.h>
#include <emapr/base/simd.h>

#include <cstdint>

namespace emapr {

/// Many small square matrices in 16 bits for each entry, since reading them is most of a smoother's time. Each column
/// has a scale, and its entries are right to 2e-5 of its largest.
class RoundedMatrices {
public:
  /// The length that a product's result must have room for. The spare entries get meaningless, finite numbers.
  static constexpr std::size_t padded(std::size_t n) { return (n + tile - 1) / tile * tile; }

  RoundedMatrices() = default;
  explicit RoundedMatrices(const std::vector<int>& sizes);

  /// From columns that are `stride` apart.
  void set(int matrix, const double* entries, std::size_t stride);
  /// y += A(:, columns) x
  void add_product(int matrix, const std::vector<int>& columns, const float* x, float* y) const;
  /// Starts to fetch what that will read.
  void prefetch(int matrix, const std::vector<int>& columns) const {
    const std::size_t n = first_column_[matrix + 1] - first_column_[matrix];
    const std::int16_t* entries = &entries_[first_entry_[matrix]];
    for (const int j : columns)
      for (std::size_t i = 0; i + tile < n; i += cache_line / sizeof(std::int16_t))
        fetch_line(entries + j * n + i);
    for (std::size_t j = 0; j < n; j += cache_line / sizeof(float))
      fetch_line(&scales_[first_column_[matrix] + j]);
  }
  /// y += A x
  void add_product(int matrix, const float* x, float* y) const;

  static constexpr int tile = 2 * simd_width;

private:
  template <typename Column>
  void add_columns(int matrix, int n_columns, const Column& column, const float* x, float* y) const;

  /// Of each matrix, and of the end.
  std::vector<std::size_t> first_entry_{0}, first_column_{0};
  LargeArray<std::int16_t> entries_;
  LargeArray<float> scales_;
};

} // namespace emapr
