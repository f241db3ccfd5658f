#include "change_mesh.h"
#include "support/random_mesh.h"
#include "support/scratch_folder.h"

#include <emapr/input/read_case.h>
#include <emapr/mesh/repartition.h>
#include <emapr/simulation/simulation.h>

#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

namespace emapr {
namespace {

/// A heated channel, periodic along x, with every kind of table.
constexpr const char* channel = R"(
subsection mesh
  set lower corner = 0, 0
  set upper corner = 2, 1
  set subdivisions = 6, 4
end
subsection physical properties
  set kinematic viscosity = 0.05
  set body force = 1 + y*cos(3*t); sin(pi*x)
  set thermal diffusivity = 0.05
  set thermal expansion = 1
  set gravity = 0, -1
end
subsection boundary conditions
  subsection left
    set type = periodic
    set partner = right
  end
  subsection top
    set type = velocity
    set velocity = (1 + t)*(1 + 0.3*sin(pi*x)); 0
    set heat flux = 0.1*cos(pi*x)
  end
  subsection bottom
    set type = no slip
    set temperature = 1 + 0.5*sin(pi*x + t)
  end
end
# It gives the mesh a forest, and asks for no other cells.
subsection accuracy
  set tolerance = 0.9
end
subsection solver
  set tolerance = 1e-12
  set nonlinear tolerance = 1e-11
end
subsection output
  set forces = bottom, top
  set probes = 0.31, 0.62; 1.7, 0.13
  set lines = 0.1, 0.2, 1.9, 0.71, 7
end
)";

using Cells = std::vector<std::vector<std::string>>;

Cells read_table(const std::filesystem::path& path) {
  Cells rows;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    rows.emplace_back();
    std::istringstream cells(line + ',');
    for (std::string cell; std::getline(cells, cell, ',');)
      rows.back().push_back(cell);
  }
  return rows;
}

class Rebuild : public testing::Test {
protected:
  void expect_unbroken_run(const std::vector<std::string>& settings) const {
    const int n_steps = run(settings, "unbroken", {});
    EXPECT_GT(n_steps, 3);
    // Before the first step, while the scheme starts, and before the last. The averages begin in between.
    EXPECT_EQ(run(settings, "rebuilt", {0, 1, 2, n_steps / 2 + 1, n_steps - 1}), n_steps);
    if (mpi::rank(MPI_COMM_WORLD) == 0)
      for (const char* name : {"statistics.csv", "lines/line-1.csv"})
        expect_same_table(name);
  }

  void expect_unbroken_steps(std::vector<std::string> settings) const {
    settings.insert(settings.end(),
                    {"time/step=0.05", "time/end=0.5", "output/average from=0.17", "output/field interval=0.2",
                     "initial conditions/velocity=y*(1 + 0.3*sin(pi*x)); 0",
                     "initial conditions/temperature=1 + 0.5*sin(pi*x)"});
    expect_unbroken_run(settings);
  }

private:
  /// Moves the cells to random ranks after some steps. Returns the number of steps.
  int run(std::vector<std::string> settings, const std::string& name, const std::vector<int>& breaks) const {
    settings.push_back("output/directory=" + (folder_.path / name).string());
    Log log(MPI_COMM_WORLD, nullptr);
    Simulation simulation(parse_case(channel, "channel.prm", settings), MPI_COMM_WORLD, log, Start::overwrite);
    for (simulation.begin(); simulation.is_running(); simulation.advance(simulation.results().schedule()))
      if (const int step = simulation.state().step; std::count(breaks.begin(), breaks.end(), step) > 0)
        change_mesh(simulation, repartition(simulation.space().mesh(), random_ranks(simulation.space().mesh(), step)));
    return simulation.state().step;
  }

  void expect_same_table(const std::string& name) const {
    const Cells expected = read_table(folder_.path / "unbroken" / name),
                rows = read_table(folder_.path / "rebuilt" / name);
    ASSERT_GT(expected.size(), 1U) << name;
    ASSERT_EQ(rows.size(), expected.size()) << name;
    const std::vector<std::string>& columns = expected[0];
    ASSERT_EQ(rows[0], columns);
    for (std::size_t row = 1; row < rows.size(); ++row)
      for (std::size_t column = 0; column < columns.size(); ++column) {
        SCOPED_TRACE(name + ", " + columns[column] + " at step " + expected[row].at(0));
        const std::string &value = rows[row].at(column), &wanted = expected[row].at(column);
        if (value.empty() || wanted.empty()) {
          EXPECT_EQ(value, wanted);
        } else if (columns[column] != "iterations") {
          EXPECT_NEAR(std::stod(value), std::stod(wanted), 1e-9);
        }
      }
  }

  ScratchFolder folder_;
};

TEST_F(Rebuild, GivesTheUnbrokenRunWithBdf3) {
  expect_unbroken_steps({"time/scheme=bdf3"});
}

TEST_F(Rebuild, GivesTheUnbrokenRunWithCrankNicolsonAndNewton) {
  expect_unbroken_steps({"time/scheme=crank-nicolson", "time/convection=newton", "discretization/stabilization=1"});
}

TEST_F(Rebuild, GivesTheUnbrokenRunWithAnAdaptiveStep) {
  expect_unbroken_steps({"time/scheme=crank-nicolson", "time/max cfl=0.3", "discretization/order=3"});
}

TEST_F(Rebuild, GivesTheUnbrokenRunWithExplicitConvection) {
  expect_unbroken_steps({"time/convection=explicit", "discretization/order=1"});
}

} // namespace
} // namespace emapr
