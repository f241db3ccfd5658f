#include "support/random_flow.h"

namespace emapr {

class Solvers : public OnRandomMesh {
protected:
  /// Solves for a known random solution, and returns the iterations.
  int expect_solution(PreconditionerKind kind, const Weights& weights) {
    equations.linearize(velocity_field, {flow.data()}, Tangent::picard);
    WholeSystem system(equations, method);
    system.matrix.update({weights}, {weights});
    MethodChoice choice(space, kind, {method, FlowMethod::factor, weights.mass < 1}, {weights}, nullptr);
    AutoPreconditioner preconditioner(system.matrix, choice, timings);
    KrylovSolver solver(system.matrix, preconditioner, {1e-11, 1e-8});
    solver.renew_preconditioner();
    Vector expected = random_free_vector(2);
    system.incompressibility.remove_mean_pressure(space.pressure(expected));
    Vector residual;
    system.matrix.multiply(expected, residual);
    Vector x = space.zero_vector();
    const int iterations = solver.solve({true}, residual, x).iterations;
    EXPECT_LT(distance(x, expected), 1e-8);
    EXPECT_EQ(choice.kind(), kind);
    return iterations;
  }

  Equations equations = flow_equations(space, walls, method);
  const Vector flow = random_flow(1);
};
FOR_EACH_ELEMENT(Solvers);

TEST_P(Solvers, AssembledConvectionIsTheMatrixFreeOne) {
  equations.linearize(velocity_field, {flow.data()}, Tangent::newton);
  std::array<Vector, 2> products;
  for (const bool assembles : {false, true}) {
    WholeSystem system(equations, method, assembles);
    system.matrix.update({{3, 0.1, 0.5}}, {{2, 0.2, 0.5}});
    system.matrix.multiply(random_free_vector(2), products[assembles ? 1 : 0]);
  }
  EXPECT_LT(distance(products[0], products[1]), 1e-13 * block_norms(space, products[0])[velocity_field]);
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

TEST_P(Solvers, MultigridSeesConvection) {
  EXPECT_LE(expect_solution(PreconditionerKind::multigrid, {0.5, 0.01, 1}), 60);
}

// Order 1 with α = 0 leaves the smooth flux-free velocities next to no mass.
TEST(Multigrid, ConvergesWithoutAlphaOnAFineMesh) {
  Log log(MPI_COMM_WORLD, nullptr);
  const Discretization method{Formulation::emapr, ElementKind::bubble, 1, 0};
  const Mesh mesh = jittered_box(2, 48, 1, MPI_COMM_WORLD);
  const Space space(mesh, method);
  const BoundaryConditions walls(space, {mesh.boundaries.size(), {"", BoundaryType::slip, {}, {}}}, log);
  Load load(space, make_field({"sin(3*y)", "x*y"}), Load::Kind::value);
  load.set_time(0);
  Vector u;
  EXPECT_LE(solve_flow(space, walls, method, {PreconditionerKind::multigrid}, {1}, 0, &load, u).iterations, 60);
}

// The rows of cells grow away from the bottom, where they are over 100 times as long as they are high.
TEST(Multigrid, NeedsNoMoreIterationsInABoundaryLayer) {
  Log log(MPI_COMM_WORLD, nullptr);
  for (const int dim : {2, 3})
    for (const double viscosity : {0.0, 1e-4, 1.0}) {
      const auto iterations = [&](double stretch) {
        Mesh mesh = jittered_box(dim, dim == 2 ? 16 : 4, 1, MPI_COMM_WORLD);
        for (Point& x : mesh.vertices)
          x[1] = std::expm1(stretch * x[1]) / std::expm1(stretch);
        const Space space(mesh, {});
        const BoundaryConditions walls(space, {mesh.boundaries.size(), {"", BoundaryType::no_slip, {}, {}}}, log);
        Load load(space, dim == 2 ? make_field({"sin(3*y)", "x*y"}) : make_field({"sin(3*y)", "x*y", "x"}),
                  Load::Kind::value);
        load.set_time(0);
        Vector u;
        return solve_flow(space, walls, {}, {PreconditionerKind::multigrid}, {30}, viscosity, &load, u).iterations;
      };
      EXPECT_LE(iterations(7), 1.5 * iterations(1e-3)) << dim << "D, viscosity " << viscosity;
    }
}

} // namespace emapr
