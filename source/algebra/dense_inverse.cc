// At the size of a vertex's star, LAPACK's dgetrf and dgetri take nearly twice as long.
#include <emapr/algebra/dense_inverse.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace emapr {
namespace {

/// The other columns get this many steps at once.
constexpr int steps_at_once = 8;

/// column −= Σ weight_k pivot column_k
template <int n>
void subtract_multiples(const std::array<double, n>& weights, const double* pivots, std::size_t length,
                        double* column) {
  for (std::size_t i = 0; i < length; i += simd_width) {
    Simd sum = load_simd(column + i);
    for (int k = 0; k < n; ++k)
      sum -= weights[k] * load_simd(pivots + k * length + i);
    __builtin_memcpy(column + i, &sum, sizeof(sum));
  }
}

/// Does the steps on their own columns, and keeps each pivot column as it was at its step.
bool eliminate_block(DenseSquare& matrix, int first, int count, double* pivots) {
  const std::size_t length = matrix.stride();
  for (int k = first; k < first + count; ++k, pivots += length) {
    double* column = matrix.column(k);
    if (!std::isnormal(column[k]))
      return false;
    const double inverse = 1 / std::exchange(column[k], 1);
    for (std::size_t i = 0; i < length; ++i)
      pivots[i] = column[i] *= inverse;
    for (int j = first; j < first + count; ++j)
      if (j != k)
        subtract_multiples<1>({std::exchange(matrix.column(j)[k], 0)}, pivots, length, matrix.column(j));
  }
  return true;
}

} // namespace

// The steps are delayed, never merged into a block's inverse, which would lose the digits beside a large penalty.
bool DenseSquare::invert() {
  const std::size_t length = stride();
  LargeArray<double> pivots(steps_at_once * length, 0.0);
  std::vector<std::array<double, steps_at_once>> weights(n_);
  for (int first = 0; first < n_; first += steps_at_once) {
    const int count = std::min(steps_at_once, n_ - first);
    if (!eliminate_block(*this, first, count, pivots.data()))
      return false;
    // What an earlier step leaves in a later pivot's row goes into that step's weight.
    std::array<std::array<double, steps_at_once>, steps_at_once> carried{};
    for (int k = 0; k < count; ++k)
      for (int l = 0; l < k; ++l)
        carried[k][l] = std::exchange(pivots[l * length + first + k], 0);
    const auto is_outside = [&](int j) { return j < first || j >= first + count; };
    for (int j = 0; j < n_; ++j) {
      std::array<double, steps_at_once> own{};
      for (int k = 0; k < steps_at_once; ++k) {
        own[k] = k < count && is_outside(j) ? std::exchange(column(j)[first + k], 0) : 0;
        for (int l = 0; l < k; ++l)
          own[k] -= carried[k][l] * own[l];
      }
      weights[j] = own;
    }
    for (int j = 0; j < n_; ++j)
      if (is_outside(j))
        subtract_multiples<steps_at_once>(std::array(weights[j]), pivots.data(), length, column(j));
  }
  return true;
}

} // namespace emapr
