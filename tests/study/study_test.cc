#include "support/steady_cases.h"

#include <emapr/base/text.h>
#include <emapr/output/saved_table.h>
#include <emapr/study/study.h>

#include <gtest/gtest.h>

#include <fstream>

namespace emapr {
namespace {

class Study : public testing::Test {
protected:
  void run(const Keys& keys, Start start = Start::overwrite) {
    run_study(steady_case(keys, folder_.path), MPI_COMM_WORLD, log_.emplace(MPI_COMM_WORLD, nullptr), start);
    MPI_Barrier(MPI_COMM_WORLD);
  }

  /// Of study.csv, with NaN for an empty value.
  Vector column(const std::string& name) const {
    std::ifstream file(folder_.path / OutputFolder::study);
    std::string line;
    std::getline(file, line);
    const std::vector<std::string> names = csv_fields(line, ',');
    Vector values;
    while (std::getline(file, line)) {
      const std::string field = csv_fields(line, ',').at(std::find(names.begin(), names.end(), name) - names.begin());
      values.push_back(field.empty() ? NAN : std::stod(field));
    }
    return values;
  }

  /// The number after the last of these names in summary.json.
  double summary(const std::vector<std::string>& names) const {
    std::ifstream file(folder_.path / OutputFolder::summary);
    std::string word;
    for (const std::string& name : names)
      while (file >> word && word != '"' + name + "\":")
        continue;
    double value = NAN;
    file >> value;
    return value;
  }

  bool warns(const std::string& phrase) const {
    return mpi::any(join(log_.value().warnings(), "\n").find(phrase) != std::string::npos, MPI_COMM_WORLD);
  }

  ScratchFolder folder_;
  std::optional<Log> log_;
};

Keys varying(const std::string& name, const std::string& values) {
  return {"study/vary=" + name, "study/values=" + values};
}

/// A slab at rest that heats itself.
Keys slab(const std::string& source) {
  return box("1, 0.1", "6, 1", 4) + Keys{"constants=a = 1"} +
         physics({"kinematic viscosity=1", "thermal diffusivity=1", "heat source=" + source}) +
         side("left, right", "no slip", {"temperature=0"}) + side("default", "no slip");
}

/// A dye at rest, with the value 1.
Keys reacting(const std::string& source) {
  return box("1, 1", "2, 2", 2) + physics({"kinematic viscosity=1"}) + side("default", "no slip") +
         Keys{"constants=a = 1", "scalars/dye/diffusivity=1", "scalars/dye/initial value=1",
              "scalars/dye/source=" + source};
}

/// Where θ″ + a exp(θ) = 0 has its last solution.
constexpr double bratu_fold = 3.513830719;

TEST_F(Study, GoesRoundAFoldAndFollowsTheUnstableBranch) {
  run(slab("a*exp(temperature)") + varying("a", "1, 3.5, 4") + Keys{"stability/modes=1"});
  const Vector values = column("a");
  ASSERT_EQ(values.size(), 5);
  EXPECT_EQ(values, (Vector{1, 3.5, values[2], 3.5, 1}));
  EXPECT_NEAR(values[2], bratu_fold, 1e-5);
  EXPECT_EQ(column("fold"), (Vector{0, 0, 1, 0, 0}));
  // The middle has 2 ln cosh(c/4), where c = √(2a) cosh(c/4).
  EXPECT_NEAR(column("temperature_max")[0], 0.1405392, 1e-5);
  EXPECT_NEAR(column("temperature_max")[4], 4.0914672, 1e-3);
  EXPECT_LT(column("growth_rate")[1], 0);
  EXPECT_GT(column("growth_rate")[3], 0);
  EXPECT_TRUE(warns("ends without that value"));
}

TEST_F(Study, DoesNotJumpAcrossAHysteresis) {
  run(slab("a*exp(temperature/(1 + 0.23*temperature))") + varying("a", "4, 6"));
  EXPECT_EQ(column("fold"), (Vector{0, 1, 1, 0}));
  const Vector values = column("a");
  const Vector peaks = column("temperature_max");
  EXPECT_GT(values.at(1), values.at(2));
  EXPECT_TRUE(std::is_sorted(peaks.begin(), peaks.end()));
  EXPECT_FALSE(warns(" "));
}

TEST_F(Study, HasTheFlowsOfSingleRuns) {
  const Keys keys = box("1, 1", "4, 4", 3) + Keys{"constants=U = 0, tilt = 0", "mesh/mapping=x + tilt*y; y"} +
                    physics({"kinematic viscosity=0.002"}) + side("top", "velocity", {"velocity=U; 0"}) +
                    side("default", "no slip");
  run(keys + varying("U", "0, 1, -0.5"));
  EXPECT_NEAR(column("enstrophy").at(1), SolvedCase(keys + Keys{"constants=U = 1"}).column("enstrophy"), 1e-5);
  EXPECT_FALSE(warns("branch"));
  run(keys + Keys{"constants=U = 0.2"} + varying("tilt", "0, 0.5"));
  EXPECT_NEAR(column("enstrophy").at(1), SolvedCase(keys + Keys{"constants=U = 0.2, tilt = 0.5"}).column("enstrophy"),
              1e-6);
  EXPECT_FALSE(warns("branch"));
  EXPECT_FALSE(std::filesystem::exists(folder_.path / "runs/003"));
}

TEST_F(Study, FindsTheOnsetOfConvection) {
  for (const char* values : {"400, 1000", "2000, 1500, 300"}) {
    run(heated_layer(1) + varying("Ra", values) + Keys{"study/find=onset"});
    EXPECT_NEAR(summary({"onset", "value"}), 6.75 * std::pow(M_PI, 4), 2e-2);
    EXPECT_LE(column("run").size(), 7);
  }
}

TEST_F(Study, FindsAnOnsetBesideNeutralModes) {
  run(box("2*sqrt(2), 1", "6, 3", 4) + Keys{"constants=Ra = 1", "initial conditions/temperature=1 - y"} +
      physics({"kinematic viscosity=1", "thermal diffusivity=1", "thermal expansion=Ra", "gravity=0, -1"}) +
      side("bottom", "slip", {"temperature=1"}) + side("top", "slip", {"temperature=0"}) +
      side("left", "periodic", {"partner=right"}) + varying("Ra", "500, 900") + Keys{"study/find=onset"});
  EXPECT_NEAR(summary({"onset", "value"}), 6.75 * std::pow(M_PI, 4), 5e-2);
  EXPECT_FALSE(warns("branch"));
}

// The uniform state of the Brusselator oscillates from b = 1 + a² on, at the frequency a.
TEST_F(Study, FindsAHopfPoint) {
  run(box("1, 1", "2, 2", 2) + physics({"kinematic viscosity=1"}) + side("default", "no slip") +
      Keys{"constants=a = 2, b = 3", "scalars/one/diffusivity=1", "scalars/two/diffusivity=1",
           "scalars/one/source=a - (b + 1)*one + one^2*two", "scalars/two/source=b*one - one^2*two",
           "scalars/one/initial value=a", "scalars/two/initial value=b/a", "study/find=onset"} +
      varying("b", "3, 6"));
  EXPECT_NEAR(summary({"onset", "value"}), 5, 1e-5);
  EXPECT_NEAR(summary({"onset", "angular_frequency"}), 2, 1e-4);
  EXPECT_FALSE(warns("branch"));
}

// The uniform state of c′ = a c − c³ + ε has a pitchfork at a = 0, which ε splits.
TEST_F(Study, InterpolatesAcrossASplitPitchfork) {
  run(reacting("a*(dye - 1) + a^2*(dye - 1)/4 - (dye - 1)^3 + 1e-5") + varying("a", "-1, 1.3") +
      Keys{"study/find=onset"});
  EXPECT_NEAR(summary({"onset", "value"}), 0, 5e-3);
  EXPECT_TRUE(warns("split its branch"));
}

TEST_F(Study, FindsAnOnsetBehindASlowMode) {
  run(reacting("(a + a^2/4)*(dye - 1)") + varying("a", "-1, 1.3") +
      Keys{"study/find=onset", "physical properties/kinematic viscosity=1e-4"});
  EXPECT_NEAR(summary({"onset", "value"}), 0, 1e-5);
  EXPECT_FALSE(warns("branch"));
}

TEST_F(Study, TakesAFoldForTheOnset) {
  run(slab("a*exp(temperature)") + varying("a", "1, 4") + Keys{"study/find=onset"});
  EXPECT_NEAR(summary({"onset", "value"}), bratu_fold, 1e-5);
}

TEST_F(Study, FailsWithoutAnOnset) {
  EXPECT_THROW(run(heated_layer(1) + varying("Ra", "100, 200") + Keys{"study/find=onset"}), RunError);
  EXPECT_LT(column("growth_rate").back(), 0);
}

TEST_F(Study, FindsTheOnsetOnceItsValuesAreWidened) {
  const Keys keys = heated_layer(1) + Keys{"study/find=onset"};
  run(keys + varying("Ra", "100, 200, 3000"));
  const double onset = summary({"onset", "value"});
  EXPECT_THROW(run(keys + varying("Ra", "100, 200")), RunError);
  run(keys + varying("Ra", "100, 200, 3000"), Start::resume);
  EXPECT_NEAR(summary({"onset", "value"}), onset, 1e-4 * onset);
}

TEST_F(Study, InTimeResumesOnlyWithFurtherValues) {
  const Keys keys = slab("a") + Keys{"time/scheme=bdf2", "time/step=0.1", "time/end=0.2"};
  run(keys + varying("a", "1, 2"));
  for (const char* change : {"time/end=0.3", "output/average from=0.1"})
    EXPECT_THROW(run(keys + varying("a", "1, 2, 3") + Keys{change}, Start::resume), InputError) << change;
  EXPECT_THROW(run(keys + varying("a", "1"), Start::resume), RunError);
  run(keys + varying("a", "1, 2, 3"), Start::resume);
  EXPECT_EQ(column("a"), Vector({1, 2, 3}));
}

TEST_F(Study, GivesRatesInTheMeshAndInTheStep) {
  const std::string flow = "sin(pi*x)*cos(pi*y)*f; -cos(pi*x)*sin(pi*y)*f";
  const Keys keys = box("1, 1", "n, n", 2) + physics({"kinematic viscosity=1", "body force=from exact solution"}) +
                    side("default", "velocity", {"velocity=" + flow}) +
                    Keys{"constants=n = 2", "exact solution/velocity=" + flow, "exact solution/pressure=0"};
  run(keys + Keys{"functions=f = 1"} + varying("n", "8, 12, 24"));
  EXPECT_NEAR(column("rate_error_velocity_l2").at(2), 3, 0.2);
  EXPECT_NEAR(column("rate_kinetic_energy").at(2), 4, 0.4);
  run(keys +
      Keys{"functions=f = sin(3*t)", "constants=dt = 1", "discretization/order=8", "time/scheme=bdf2", "time/step=dt",
           "time/end=1"} +
      varying("dt", "1/16, 1/32"));
  EXPECT_NEAR(column("rate_error_velocity_l2").at(1), 2, 0.2);
}

TEST_F(Study, ResumesWithoutRunningAnythingAgain) {
  const Keys keys = slab("a*exp(temperature)");
  run(keys + varying("a", "1, 3, 4"));
  const Vector peaks = column("temperature_max");
  const Vector seconds = column("seconds");
  EXPECT_THROW(run(keys + varying("a", "1, 3, 4"), Start::refuse_checkpoints), InputError);
  EXPECT_THROW(run(slab("a") + varying("a", "1, 3, 4"), Start::resume), InputError);
  for (const char* lost : {"runs/004", "runs/003"}) {
    MPI_Barrier(MPI_COMM_WORLD);
    if (mpi::rank(MPI_COMM_WORLD) == 0)
      std::filesystem::remove(folder_.path / lost / "study-record.txt");
    run(keys + varying("a", "1, 3, 4"), Start::resume);
    ASSERT_EQ(column("temperature_max").size(), peaks.size());
    for (std::size_t row = 0; row < peaks.size(); ++row)
      EXPECT_NEAR(column("temperature_max")[row], peaks[row], row == 2 ? 1e-3 : 1e-6);
    EXPECT_EQ(column("seconds")[1], seconds[1]);
  }
}

} // namespace
} // namespace emapr
