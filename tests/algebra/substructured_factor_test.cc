#include "support/random_flow.h"

#include <emapr/algebra/substructured_factor.h>

namespace emapr {

namespace {

/// The factors are stored in single precision, so it refines.
void expect_inverse(const Space& on, SubstructuredFactor& factor, const SparseRows& part) {
  Vector expected = on.zero_vector();
  for (int i = 0; i < on.n_velocities(); ++i)
    expected[i] = std::sin(1e3 * std::sqrt(on.numbering().global(i)));
  Vector error = expected;
  for (const double bound : {1e-4, 1e-8, 1e-12}) {
    Vector x = on.zero_vector();
    part.multiply(error.data(), x.data());
    factor.solve(x.data());
    add_scaled(error, -1, x);
    EXPECT_LT(block_norms(on, error)[velocity_field], bound);
  }
}

} // namespace

class Factors : public OnRandomMesh {
protected:
  SparseRows block(const Weights& weights) const { return velocity_block(space, walls, method, flow, weights); }

  const Vector flow = random_flow(1);
};
FOR_EACH_ELEMENT(Factors);

// Without mass, a rank's own part may be singular.
TEST_P(Factors, CholeskyInvertsTheVelocityBlock) {
  SubstructuredFactor factor{Interface(space)};
  const SparseRows part = block({0, 1, 0});
  factor.factor(part, Symmetry::positive_definite);
  expect_inverse(space, factor, part);
}

TEST_P(Factors, LuInvertsTheVelocityBlockEachTimeItIsRenewed) {
  SubstructuredFactor factor{Interface(space)};
  factor.factor(block({1, 1, 0}), Symmetry::positive_definite);
  for (const Weights& weights : {Weights{0, 1, 0.1}, Weights{100, 0.01, 1}}) {
    const SparseRows part = block(weights);
    factor.factor(part, Symmetry::general);
    EXPECT_FALSE(factor.pivots());
    expect_inverse(space, factor, part);
  }
}

TEST_P(Factors, AnIndefiniteMatrixIsFactoredWithPivotingOrWithout) {
  SubstructuredFactor factor{Interface(space)};
  const SparseRows indefinite = block({-1e3, 1, 1});
  for (const bool pivots : {false, true}) {
    factor.factor(indefinite, Symmetry::general);
    EXPECT_EQ(factor.pivots(), pivots);
    expect_inverse(space, factor, indefinite);
    factor.use_pivoting();
  }
}

TEST(Factor, AVanishingPivotLeadsToPivoting) {
  const UnknownLayout layout({2, 0, 2, {}, {0, 1}}, 2, MPI_COMM_SELF);
  SubstructuredFactor factor{Interface(layout)};
  factor.factor({2, {0, 2, 4}, {0, 1, 0, 1}, {0, 2, 4, 0}}, Symmetry::general);
  EXPECT_TRUE(factor.pivots());
  Vector x{6, 4};
  factor.solve(x.data());
  EXPECT_EQ(x, (Vector{1, 3}));
}

// On several ranks, its interface is too large for each to factor the whole.
TEST(LargeInterface, IsFactoredByAllRanksTogether) {
  Log quiet(MPI_COMM_WORLD, nullptr);
  const Mesh cube = jittered_box(3, 5, 1, MPI_COMM_WORLD);
  const Space large(cube, {});
  const BoundaryConditions slip(large, {cube.boundaries.size(), {"", BoundaryType::slip, {}, {}}}, quiet);
  const Vector ones(large.zero_vector().size(), 1);
  const Interface interface(large);
  EXPECT_EQ(interface.n_global > 600, mpi::size(MPI_COMM_WORLD) > 1);
  for (const Symmetry symmetry : {Symmetry::positive_definite, Symmetry::general}) {
    const SparseRows part = velocity_block(large, slip, {}, ones, {10, 0.1, symmetry == Symmetry::general ? 1.0 : 0.0});
    SubstructuredFactor factor(interface);
    factor.factor(part, symmetry);
    expect_inverse(large, factor, part);
  }
}

} // namespace emapr
