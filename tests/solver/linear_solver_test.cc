#include "support/random_flow.h"

#include <emapr/solver/direct_factor.h>

namespace emapr {

class Solvers : public OnRandomMesh {
protected:
  /// Solves for a known random solution, and returns the iterations.
  int expect_solution(PreconditionerKind kind, const Weights& weights) {
    Momentum momentum(space, {}, walls);
    momentum.linearize_at(flow, false);
    LinearSolver solver({space, walls.constraints(), momentum}, {kind, false, 1e-11}, timings);
    solver.update(weights);
    Vector expected = random_free_vector(2);
    solver.system().remove_mean_pressure(expected);
    Vector residual;
    solver.system().multiply(expected, residual);
    Vector x = space.zero_vector();
    const int iterations = solver.solve({true}, residual, x).iterations;
    EXPECT_LT(distance(x, expected), 1e-8);
    return iterations;
  }

  SparseRows velocity_block(const Weights& weights) {
    Momentum momentum(space, {}, walls);
    momentum.linearize_at(flow, false);
    return assemble_velocity_block({space, walls.constraints(), momentum}, weights);
  }

  template <typename Factor>
  void expect_inverse(Factor& factor, const SparseRows& part) {
    Vector expected = random_vector(3);
    std::fill_n(space.pressure(expected), space.n_cells(), 0);
    Vector x = space.zero_vector();
    part.multiply_add(expected.data(), x.data());
    factor.solve(x);
    EXPECT_LT(distance(x, expected), 1e-10);
  }

  const Vector flow = random_flow(1);
};
FOR_EACH_ELEMENT(Solvers);

TEST_P(Solvers, AssembledConvectionIsTheMatrixFreeOne) {
  Momentum momentum(space, {}, walls);
  momentum.linearize_at(flow, true);
  std::array<Vector, 2> products;
  for (const bool assembles : {false, true}) {
    BlockSystem system({space, walls.constraints(), momentum}, assembles);
    system.update({3, 0.1, 0.5});
    system.multiply(random_free_vector(2), products[assembles ? 1 : 0]);
  }
  EXPECT_LT(distance(products[0], products[1]), 1e-13 * block_norms(space, products[0]).velocity);
}

// Without mass, a rank's own part may be singular.
TEST_P(Solvers, CholeskyInvertsTheVelocityBlock) {
  SubstructuredFactor factor(space, Symmetry::positive_definite);
  const SparseRows part = velocity_block({0, 1, 0});
  ASSERT_TRUE(factor.factor(part));
  expect_inverse(factor, part);
}

TEST_P(Solvers, LuInvertsTheVelocityBlockEachTimeItIsRenewed) {
  SubstructuredFactor factor(space, Symmetry::general);
  for (const Weights& weights : {Weights{0, 1, 0.1}, Weights{100, 0.01, 1}}) {
    const SparseRows part = velocity_block(weights);
    ASSERT_TRUE(factor.factor(part));
    expect_inverse(factor, part);
  }
}

TEST_P(Solvers, ANegativePivotLeadsToAFactorWithPivoting) {
  const SparseRows indefinite = velocity_block({-1e3, 1, 1});
  EXPECT_FALSE(SubstructuredFactor(space, Symmetry::general).factor(indefinite));

  DirectFactor factor(space, false, [&](bool with_convection) {
    return with_convection ? indefinite : velocity_block({1, 1, 0});
  });
  factor.factor();
  factor.review(1000, true);
  expect_inverse(factor, indefinite);
}

TEST_P(Solvers, DirectIsNearlyExactWithoutConvection) {
  EXPECT_LE(expect_solution(PreconditionerKind::direct, {100, 0.01, 0}), 5);
}

TEST_P(Solvers, DirectTakesConvectionInWhenItRules) {
  EXPECT_LE(expect_solution(PreconditionerKind::direct, {0.1, 1e-4, 1}), 2 * Gmres::cycle_length + 8);
}

TEST_P(Solvers, MultigridConvergesWhetherInertiaOrViscosityRules) {
  EXPECT_LE(expect_solution(PreconditionerKind::multigrid, {300, 0, 1}), 250);
  EXPECT_LE(expect_solution(PreconditionerKind::multigrid, {1, 1, 1}), 120);
  EXPECT_LE(expect_solution(PreconditionerKind::multigrid, {0, 1, 0}), 120);
}

// Order 1 with α = 0 leaves the smooth flux-free velocities next to no mass.
TEST(Multigrid, ConvergesWithoutAlphaOnAFineMesh) {
  Log log(MPI_COMM_WORLD, nullptr);
  Timings timings;
  const Discretization method{Formulation::emapr, ElementKind::bubble, 1, 0};
  const Mesh mesh = jittered_box(2, 48, 1, MPI_COMM_WORLD);
  const Space space(mesh, method);
  const BoundaryConditions walls(space, {mesh.boundaries.size(), {"", BoundaryType::slip, {}, {}}}, log);
  Load load(space, make_field({"sin(3*y)", "x*y"}), Load::Kind::value);
  load.set_time(0);
  FlowSolver solver(space, walls, method, {PreconditionerKind::multigrid}, timings);
  Vector u = space.zero_vector();
  EXPECT_LE(solver.solve({load, 1}, u), 60);
}

} // namespace emapr
