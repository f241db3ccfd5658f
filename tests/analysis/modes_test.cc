#include "support/steady_cases.h"

#include <emapr/space/point_sampler.h>

#include <gtest/gtest.h>

namespace emapr {
namespace {

constexpr double pi = M_PI;

void expect_eigenvalues(SolvedCase& solved, const std::vector<Complex>& expected, double tolerance) {
  ASSERT_EQ(solved.modes().size(), expected.size());
  EXPECT_TRUE(solved.findings().spectrum.is_complete);
  for (std::size_t m = 0; m < expected.size(); ++m) {
    const Mode& mode = solved.modes()[m];
    EXPECT_LT(std::abs(mode.eigenvalue - expected[m]), tolerance * std::abs(expected[m]) + 1e-7)
        << m << mode.eigenvalue;
    EXPECT_LT(mode.residual, 1e-6);
  }
}

/// In a box with slip walls, a mode with the wave numbers k decays at the rate ν|k|².
Keys slip_cube() {
  return box("1, 1, 1", "2, 2, 2", 4) + physics({"kinematic viscosity=1"}) + side("default", "slip");
}

/// The uniform flow carries each wave of the periodic square, so λ = −ν|k|² ± i U·k.
Keys carried_waves() {
  return box("1, 1", "3, 3", 5) + physics({"kinematic viscosity=0.01"}) + Keys{"initial conditions/velocity=1; 0.25"} +
         side("left", "periodic", {"partner=right"}) + side("bottom", "periodic", {"partner=top"});
}

Keys lid_driven(double reynolds) {
  return box("1, 1", "4, 4", 3) + physics({"kinematic viscosity=1/" + std::to_string(reynolds)}) +
         side("top", "velocity", {"velocity=16*x^2*(1 - x)^2; 0"}) + side("default", "no slip");
}

/// Its inertia, and the compliance at its outlet, make it ring.
Keys ringing_channel() {
  return box("2, 1", "2, 2", 2) + physics({"kinematic viscosity=1"}) + side("left", "pressure", {"pressure=0"}) +
         side("right", "pressure", {"pressure=0", "resistance=0.2", "compliance=0.5", "distal resistance=10"}) +
         side("default", "slip");
}

TEST(Modes, HaveEachCopyOfATripleOne) {
  for (const std::string method : {"direct", "multigrid"}) {
    SolvedCase solved(slip_cube() + Keys{"stability/modes=5", "solver/preconditioner=" + method});
    expect_eigenvalues(solved, {-2 * pi * pi, -2 * pi * pi, -2 * pi * pi, -3 * pi * pi, -3 * pi * pi}, 1e-2);
  }
}

TEST(Modes, CountAPairOnceAndIncludeFreeMotions) {
  SolvedCase solved(carried_waves() + Keys{"stability/modes=4"});
  ASSERT_EQ(solved.modes().size(), 4);
  const double decay = -0.04 * pi * pi;
  const bool is_slow_first = solved.modes()[2].eigenvalue.imag() < pi;
  expect_eigenvalues(solved, {0, 0, {decay, is_slow_first ? pi / 2 : 2 * pi}, {decay, is_slow_first ? 2 * pi : pi / 2}},
                     1e-3);
}

TEST(Modes, NearAPointAreTheNearest) {
  SolvedCase solved(carried_waves() + Keys{"stability/modes=1", "stability/near=-0.7, 7.5"});
  expect_eigenvalues(solved, {{-0.08 * pi * pi, 2.5 * pi}}, 1e-3);
}

TEST(Modes, AreNotSoughtWhereRoundingWouldInventThem) {
  EXPECT_THROW(SolvedCase(lid_driven(200) + Keys{"stability/modes=1", "stability/near=0, 1e15"}), RunError);
}

TEST(Modes, AreTheSameInAnyUnits) {
  SolvedCase plain(lid_driven(200) + Keys{"stability/modes=3"});
  SolvedCase small(lid_driven(200) + Keys{"stability/modes=3", "mesh/scale=1e-4"} +
                   physics({"kinematic viscosity=1e-6"}) +
                   side("top", "velocity", {"velocity=2*16*(1e4*x)^2*(1 - 1e4*x)^2; 0"}));
  std::vector<Complex> expected;
  for (const Mode& mode : plain.modes())
    expected.push_back(2e4 * mode.eigenvalue);
  expect_eigenvalues(small, expected, 1e-6);
}

/// All eigenvalues of a small problem on one rank, by falling growth rate.
std::vector<Complex> dense_spectrum(SolvedCase& solved) {
  SteadyEquations equations(solved.problem(), solved.point());
  ShiftedInverse inverse(equations, Action::derivative);
  inverse.set_pole(3);
  const auto n = static_cast<int>(inverse.noise(0).size());
  Table matrix(n, n);
  for (int j = 0; j < n; ++j) {
    Vector unit(n);
    unit[j] = 1;
    const Vector image = inverse.pack(inverse.apply(unit, 1e-12));
    for (int i = 0; i < n; ++i)
      matrix(i, j) = image[i];
  }
  std::vector<Complex> rates;
  for (const DenseEigenpair& pair : dense_eigenpairs(matrix))
    if (std::abs(pair.value) > 1e-5)
      rates.push_back(3.0 - 1.0 / pair.value);
  std::sort(rates.begin(), rates.end(), [](Complex a, Complex b) { return a.real() > b.real(); });
  return rates;
}

// Coarse meshes at high Reynolds numbers have barely damped modes of any frequency.
TEST(Modes, AreTheFirstOfTheWholeSpectrum) {
  if (mpi::size(MPI_COMM_WORLD) > 1)
    GTEST_SKIP();
  const Keys shear_layer = box("4, 1", "6, 4", 3) + physics({"kinematic viscosity=0.003"}) +
                           side("left", "velocity", {"velocity=1 + 0.7*tanh(10*y - 5); 0"}) + side("right", "outflow") +
                           side("default", "slip");
  const Keys heated_side =
      box("1, 1", "4, 4", 3) +
      physics({"kinematic viscosity=0.002", "thermal diffusivity=0.003", "thermal expansion=1", "gravity=0, -1"}) +
      side("left", "no slip", {"temperature=1"}) + side("right", "no slip", {"temperature=0"}) +
      side("default", "no slip");
  for (const Keys& keys : {lid_driven(1500), shear_layer, heated_side})
    for (const int count : {1, 7}) {
      SolvedCase solved(keys + Keys{"stability/modes=" + std::to_string(count)});
      std::vector<Complex> expected = dense_spectrum(solved);
      expected.resize(count);
      expect_eigenvalues(solved, expected, 1e-5);
    }
}

TEST(Modes, CoverBuoyancy) {
  SolvedCase solved(heated_layer(1000) + Keys{"stability/modes=1"});
  // (λ + k²)(λ + Pr k²) = Ra Pr/3, with k² = 3π²/2.
  const double k2 = 1.5 * pi * pi;
  expect_eigenvalues(solved, {-1.5 * k2 + std::sqrt(k2 * k2 / 4 + 2000.0 / 3)}, 1e-4);
}

TEST(Modes, CoverRotation) {
  // A uniform flow in the plane turns at twice the frame's rate.
  SolvedCase solved(box("1, 1, 1", "3, 3, 1", 2) + physics({"kinematic viscosity=0.1", "rotation=0, 0, 5"}) +
                    side("left", "periodic", {"partner=right"}) + side("bottom", "periodic", {"partner=top"}) +
                    side("default", "slip") + Keys{"stability/modes=1"});
  expect_eigenvalues(solved, {{0, 10}}, 1e-6);
}

TEST(Modes, CoverCircuits) {
  SolvedCase solved(ringing_channel() + Keys{"stability/modes=1"});
  // 2 Q′ = −R Q − p_c and C p_c′ = Q − p_c/R_d
  expect_eigenvalues(solved, {{-0.15, std::sqrt(1.02 - 0.15 * 0.15)}}, 1e-6);
}

TEST(Modes, LeaveAHeldMeanAlone) {
  SolvedCase solved(box("0.5, 1", "3, 4", 4) + physics({"kinematic viscosity=1", "mean velocity=0, 0"}) +
                    side("left", "periodic", {"partner=right"}) + side("default", "no slip") +
                    Keys{"stability/modes=2"});
  // Without the force, cos(πy) would lead. The second has tan(k/2) = k/2.
  expect_eigenvalues(solved, {-4 * pi * pi, -std::pow(2 * 4.4934094579, 2)}, 1e-3);
}

TEST(Modes, HaveAdjointsThatAreTheirDuals) {
  for (const Keys& keys :
       {lid_driven(400), slip_cube(), heated_layer(1000) + Keys{"solver/preconditioner=multigrid"}}) {
    SolvedCase solved(keys + Keys{"stability/modes=3", "stability/adjoint=true"});
    SteadyEquations equations(solved.problem(), solved.point());
    for (const Mode& adjoint : solved.modes())
      for (const Mode& mode : solved.modes()) {
        ASSERT_FALSE(adjoint.adjoint[0].empty());
        const auto product = [&](int a, int b) {
          return equations.dot(equations.layout().join(adjoint.adjoint[a]),
                               equations.times_mass(equations.layout().join(mode.fields[b])));
        };
        EXPECT_NEAR(product(0, 0) + product(1, 1), &adjoint == &mode ? 1 : 0, 1e-4);
        EXPECT_NEAR(product(0, 1) - product(1, 0), 0, 1e-4);
      }
  }
}

// With a real mode the energy is a pure exponential.
TEST(Modes, GrowAsTimeSteppingHasIt) {
  SolvedCase steady(heated_layer(1000) + Keys{"stability/modes=1", "checkpoint/at end=true"});
  const auto energy_at = [&](const std::string& end, const std::string& order) {
    return SolvedCase(heated_layer(1000) + Keys{"time/scheme=bdf3", "time/step=0.002", "time/end=" + end,
                                                "discretization/order=" + order,
                                                "initial conditions/checkpoint=" + steady.folder.path.string(),
                                                "initial conditions/mode=1", "initial conditions/mode amplitude=1e-3"})
        .column("kinetic_energy");
  };
  const double rate = steady.modes()[0].eigenvalue.real();
  const double early = energy_at("0.05", "4");
  EXPECT_NEAR(std::log(energy_at("0.15", "4") / early) / 0.2, rate, 1e-4 * rate);
  // The roll has its largest speed along the walls, and 1/√2 of that across them.
  EXPECT_NEAR(early, 1e-6 * std::exp(0.1 * rate) * std::sqrt(2) * 1.5 / 8, 1e-2 * early);
  EXPECT_NEAR(energy_at("0.05", "5"), early, 1e-3 * early);
}

TEST(Modes, OscillateAsTimeSteppingHasIt) {
  const Keys keys = lid_driven(400) + Keys{"discretization/stabilization=1", "output/probes=0.3, 0.6"};
  SolvedCase steady(keys + Keys{"stability/modes=3", "checkpoint/at end=true"});
  const auto mode = std::find_if(steady.modes().begin(), steady.modes().end(),
                                 [](const Mode& one) { return one.eigenvalue.imag() > 0; });
  ASSERT_NE(mode, steady.modes().end());
  const auto deviation_at = [&](double end) {
    return SolvedCase(keys + Keys{"time/scheme=bdf3", "time/step=0.04", "time/end=" + std::to_string(end),
                                  "solver/tolerance=1e-11",
                                  "initial conditions/checkpoint=" + steady.folder.path.string(),
                                  "initial conditions/mode=" + std::to_string(mode - steady.modes().begin() + 1),
                                  "initial conditions/mode amplitude=1e-5"})
               .column("probe_1_u") -
           steady.column("probe_1_u");
  };
  // Three equally spaced values of Re(c e^{λt}) obey this recurrence.
  const Complex turn = std::exp(mode->eigenvalue);
  const Vector values{deviation_at(1), deviation_at(2), deviation_at(3)};
  EXPECT_NEAR(values[2], 2 * turn.real() * values[1] - std::norm(turn) * values[0],
              1e-3 * std::hypot(values[0], values[1]));
}

TEST(Modes, HaveThePressureThatBalancesThem) {
  SolvedCase solved(ringing_channel() + Keys{"stability/modes=1"});
  const Mode& mode = solved.modes()[0];
  const PointSampler sampler(solved.problem().space, {Point(1.5, 0.3)});
  const Complex u(sampler.velocity(mode.fields[0][0])[0], sampler.velocity(mode.fields[1][0])[0]);
  const Complex p(sampler.pressure(mode.pressure[0])[0], sampler.pressure(mode.pressure[1])[0]);
  EXPECT_NEAR(std::abs(u), 1, 1e-6);
  EXPECT_LT(std::abs(p + 1.5 * mode.eigenvalue * u), 1e-5);
}

} // namespace
} // namespace emapr
