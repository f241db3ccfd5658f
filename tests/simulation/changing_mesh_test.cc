// What a flow keeps when its mesh is refined and coarsened at random.

#include "change_mesh.h"
#include "support/random_mesh.h"
#include "support/scratch_folder.h"

#include <emapr/input/read_case.h>
#include <emapr/mesh/adaptation/forest.h>

#include <gtest/gtest.h>

#include <fstream>

namespace emapr {
namespace {

/// A vortical flow with a sharp blob of dye. The tolerance gives the mesh a forest, and asks for no other cells.
constexpr const char* stirred = R"(
subsection physical properties
  set kinematic viscosity = 0.01
end
subsection scalars
  subsection dye
    set diffusivity = 1e-4
    set transport = bounded
    set initial value = 0.5 + 0.5*tanh(20*(0.3 - sqrt((x - 0.4)^2 + (y - 0.5)^2)))
  end
end
subsection time
  set scheme = bdf3
  set step = 0.002
  set end = 1
end
subsection solver
  set tolerance = 1e-11
end
subsection accuracy
  set tolerance = 0.9
end
subsection output
  set field interval = never
end
)";

using Values = std::map<std::string, double>;
using Texts = std::vector<std::string>;

class ChangingMesh : public testing::Test {
protected:
  /// The columns that are `kept` must stay to round-off, as must the dye's total.
  void expect_invariants(Texts settings, const Texts& kept, int n_changes = 5) const {
    settings.push_back("output/directory=" + (folder.path / "run").string());
    Log log(MPI_COMM_WORLD, nullptr);
    Simulation simulation(parse_case(stirred, "stirred.prm", settings), MPI_COMM_WORLD, log, Start::overwrite);
    simulation.begin();
    bool has_refined = false;
    bool has_coarsened = false;
    for (int change = 0; change < n_changes; ++change) {
      SCOPED_TRACE("change " + std::to_string(change));
      simulation.advance(simulation.results().schedule());
      const Values before = values_of(simulation);
      const Mesh& mesh = simulation.space().mesh();
      std::vector<int> bisections =
          change == 0 ? std::vector(mesh.cells.size(), mesh.dim) : random_bisections(mesh, change);
      // A few wishes are enough to hold a small mesh fine.
      for (std::size_t cell = 0; change == 2 && cell < bisections.size(); ++cell)
        bisections[cell] = mesh.cells[cell].id == 0 ? 0 : -2 * mesh.dim;
      const std::int64_t n_cells = mesh.n_global_cells;
      change_mesh(simulation, mesh_of(adapted(mesh, bisections)));
      (simulation.space().mesh().n_global_cells > n_cells ? has_refined : has_coarsened) = true;
      expect_kept(before, values_of(simulation), kept);
    }
    EXPECT_TRUE(has_refined && has_coarsened);
  }

  static Texts periodic_box(int dim, int order) {
    Texts settings{dim == 2 ? "mesh/lower corner=0, 0" : "mesh/lower corner=0, 0, 0",
                   dim == 2 ? "mesh/upper corner=1, 1" : "mesh/upper corner=1, 1, 1",
                   dim == 2 ? "mesh/subdivisions=3, 3" : "mesh/subdivisions=2, 2, 1",
                   "discretization/order=" + std::to_string(order),
                   std::string("initial conditions/velocity=0.3 + sin(2*pi*y); 0.2 + cos(2*pi*x)") +
                       (dim == 3 ? "; 0.1 + sin(2*pi*(x + y))" : "")};
    const std::array<std::array<std::string, 2>, 3> pairs{{{"left", "right"}, {"bottom", "top"}, {"back", "front"}}};
    for (int axis = 0; axis < dim; ++axis)
      settings.insert(settings.end(), {"boundary conditions/" + pairs[axis][0] + "/type=periodic",
                                       "boundary conditions/" + pairs[axis][0] + "/partner=" + pairs[axis][1]});
    return settings;
  }

  ScratchFolder folder;

private:
  static Values values_of(Simulation& simulation) {
    Values values;
    for (const auto& [column, value] : simulation.results().statistics().row(simulation.state()))
      values[column] = value.value_or(0);
    return values;
  }

  static void expect_kept(const Values& before, const Values& after, Texts kept) {
    kept.emplace_back("dye_total");
    for (const std::string& column : kept) {
      EXPECT_GT(std::abs(before.at(column)), 1e-3) << column;
      EXPECT_NEAR(after.at(column), before.at(column), 1e-11) << column;
    }
    EXPECT_LT(after.at("divergence_norm"), 1e-9);
    EXPECT_LT(after.at("discrete_energy"), before.at("discrete_energy") + 1e-11);
    EXPECT_GT(after.at("discrete_energy"), 0.8 * before.at("discrete_energy"));
    EXPECT_GE(after.at("dye_min"), 0);
    EXPECT_LE(after.at("dye_max"), 1);
  }
};

TEST_F(ChangingMesh, KeepsTheMomentumOfAPeriodicSquare) {
  for (const int order : {1, 2, 5}) {
    SCOPED_TRACE("order " + std::to_string(order));
    expect_invariants(periodic_box(2, order), {"momentum_x", "momentum_y"});
  }
}

TEST_F(ChangingMesh, KeepsTheMomentumOfAPeriodicCube) {
  for (const int order : {2, 3}) {
    SCOPED_TRACE("order " + std::to_string(order));
    expect_invariants(periodic_box(3, order), {"momentum_x", "momentum_y", "momentum_z"}, 3);
  }
}

// The file has no geometry behind it, so its curved cells stay as they are. With all sides open, every rigid motion is
// a test function.
TEST_F(ChangingMesh, KeepsTheTotalsInCurvedCells) {
  std::filesystem::create_directories(folder.path);
  if (mpi::rank(MPI_COMM_WORLD) == 0)
    std::ofstream(folder.path / "lens.msh")
        << "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n13\n"
           "1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0.5 0.5 0\n6 0.5 -0.1 0\n7 1.1 0.5 0\n8 0.5 1.05 0\n9 0 0.5 0\n"
           "10 0.25 0.25 0\n11 0.75 0.27 0\n12 0.75 0.75 0\n13 0.25 0.75 0\n$EndNodes\n$Elements\n4\n"
           "1 9 2 1 1 1 2 5 6 11 10\n2 9 2 1 1 2 3 5 7 12 11\n3 9 2 1 1 3 4 5 8 13 12\n4 9 2 1 1 4 1 5 9 10 "
           "13\n$EndElements\n";
  MPI_Barrier(MPI_COMM_WORLD);
  expect_invariants({"mesh/file=" + (folder.path / "lens.msh").string(), "discretization/order=3",
                     "boundary conditions/default/type=outflow",
                     "initial conditions/velocity=0.3 + sin(3*y); 0.2 + cos(2*x)"},
                    {"momentum_x", "momentum_y", "angular_momentum_z"});
}

} // namespace
} // namespace emapr
