#include <emapr/algebra/dense_inverse.h>
#include <emapr/algebra/dense_product.h>
#include <emapr/algebra/rounded_matrices.h>
#include <emapr/base/vector.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace emapr {
namespace {

Vector random_numbers(int n, unsigned seed) {
  std::mt19937 generator(seed);
  Vector numbers(n);
  for (double& number : numbers)
    number = std::uniform_real_distribution<double>(-1, 1)(generator);
  return numbers;
}

// The sizes lie on both sides of a tile, of a block of rows and of a block's depth.
TEST(DenseProduct, IsTheSumOfProductsAndTouchesNothingElse) {
  for (const auto [m, n, depth] : {std::array{1, 1, 1}, {24, 8, 5}, {23, 9, 257}, {201, 17, 30}})
    for (const bool keeps_c : {false, true}) {
      Vector a = random_numbers((m + 1) * depth, 1);
      Vector b = random_numbers((n + 2) * depth, 2);
      Vector c = random_numbers((m + 3) * (n + 1), 3);
      Vector expected = c;
      for (int j = 0; j < n; ++j)
        for (int i = 0; i < m; ++i) {
          expected[j * (m + 3) + i] *= keeps_c ? 1 : 0;
          for (int k = 0; k < depth; ++k)
            expected[j * (m + 3) + i] -= a[k * (m + 1) + i] * b[k * (n + 2) + j];
        }
      subtract_product({a.data(), m, depth, m + 1}, {b.data(), n, depth, n + 2}, keeps_c, {c.data(), m, n, m + 3});
      add_scaled(c, -1, expected);
      EXPECT_LT(local_dot(c.data(), c.data(), c.size()), 1e-24) << m;
    }
}

// With a penalty on the sum of the unknowns, the inverse must still be right on the vectors whose sum is zero.
TEST(DenseInverse, KeepsItsDigitsBesideALargePenalty) {
  for (const int n : {2, 8, 13, 81}) {
    const Vector entries = random_numbers(n * n, n);
    DenseSquare inverse(n);
    Vector image(n);
    for (int j = 0; j < n; ++j)
      for (int i = 0; i < n; ++i) {
        const double entry = entries[j * n + i] + (i == j ? n : 0);
        inverse.column(j)[i] = entry + 1e8;
        image[i] += j == 0 ? entry : j == 1 ? -entry : 0;
      }
    ASSERT_TRUE(inverse.invert());
    for (int i = 0; i < n; ++i) {
      double sum = 0;
      for (int j = 0; j < n; ++j)
        sum += inverse.column(j)[i] * image[j];
      EXPECT_NEAR(sum, i == 0 ? 1 : i == 1 ? -1 : 0, 1e-6) << n;
    }
  }
}

TEST(DenseInverse, TellsOfASingularMatrix) {
  EXPECT_FALSE(DenseSquare(3).invert());
}

TEST(RoundedMatrices, KeepFourDigitsOfEachColumn) {
  const std::vector<int> sizes{3, 34, 150};
  RoundedMatrices matrices(sizes);
  for (int m = 0; m < 3; ++m) {
    const int n = sizes[m];
    Vector entries = random_numbers(n * n, m);
    std::vector<float> x(n);
    for (int j = 0; j < n; ++j) {
      x[j] = j % 2 == 0 ? 1e-6F : 1e6F;
      for (int i = 0; i < n; ++i)
        entries[j * n + i] /= x[j];
    }
    matrices.set(m, entries.data(), n);
    std::vector<float> whole(RoundedMatrices::padded(n), 1);
    std::vector<float> part = whole;
    matrices.add_product(m, x.data(), whole.data());
    matrices.add_product(m, {2, 1}, x.data(), part.data());
    for (int i = 0; i < n; ++i) {
      double sum = 1;
      for (int j = 0; j < n; ++j)
        sum += entries[j * n + i] * x[j];
      EXPECT_NEAR(whole[i], sum, 1e-4 * std::sqrt(n));
      EXPECT_NEAR(part[i], 1 + entries[2 * n + i] * x[0] + entries[n + i] * x[1], 4e-5);
    }
  }
}

} // namespace
} // namespace emapr
