#include "mesh_checks.h"
#include "mesh_files.h"

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/mesh/building/box.h>
#include <emapr/mesh/measures.h>

namespace emapr {
namespace {

using Regions = MeshFiles;

/// That the cells with x < 1 are in one region, and all others in another.
void expect_regions(const Mesh& mesh, const std::string& labels, int left, int right) {
  EXPECT_EQ(text_of(mesh.regions), labels);
  for (const Cell& cell : mesh.cells)
    EXPECT_EQ(cell.region, cell_centre(mesh, cell)[0] < 1 ? left : right) << "cell " << cell.id;
}

/// Two unit squares or cubes side by side, the entities 1 and 2.
std::string two_blocks(int dim) {
  return std::string("SetFactory(\"OpenCASCADE\");\nMesh.MeshSizeMax = 0.5;\n") +
         (dim == 2 ? "Rectangle(1) = {0, 0, 0, 1, 1};\nRectangle(2) = {1, 0, 0, 1, 1};\n"
                   : "Box(1) = {0, 0, 0, 1, 1, 1};\nBox(2) = {1, 0, 0, 1, 1, 1};\n") +
         "Coherence;\n";
}

TEST_F(Regions, AreZeroInABoxAndInAScriptWithoutGroups) {
  expect_regions(make_box({2, {0, 0}, {2, 1}, {4, 2, 1}}, MPI_COMM_WORLD), "0:unnamed", 0, 0);
  for (const int dim : {2, 3})
    expect_regions(read_valid(write(two_blocks(dim), "plain.geo")), "0:unnamed", 0, 0);
}

TEST_F(Regions, ComeFromAScriptAndSurviveRefinement) {
  for (const int dim : {2, 3}) {
    const std::string group = dim == 2 ? "Physical Surface" : "Physical Volume";
    std::string script = two_blocks(dim);
    script += group + "(\"all\", 3) = {1, 2};\n";
    script += group + "(\"porous\", 8) = {2};\n";
    MeshSettings settings = write(script, "blocks.geo");
    for (settings.refinements = 0; settings.refinements <= (dim == 2 ? 3 : 1); ++settings.refinements)
      expect_regions(read_valid(settings), "3:all 8:porous", 3, 8);
  }
}

TEST_F(Regions, TakeTheLowerOfTwoEqualGroupsInEveryGmshFormat) {
  for (const int dim : {2, 3})
    for (const auto& [version, binary] : {std::pair(2.2, 0), {2.2, 1}, {4.0, 0}, {4.1, 0}, {4.1, 1}})
      expect_regions(read_valid(write_with_gmsh(dim, {{"Mesh.MshFileVersion", version}, {"Mesh.Binary", binary}})),
                     "1:", 1, 1);
  expect_regions(read_valid(write_with_gmsh(3, {{"Mesh.NbPartitions", 3}})), "1:", 1, 1);
}

TEST_F(Regions, CoverBothHalvesOfAQuadrilateralAndPreferAnyTagToNone) {
  const std::vector<std::string> nodes{"1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 2 0 0"};
  expect_regions(read_valid(write(msh2(nodes, {"3 2 6 1 1 2 3 4", "2 2 0 2 2 5 3"}))), "0:unnamed 6:", 6, 0);
  expect_regions(read_valid(write(msh2(nodes, {"3 2 6 1 1 2 3 4", "2 0 2 5 3", "2 2 6 2 2 5 3"}))), "6:", 6, 6);
}

TEST_F(Regions, AreTheReferenceNumbersOfMeditAndFreeFem) {
  const std::string nodes = "0 0 0\n1 0 0\n1 1 0\n2 0 0\n";
  const std::string triangles = "1 2 3 12\n2 4 3 5\n";
  const std::string medit = "MeshVersionFormatted 2\nDimension 2\nVertices 4\n" + nodes + "Triangles 2\n" + triangles;
  expect_regions(read_valid(write(medit, "test.mesh")), "5: 12:", 12, 5);
  expect_regions(read_valid(write("4 2 0\n" + nodes + triangles)), "5: 12:", 12, 5);
  expect_regions(read_valid(write("5 2 0\n0 0 0 0\n1 0 0 0\n1 1 0 0\n1 0 1 0\n2 0 0 0\n1 2 3 4 0\n2 3 4 5 4\n")),
                 "0:unnamed 4:", 0, 4);
}

TEST_F(Regions, SurviveTheRoundingOfSlipWalls) {
  // A fan of triangles around the point (1, 0), in a ring of quadrilaterals, so that only some cells get curved.
  std::vector<std::string> nodes{"1 1 0 0"}, elements;
  constexpr int n = 12;
  for (int i = 0; i < n; ++i) {
    const double angle = 2 * M_PI * i / n;
    for (const int ring : {1, 2})
      nodes.push_back(format("%d %.17g %.17g 0", ring * n + i, 1 + ring * std::cos(angle), ring * std::sin(angle)));
    const int tag = std::cos(angle + M_PI / n) < 0 ? 4 : 2, next = (i + 1) % n;
    elements.push_back(format("2 1 %d 1 %d %d", tag, n + i, n + next));
    elements.push_back(format("3 1 %d %d %d %d %d", tag, n + i, 2 * n + i, 2 * n + next, n + next));
  }
  MeshRequest request;
  request.curved = true;
  Case slipping;
  slipping.boundary_conditions.push_back({"default", BoundaryType::slip, {}, {}});
  request.intent.settings = &slipping;
  const Mesh mesh = make_mesh(write(msh2(nodes, elements)), MPI_COMM_WORLD, request);
  EXPECT_EQ(mpi::sum(static_cast<std::int64_t>(mesh.bends.size()), mesh.comm), n);
  expect_regions(mesh, "2: 4:", 4, 2);
}

} // namespace
} // namespace emapr
