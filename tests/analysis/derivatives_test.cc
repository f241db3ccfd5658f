#include "support/steady_cases.h"

#include <emapr/analysis/goal.h>
#include <emapr/base/text.h>

#include <gtest/gtest.h>

namespace emapr {
namespace {

const std::string scripts = EMAPR_SOURCE_DIR "/tests/analysis/";

/// Heated, with a dye, a viscosity's law, a wall's law, a circuit and all kinds of columns.
Keys channel(int dim) {
  const std::string z = dim == 3 ? "; 0" : "";
  return box(dim == 2 ? "2, 1" : "2, 1, 1", dim == 2 ? "4, 3" : "2, 2, 2", dim == 2 ? 3 : 2) +
         Keys{"constants=U = 1, nu = 0.1, h = 0.3, bend = 0.1, R = 2, rho = 3, beta = 0.5",
              std::string("mesh/mapping=x; y + bend*x*x*(1 + y)/4") + (dim == 3 ? "; z" : ""),
              "discretization/stabilization=0.5",
              "scalars/dye/diffusivity=0.1",
              "scalars/dye/source=temperature - dye^2",
              "scalars/dye/transport=plain",
              "scalars/dye/exact solution=x",
              "exact solution/velocity=y; 0" + z,
              "exact solution/pressure=x",
              "output/forces=bottom, top, right",
              "output/surfaces=right",
              dim == 2 ? "output/probes=0.7, 0.4; 1, 0.5" : "output/probes=0.7, 0.4, 0.3"} +
         physics({"kinematic viscosity=nu*(1 + 0.3*temperature + 1/(1 + shear_rate^2))", "density=rho",
                  "thermal diffusivity=0.1", "thermal expansion=beta",
                  dim == 2 ? "gravity=0, -1" : "gravity=0, -1, 0"}) +
         side("left", "velocity", {"flow rate=U", "temperature=0", "dye=y"}) +
         side("right", "outflow", {"resistance=R"}) + side("bottom", "no slip", {"temperature=x*(3 - x)"}) +
         side("top", "slip", {"heat flux=h*temperature^2 - 0.1"}) + (dim == 3 ? side("default", "no slip") : Keys());
}

/// Closed and curved, around a solid core.
Keys drum(const std::string& formulation) {
  return Keys{"mesh/file=" + scripts + "drum.geo", "discretization/formulation=" + formulation,
              "regions/core/type=solid",           "regions/core/thermal diffusivity=1",
              "regions/core/heat source=2 + x",    "exact solution/pressure=x*y",
              "output/forces=core, wall",          "output/probes=0.7, 0.1"} +
         physics({"kinematic viscosity=0.1", "thermal diffusivity=0.1", "thermal expansion=1", "gravity=0, -1"}) +
         side("wall", "velocity", {"velocity=-y; x", "temperature=y"});
}

Keys driven_channel() {
  return box("2, 1", "4, 3", 3) + Keys{"constants=U = 1, nu = 0.05", "mesh/mapping=x; y*(1 + 0.2*sin(pi*x))"} +
         physics({"kinematic viscosity=nu", "mean velocity=U, 0"}) + side("left", "periodic", {"partner=right"}) +
         side("default", "no slip");
}

/// Each column's gradient gives its change along a direction that no boundary value shares.
void expect_gradients(const Keys& keys, int least_columns) {
  SolvedCase solved(keys);
  Problem& problem = solved.problem();
  const SteadyPoint point = solved.point();
  Vector direction;
  {
    SteadyEquations equations(problem, point);
    ShiftedInverse inverse(equations, Action::derivative);
    inverse.set_pole(1);
    direction = inverse.apply(inverse.noise(1), 1e-8);
    direction.resize(equations.layout().size());
    scale(direction, 1e-6 * std::sqrt(equations.dot(equations.unknowns(), equations.unknowns()) /
                                      equations.dot(direction, direction)));
  }
  const auto row_at = [&](double factor) {
    const SystemLayout layout(problem.equations, FieldSet::first(problem.equations.n_fields()));
    Vector x = layout.join(point.fields);
    add_scaled(x, factor, direction);
    const SteadyEquations moved(problem, {layout.split(x), point.driving_force});
    return solved.simulation.results().statistics().row(moved.state(PressureNeed::everywhere));
  };
  const Row above = row_at(1);
  const Row below = row_at(-1);
  const SteadyEquations equations(problem, point);
  Case settings = solved.simulation.settings();
  GoalFunctional goal(settings, problem);
  int n_changing = 0;
  for (std::size_t c = 0; c < above.size(); ++c) {
    settings.accuracy.goal = above[c].column;
    if (std::set<std::string>{"step", "time", "cfl", "iterations", "divergence_norm"}.count(above[c].column) > 0)
      continue;
    const double change = (above[c].value.value() - below[c].value.value()) / 2;
    EXPECT_NEAR(equations.dot(goal.gradient(equations), direction), change,
                1e-5 * std::abs(change) + 1e-13 * (1 + std::abs(above[c].value.value())))
        << above[c].column;
    n_changing += std::abs(change) > 1e-10 ? 1 : 0;
  }
  EXPECT_GE(n_changing, least_columns);
}

TEST(GoalGradient, HoldsForEveryColumnOfAChannel) {
  expect_gradients(channel(2), 45);
  expect_gradients(channel(3), 50);
}

TEST(GoalGradient, HoldsForEveryColumnOfADrum) {
  expect_gradients(drum("emapr"), 20);
  expect_gradients(drum("emac"), 20);
}

void expect_derivatives(const Keys& keys, const std::string& goal, const std::string& constants) {
  const Keys all = keys + Keys{"accuracy/goal=" + goal, "solver/tolerance=1e-11", "solver/nonlinear tolerance=1e-11"};
  SolvedCase solved(all + Keys{"accuracy/derivatives=" + constants});
  ASSERT_FALSE(solved.findings().derivatives.empty());
  for (const auto& [name, derivative] : solved.findings().derivatives) {
    const double here = solved.simulation.settings().constants.at(name);
    const auto goal_at = [&, &name = name](double value) {
      return SolvedCase(all + Keys{"constants=" + name + " = " + exact_text(value)}).findings().goal.value();
    };
    const double expected = (goal_at(1.0003 * here) - goal_at(0.9997 * here)) / (6e-4 * here);
    EXPECT_NEAR(derivative, expected, 2e-5 * std::abs(expected)) << name;
  }
}

TEST(Derivatives, AreThoseOfTheSolvedGoal) {
  expect_derivatives(channel(2), "force_bottom_x/U^2 + heat_flux_bottom*bulk_dye_right + probe_1_p/10",
                     "U, nu, h, bend, R, rho, beta");
}

TEST(Derivatives, HoldWithMultigridIn3D) {
  expect_derivatives(channel(3) + Keys{"solver/preconditioner=multigrid"}, "force_bottom_x + dye_total", "U");
}

TEST(Derivatives, HoldForTheForceOfAMeanVelocity) {
  expect_derivatives(driven_channel(), "driving_force_x", "U, nu");
}

TEST(Derivatives, AreOneSidedAtTheEndOfARange) {
  const Keys keys = channel(2) + Keys{"constants=R = 0", "accuracy/goal=probe_1_p", "accuracy/derivatives=R"};
  // All of the inflow passes the resistance.
  EXPECT_NEAR(SolvedCase(keys).findings().derivatives.at(0).second, 1, 1e-5);
}

TEST(Derivatives, HoldForAConstantThatIsNearlyZero) {
  const auto slope_at = [](const std::string& value) {
    return SolvedCase(driven_channel() + Keys{"constants=extra = " + value,
                                              "physical properties/kinematic viscosity=0.05 + extra",
                                              "accuracy/goal=driving_force_x", "accuracy/derivatives=extra"})
        .findings()
        .derivatives.at(0)
        .second;
  };
  const double expected = slope_at("0");
  ASSERT_GT(expected, 1);
  for (const char* value : {"1e-9", "0.1 + 0.2 - 0.3"})
    EXPECT_NEAR(slope_at(value), expected, 1e-5 * expected) << value;
}

TEST(Derivatives, WarnOfAKink) {
  SolvedCase solved(driven_channel() + Keys{"physical properties/kinematic viscosity=max(nu, 0.05)",
                                            "accuracy/goal=driving_force_x", "accuracy/derivatives=nu"});
  EXPECT_TRUE(mpi::any(solved.log.warnings().size() == 1 &&
                           solved.log.warnings()[0].find("not smooth in 'nu'") != std::string::npos,
                       MPI_COMM_WORLD));
}

TEST(Goal, RefusesWhatIsNoNumberOfTheFlow) {
  for (const char* goal : {"force_bottom_x", "kinetic_energy*x", "2*"})
    EXPECT_THROW(SolvedCase(driven_channel() + Keys{std::string("accuracy/goal=") + goal}), InputError) << goal;
}

} // namespace
} // namespace emapr
