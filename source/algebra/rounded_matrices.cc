#include <emapr/algebra/rounded_matrices.h>

#include <algorithm>
#include <array>
#include <cmath>

#ifdef __AVX2__
#include <immintrin.h>
#endif

namespace emapr {
namespace {

constexpr std::ptrdiff_t floats_in_tile = RoundedMatrices::tile;
using FloatTile = float __attribute__((vector_size(floats_in_tile * sizeof(float))));
using IntTile = int __attribute__((vector_size(floats_in_tile * sizeof(int))));
using ShortTile = std::int16_t __attribute__((vector_size(floats_in_tile * sizeof(std::int16_t))));

// GCC widens a generic vector in halves, which takes twice as long.
inline FloatTile load_tile(const std::int16_t* entries) {
  ShortTile narrow;
  __builtin_memcpy(&narrow, entries, sizeof(narrow));
#if defined(__AVX512F__)
  const auto wide = reinterpret_cast<IntTile>(_mm512_maskz_cvtepi16_epi32(0xFFFF, reinterpret_cast<__m256i>(narrow)));
#elif defined(__AVX2__)
  const auto wide = reinterpret_cast<IntTile>(_mm256_cvtepi16_epi32(reinterpret_cast<__m128i>(narrow)));
#else
  const auto wide = __builtin_convertvector(narrow, IntTile);
#endif
  return __builtin_convertvector(wide, FloatTile);
}

/// On some tiles of rows, whose sums stay in registers.
template <int n_tiles, typename Column>
void add_tiles(const std::int16_t* entries, const float* scales, std::size_t height, int n_columns,
               const Column& column, const float* x, float* y) {
  std::array<FloatTile, n_tiles> sums{};
  for (int k = 0; k < n_columns; ++k) {
    const int j = column(k);
    const float weight = scales[j] * x[k];
    for (int t = 0; t < n_tiles; ++t)
      sums[t] += load_tile(entries + j * height + t * floats_in_tile) * weight;
  }
  for (int t = 0; t < n_tiles; ++t, y += floats_in_tile) {
    FloatTile old;
    __builtin_memcpy(&old, y, sizeof(old));
    old += sums[t];
    __builtin_memcpy(y, &old, sizeof(old));
  }
}

} // namespace

RoundedMatrices::RoundedMatrices(const std::vector<int>& sizes) {
  for (const std::size_t n : sizes) {
    first_entry_.push_back(first_entry_.back() + n * n);
    first_column_.push_back(first_column_.back() + n);
  }
  entries_.resize(first_entry_.back() + tile, 0);
  scales_.resize(first_column_.back(), 0);
}

void RoundedMatrices::set(int matrix, const double* entries, std::size_t stride) {
  const std::size_t n = first_column_[matrix + 1] - first_column_[matrix];
  std::int16_t* rounded = entries_.data() + first_entry_[matrix];
  for (std::size_t j = 0; j < n; ++j, entries += stride, rounded += n) {
    double largest = 1e-25;
#pragma omp simd reduction(max : largest)
    for (std::size_t i = 0; i < n; ++i)
      largest = std::max(largest, std::abs(entries[i]));
    const double factor = 32767 / largest;
    scales_[first_column_[matrix] + j] = static_cast<float>(1 / factor);
    for (std::size_t i = 0; i < n; ++i)
      rounded[i] = static_cast<std::int16_t>(static_cast<int>(factor * entries[i] + 32768.5) - 32768);
  }
}

template <typename Column>
void RoundedMatrices::add_columns(int matrix, int n_columns, const Column& column, const float* x, float* y) const {
  constexpr std::array kernels{add_tiles<1, Column>, add_tiles<2, Column>, add_tiles<3, Column>, add_tiles<4, Column>,
                               add_tiles<5, Column>, add_tiles<6, Column>, add_tiles<7, Column>, add_tiles<8, Column>};
  const std::size_t n = first_column_[matrix + 1] - first_column_[matrix];
  for (std::size_t row = 0; row < n; row += kernels.size() * tile)
    kernels[std::min(kernels.size(), padded(n - row) / tile) - 1](
        &entries_[first_entry_[matrix] + row], &scales_[first_column_[matrix]], n, n_columns, column, x, y + row);
}

void RoundedMatrices::add_product(int matrix, const std::vector<int>& columns, const float* x, float* y) const {
  add_columns(
      matrix, static_cast<int>(columns.size()), [list = columns.data()](int k) { return list[k]; }, x, y);
}

void RoundedMatrices::add_product(int matrix, const float* x, float* y) const {
  add_columns(
      matrix, static_cast<int>(first_column_[matrix + 1] - first_column_[matrix]), [](int k) { return k; }, x, y);
}

} // namespace emapr
