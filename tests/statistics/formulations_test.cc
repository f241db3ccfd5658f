#include "statistics/run.h"

namespace emapr {
namespace {

constexpr std::array all_formulations{Formulation::emapr,
                                      Formulation::convective,
                                      Formulation::skew,
                                      Formulation::emac,
                                      Formulation::reconstructed_convective,
                                      Formulation::reconstructed_rotational};

} // namespace

class Formulations : public ForEachElement {
protected:
  Formulations() {
    if (GetParam().is_split)
      settings.discretization.element = order == 1 ? ElementKind::guzman_neilan : ElementKind::scott_vogelius;
  }

  Columns run(Formulation formulation, BoundaryType type, MPI_Comm comm = MPI_COMM_WORLD) {
    settings.discretization.formulation = formulation;
    return run_case(settings, tilted_box(dim, dim == 2 ? 4 : 2, 13, comm), type,
                    type == BoundaryType::velocity ? settings.exact.velocity : Field());
  }

  Case settings = swirl_case(dim, order);
};
FOR_EACH_ELEMENT(Formulations);
INSTANTIATE_TEST_SUITE_P(Split, Formulations, testing::Values(ElementSizes(2, 1, true), ElementSizes(2, 2, true)),
                         testing::PrintToStringParamName());

// u is linear and (u·∇)u = 7 (x, y). Without pressure robustness, p and |u|² must lie in the pressure space.
TEST_P(Formulations, HoldALinearFlowAndItsTruePressure) {
  settings.initial.velocity = vector_field(dim, {"x + 2*y", "3*x - y", "0"});
  settings.exact = {settings.initial.velocity, make_field({"-3.5*(x^2 + y^2)"})};
  settings.physics.viscosity = 0.1;
  settings.time.end = 2 * settings.time.step;
  for (const Formulation formulation : all_formulations) {
    Columns c = run(formulation, BoundaryType::velocity);
    if (order >= 3 || GetParam().is_split || settings.discretization.reconstructs()) {
      EXPECT_LT(c["error_velocity_h1"].back(), 1e-8) << to_string(formulation);
      EXPECT_LT(c["error_projected_pressure_l2"].back(), 1e-9) << to_string(formulation);
    } else {
      EXPECT_GT(c["error_velocity_h1"].back(), 1e-4) << to_string(formulation);
    }
  }
}

TEST_P(Formulations, KeepTheEnergyWhereTheyShould) {
  settings.time.convection = Linearization::newton;
  const auto drift = [&](Formulation formulation) {
    Columns c = run(formulation, BoundaryType::slip);
    return std::abs(c["discrete_energy"].back() / c["discrete_energy"].front() - 1);
  };
  EXPECT_LT(drift(Formulation::skew), 1e-11);
  EXPECT_LT(drift(Formulation::emac), 1e-11);
  // The convective form keeps it only if the velocity is exactly divergence-free.
  EXPECT_EQ(drift(Formulation::convective) < 1e-11, GetParam().is_split);

  // These keep it for any a.
  settings.time.convection = Linearization::extrapolated;
  EXPECT_LT(drift(Formulation::skew), 1e-11);
  if (order == 1) {
    EXPECT_LT(drift(Formulation::reconstructed_rotational), 1e-11);
  }
}

TEST_P(Formulations, ReachOneSolutionByAnyRoute) {
  settings.physics.viscosity = 0.05;
  settings.time = {TimeScheme::bdf1, Linearization::newton, 0.02, 0.02};
  for (const Formulation formulation : all_formulations) {
    settings.time.convection = Linearization::newton;
    settings.solver.preconditioner = PreconditionerKind::direct;
    const double by_newton = run(formulation, BoundaryType::no_slip, MPI_COMM_SELF)["enstrophy"].back();
    settings.time.convection = Linearization::picard;
    settings.solver.preconditioner = PreconditionerKind::multigrid;
    EXPECT_NEAR(run(formulation, BoundaryType::no_slip)["enstrophy"].back() / by_newton, 1, 1e-9)
        << to_string(formulation);
  }
}

} // namespace emapr
