#include "support/full_problem.h"

namespace emapr {

class TransposedSolves : public ForEachElement {};
INSTANTIATE_TEST_SUITE_P(, TransposedSolves,
                         testing::Values(ElementSizes(2, 1), ElementSizes(2, 3), ElementSizes(3, 2)),
                         testing::PrintToStringParamName());

// The right-hand side is Kᵀ x from the operator that is not transposed. Convection rules in all three fields.
TEST_P(TransposedSolves, TakeAsManyIterationsAsTheOthers) {
  using Type = BoundaryType;
  FullProblem full(warped_box(dim, dim == 2 ? 6 : 3, 3, MPI_COMM_WORLD, order > 1),
                   method_of(GetParam(), Formulation::emapr),
                   {Type::pressure, Type::outflow, Type::slip, Type::no_slip, Type::slip, Type::no_slip});
  Equations& equations = full.problem.equations;
  const FieldVectors flow = full.random_fields(1);
  for (const FieldId field : FieldSet::first(3))
    equations.linearize(field, pointers_to(flow), Tangent::newton);
  const FieldWeights weights(3, {30, 0.03, 1, 1});
  WholeSystem forward(equations, full.settings.discretization);
  forward.matrix.update(weights, weights);
  const SystemLayout& layout = forward.matrix.layout();
  Vector expected(layout.size());
  for (const FieldId field : layout.fields())
    layout.set(
        field,
        random_values(equations.field(field).layout, field, field == velocity_field ? equations.space().n_cells() : 0),
        expected);
  layout.constraints().project(expected);

  const auto solve = [&](PreconditionerKind kind, Action action) {
    const SystemSetup setup{equations, forward.incompressibility, full.settings.discretization, false, true, action};
    BlockOperator system(setup, layout.fields());
    system.update(weights, weights);
    MethodChoice choice(equations.space(), kind, {setup.discretization, FlowMethod::factor, true}, {}, nullptr);
    Timings timings;
    AutoPreconditioner preconditioner(system, choice, timings);
    KrylovSolver solver(system, preconditioner, {1e-11, 1e-8});
    solver.renew_preconditioner();
    Vector residual;
    if (action == Action::transposed)
      forward.matrix.multiply_transposed(expected, residual);
    else
      forward.matrix.multiply(expected, residual);
    Vector x(expected.size());
    const int iterations = solver.solve({true}, residual, x).iterations;
    add_scaled(x, -1, expected);
    EXPECT_LT(system.norms_of_change(x).relative_to(system.norms_of_change(expected)), 1e-8);
    EXPECT_EQ(choice.kind(), kind);
    return iterations;
  };
  for (const PreconditionerKind kind : {PreconditionerKind::direct, PreconditionerKind::multigrid})
    EXPECT_LE(solve(kind, Action::transposed), 1.3 * solve(kind, Action::derivative)) << to_string(kind);
}

} // namespace emapr
