// OpenBLAS takes narrow kernels on processors that are newer than itself, and is then half as fast as this one with
// AVX-512. Without those instructions, the BLAS does the work.
#include <emapr/algebra/dense_product.h>
#include <emapr/base/assert.h>
#include <emapr/base/blas.h>
#include <emapr/base/large_array.h>
#include <emapr/base/simd.h>

#include <algorithm>
#include <array>

namespace emapr {

namespace {

// Goto's blocks: a tile of c stays in the registers, a strip of b in the first cache, and a block of a in the second.
constexpr int tile_vectors = 3;
constexpr int tile_rows = tile_vectors * simd_width;
constexpr int tile_columns = 8;
constexpr int block_rows = 8 * tile_rows;
constexpr int block_depth = 256;

/// Copies a block into strips of this many rows, each column by column, with zeros in the spare rows.
template <int height>
void pack_strips(const DenseBlock& block, LargeArray<double>& packed) {
  packed.resize(std::max(packed.size(), std::size_t{1} * (block.rows + height) * block.columns));
  const std::ptrdiff_t strip = std::ptrdiff_t{height} * block.columns;
  for (int j = 0; j < block.columns; ++j) {
    const double* source = block.column(j);
    double* target = &packed[std::size_t{1} * j * height];
    int i = 0;
    for (; i + height <= block.rows; i += height, target += strip)
      __builtin_memcpy(target, source + i, height * sizeof(double));
    for (int k = 0; i < block.rows && k < height; ++k)
      target[k] = i + k < block.rows ? source[i + k] : 0;
  }
}

void subtract_tile(const double* a, const double* b, int depth, bool keeps_c, const DenseBlock& c) {
  for (int j = 0; j < c.columns; ++j)
    for (int i = 0; i < c.rows; i += simd_width)
      fetch_line(c.column(j) + i);
  std::array<std::array<Simd, tile_vectors>, tile_columns> sums{};
  for (int k = 0; k < depth; ++k, a += tile_rows, b += tile_columns)
    for (int j = 0; j < tile_columns; ++j)
      for (std::ptrdiff_t v = 0; v < tile_vectors; ++v)
        sums[j][v] -= load_simd(a + v * simd_width) * b[j];
  std::array<std::array<double, tile_rows>, tile_columns> tile;
  __builtin_memcpy(&tile, &sums, sizeof(tile));
  const auto store = [&](int rows) {
    for (int j = 0; j < c.columns; ++j) {
      double* target = c.column(j);
      for (int i = 0; i < rows; ++i)
        target[i] = (keeps_c ? target[i] : 0) + tile[j][i];
    }
  };
  if (c.rows == tile_rows)
    store(tile_rows);
  else
    store(c.rows);
}

void subtract_by_tiles(const DenseBlock& a, const DenseBlock& b, bool keeps_c, const DenseBlock& c) {
  // They only grow, and stay until the thread ends. No value passes from call to call.
  thread_local LargeArray<double> packed_a;
  thread_local LargeArray<double> packed_b;
  for (int k = 0; k < a.columns; k += block_depth) {
    const int depth = std::min(block_depth, a.columns - k);
    pack_strips<tile_columns>({b.column(k), b.rows, depth, b.stride}, packed_b);
    for (int top = 0; top < a.rows; top += block_rows) {
      const int rows = std::min(block_rows, a.rows - top);
      pack_strips<tile_rows>({a.column(k) + top, rows, depth, a.stride}, packed_a);
      for (int j = 0; j < b.rows; j += tile_columns)
        for (int i = 0; i < rows; i += tile_rows)
          subtract_tile(
              &packed_a[std::size_t{1} * i * depth], &packed_b[std::size_t{1} * j * depth], depth, keeps_c || k > 0,
              {c.column(j) + top + i, std::min(tile_rows, rows - i), std::min(tile_columns, b.rows - j), c.stride});
    }
  }
}

} // namespace

void subtract_product(const DenseBlock& a, const DenseBlock& b, bool keeps_c, const DenseBlock& c) {
  EMAPR_ASSERT(a.columns > 0 && a.columns == b.columns && a.rows == c.rows && b.rows == c.columns);
  if (simd_width == 8)
    return subtract_by_tiles(a, b, keeps_c, c);
  const double minus_one = -1;
  const double keep = keeps_c ? 1 : 0;
  dgemm_("N", "T", &a.rows, &b.rows, &a.columns, &minus_one, a.values, &a.stride, b.values, &b.stride, &keep, c.values,
         &c.stride);
}

} // namespace emapr
