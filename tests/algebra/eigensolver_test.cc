#include <emapr/algebra/eigenvalue_exclusion.h>
#include <emapr/algebra/linear_system.h>
#include <emapr/algebra/vector_sets.h>
#include <emapr/base/mpi.h>

#include <gtest/gtest.h>

namespace emapr {
namespace {

/// Pairs of eigenvalues that fill the circle of radius 0.9, and on rank 0 one more. Each block feeds the next.
LinearMap turning_blocks(Complex outlier) {
  return [outlier](const Vector& x, Vector& y) {
    y.resize(x.size());
    for (std::size_t i = 0; i < x.size(); i += 2) {
      const Complex value =
          i == 0 && mpi::rank(MPI_COMM_WORLD) == 0 ? outlier : std::polar(0.9, 0.7 * static_cast<double>(i));
      const Complex image = value * Complex(x[i], x[i + 1]) + (i > 0 ? 0.02 * x[i - 2] : 0);
      y[i] = image.real();
      y[i + 1] = image.imag();
    }
  };
}

Vector white_noise() {
  Vector noise(600);
  for (std::size_t i = 0; i < noise.size(); ++i)
    noise[i] = 0x1p52 * rounding_error(static_cast<std::int64_t>(i) + std::int64_t{1000} * mpi::rank(MPI_COMM_WORLD));
  return noise;
}

EmptyRegion outside_unit_circle() {
  EmptyRegion region{{}, [](Complex z) { return std::abs(z) > 1; }};
  for (int i = 0; i <= 200; ++i)
    region.edge.push_back(std::polar(1.0, M_PI * i / 200));
  return region;
}

TEST(KrylovSchur, FindsThePairOfTheLeastRank) {
  const Complex outlier = std::polar(0.97, 2.0);
  const LinearMap map = turning_blocks(outlier);
  const std::vector<Vector> vectors =
      krylov_schur(map, white_noise(), {1, [](Complex z) { return -std::abs(z); }, 1e-10, 2000}, MPI_COMM_WORLD);
  ASSERT_EQ(vectors.size(), 2);
  // (A − λ)(A − λ̄) x = 0
  Vector once;
  Vector twice;
  map(vectors[0], once);
  map(once, twice);
  add_scaled(twice, -2 * outlier.real(), once);
  add_scaled(twice, std::norm(outlier), vectors[0]);
  EXPECT_LT(euclidean_norm(twice, MPI_COMM_WORLD), 1e-8 * euclidean_norm(vectors[0], MPI_COMM_WORLD));
}

// A start that is an eigenvector makes the basis break down, and the method goes on from a random vector.
TEST(KrylovSchur, DoesNotDependOnEarlierSearches) {
  Vector start(600);
  start[0] = 1;
  const auto multiplied_vectors = [&] {
    std::vector<Vector> seen;
    const LinearMap map = [&](const Vector& x, Vector& y) {
      y = seen.emplace_back(x);
      for (std::size_t i = 0; i < y.size(); ++i)
        y[i] *= 1 + static_cast<double>(i);
    };
    krylov_schur(map, start, {1, [](Complex z) { return -std::abs(z); }, 1e-6, 200}, MPI_COMM_WORLD);
    return seen;
  };
  const std::vector<Vector> first = multiplied_vectors();
  EXPECT_GT(first.size(), 1);
  EXPECT_TRUE(multiplied_vectors() == first);
}

TEST(KrylovSchur, PassesOnWhatTheMapThrows) {
  const LinearMap map = [](const Vector& /*x*/, Vector& /*y*/) { throw std::out_of_range("in the map"); };
  const EigenRequest request{1, [](Complex z) { return -std::abs(z); }, 1e-6, 200};
  EXPECT_THROW(krylov_schur(map, white_noise(), request, MPI_COMM_WORLD), std::out_of_range);
}

TEST(Exclusion, ClearsAnEmptyRegion) {
  EXPECT_TRUE(exclude_eigenvalues(turning_blocks(0.5), white_noise(), outside_unit_circle(), 1000, MPI_COMM_WORLD)
                  .doubtful.empty());
}

TEST(Exclusion, StaysInDoubtIfItMustStopEarly) {
  const Exclusion result =
      exclude_eigenvalues(turning_blocks(0.5), white_noise(), outside_unit_circle(), 1, MPI_COMM_WORLD);
  EXPECT_FALSE(result.doubtful.empty());
  EXPECT_FALSE(result.has_suspect);
}

TEST(Exclusion, NeverClearsARegionWithAnEigenvalue) {
  for (const double radius : {1.002, 1.05, 3.0, 1e3})
    for (const double angle : {0.0, 1.234, 3.0})
      EXPECT_TRUE(exclude_eigenvalues(turning_blocks(std::polar(radius, angle)), white_noise(), outside_unit_circle(),
                                      1000, MPI_COMM_WORLD)
                      .has_suspect)
          << radius << ' ' << angle;
}

} // namespace
} // namespace emapr
