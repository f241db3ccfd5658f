#include "mesh_checks.h"
#include "mesh_files.h"

#include <emapr/base/text.h>
#include <emapr/mesh/formats/gmsh_types.h>
#include <emapr/mesh/measures.h>

#include <gmsh.h>

namespace emapr {
namespace {

using ReadGmsh = MeshFiles;

const std::vector<std::string> square_nodes{"1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0"};
const std::string two_triangles = msh2(square_nodes, {"2 2 1 1 1 2 3", "2 2 1 1 1 3 4"});

TEST_F(ReadGmsh, EveryVersionInTextAndBinary) {
  for (const int dim : {2, 3})
    for (const auto& [number, binary] : {std::pair(2.2, 0), {2.2, 1}, {4.0, 0}, {4.1, 0}, {4.1, 1}}) {
      SCOPED_TRACE(format("%dD, version %g, binary %d", dim, number, binary));
      expect_gmsh_box(write_with_gmsh(dim, {{"Mesh.MshFileVersion", number}, {"Mesh.Binary", binary}}), dim);
    }
}

TEST_F(ReadGmsh, HigherOrdersPartitionsAndQuadrilaterals) {
  for (const double number : {2.2, 4.1}) {
    for (const int dim : {2, 3})
      for (const char* option : {"Mesh.ElementOrder", "Mesh.NbPartitions"}) {
        SCOPED_TRACE(format("%dD, version %g, %s", dim, number, option));
        expect_gmsh_box(write_with_gmsh(dim, {{"Mesh.MshFileVersion", number}, {option, 2}}), dim);
      }
    expect_gmsh_box(
        write_with_gmsh(2, {{"Mesh.MshFileVersion", number}, {"Mesh.RecombineAll", 1}, {"Mesh.ElementOrder", 2}}), 2);
  }
}

TEST_F(ReadGmsh, SplitsAQuadrilateralAlongTheDiagonalInside) {
  const std::vector<std::string> dart{"1 0 0 0", "2 5 1 0", "3 4 0 0", "4 5 -1 0"};
  for (const char* quadrilateral : {"3 2 1 1 1 2 3 4", "3 2 1 1 2 3 4 1", "3 2 1 1 4 3 2 1"})
    expect_measures(read_valid(write(msh2(dart, {quadrilateral}))), 4, {2 * std::sqrt(26) + 2 * std::sqrt(2)});
}

TEST_F(ReadGmsh, UntidyNumbersOrientationsAndTags) {
  const Mesh mesh = read_valid(
      write(msh2({"900 1 1 5", "10 0 0 5", "77 3 3 -1", "20 1 0 5", "5000000 0 1 5"},
                 {"15 2 3 1 77", "2 2 1 1 10 20 900", "2 2 1 1 10 5000000 900", "2 2 2 1 20 900 10", "1 2 6 1 10 900",
                  "1 2 4 1 10 20", "1 2 5 1 900 20", "1 2 5 1 900 5000000", "1 2 0 1 10 5000000"})));
  EXPECT_EQ(mesh.n_global_cells, 2);
  EXPECT_EQ(labels_of(mesh), "0:unnamed 4: 5:");
  expect_measures(mesh, 1, {1, 1, 2});
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    EXPECT_EQ(mesh.vertices[v][2], 0);
    EXPECT_LT(mesh.vertex_ids[v], 4);
  }
}

TEST_F(ReadGmsh, AFaceInTwoGroupsTakesTheSmaller) {
  const Mesh mesh = read_valid(write(msh2(
      square_nodes, {"3 2 1 1 1 2 3 4", "1 2 2 1 1 2", "1 2 2 2 2 3", "1 2 2 3 3 4", "1 2 2 4 4 1", "1 2 8 4 4 1"})));
  EXPECT_EQ(labels_of(mesh), "2: 8:");
  expect_measures(mesh, 1, {3, 1});
}

TEST_F(ReadGmsh, KeepsTheThinCellsOfABoundaryLayer) {
  expect_measures(read_valid(write(msh2({"1 0 0 0", "2 1 0 0", "3 0 1e-9 0"}, {"2 2 1 1 1 2 3"}))), 5e-10, {2 + 1e-9});
}

TEST_F(ReadGmsh, AnyFileName) {
  for (const char* name : {"plain", "a.geo", "a.stl", "a.py", "a.msh.gz", "déjà vu.MSH"})
    expect_measures(read_valid(write(two_triangles, name)), 1, {4});
}

TEST_F(ReadGmsh, AnyWayOfSavingText) {
  for (const double number : {2.2, 4.0, 4.1})
    for (const std::string& text :
         text_variants(contents_of(write_with_gmsh(2, {{"Mesh.MshFileVersion", number}}).file)))
      expect_gmsh_box(write(text), 2);
}

TEST_F(ReadGmsh, ParametricNodesAndGhostCells) {
  for (const auto& [number, binary] : {std::pair(2.2, 0), {2.2, 1}, {4.0, 0}, {4.1, 0}, {4.1, 1}}) {
    SCOPED_TRACE(format("version %g, binary %d", number, binary));
    std::map<std::string, double> options{
        {"Mesh.MshFileVersion", number}, {"Mesh.Binary", binary}, {"Mesh.SaveParametric", 1}};
    expect_gmsh_box(write_with_gmsh(3, options), 3);
    options.erase("Mesh.SaveParametric");
    options.insert({{"Mesh.NbPartitions", 3}, {"Mesh.PartitionCreateGhostCells", 1}});
    expect_gmsh_box(write_with_gmsh(3, options), 3);
  }
}

TEST_F(ReadGmsh, KnowsTheElementTypesAsGmshDoes) {
  const std::array shape_names{"Point",       "Line",    "Triangle", "Quadrilateral",
                               "Tetrahedron", "Pyramid", "Prism",    "Hexahedron"};
  gmsh::initialize(0, nullptr, false);
  for (int number = 0; number < 150; ++number)
    // libgmsh cannot describe prisms of high order.
    if (const auto type = gmsh_element_type(number); type && !(type->shape == ElementShape::prism && type->order > 2)) {
      std::string name;
      int dim = 0, order = 0, n_nodes = 0, n_corners = 0;
      std::vector<double> unused;
      gmsh::model::mesh::getElementProperties(number, name, dim, order, n_nodes, unused, n_corners);
      EXPECT_EQ(type->n_nodes, n_nodes) << number;
      EXPECT_EQ(name.find(shape_names[static_cast<int>(type->shape)]), 0U) << number << " is " << name;
    }
  gmsh::finalize();
}

TEST_F(ReadGmsh, SolidsOfTheElementsHighestOrders) {
  struct Solid {
    std::vector<Point> corners;
    double volume, area;
    /// The type and its number of nodes, for the orders 5 and 6.
    std::array<std::pair<int, int>, 2> types;
    ElementShape shape;
  };
  const Point o, x(1, 0), y(0, 1), z(0, 0, 1);
  const std::vector<Solid> solids{
      {{o, x, x + y, y, z, x + z, x + y + z, y + z}, 1, 6, {{{94, 216}, {95, 343}}}, ElementShape::hexahedron},
      {{o, x, y, z, x + z, y + z}, 0.5, 3 + std::sqrt(2), {{{106, 126}, {107, 196}}}, ElementShape::prism},
      {{o, x, x + y, y, z}, 1.0 / 3, 2 + std::sqrt(2), {{{120, 91}, {121, 140}}}, ElementShape::pyramid}};
  for (const Solid& solid : solids)
    for (const int order : {5, 6}) {
      const auto [type, n_nodes] = solid.types[order - 5];
      SCOPED_TRACE(type);
      std::vector<Point> points = solid.corners;
      for (const auto& [a, b] : topology_of(solid.shape).edges)
        for (int step = 1; step < order; ++step)
          points.push_back(solid.corners[a] + 1.0 * step / order * (solid.corners[b] - solid.corners[a]));
      // The nodes inside faces and cells are not used.
      points.resize(n_nodes);
      std::vector<std::string> nodes;
      std::string element = format("%d 2 1 1", type);
      for (const Point& point : points) {
        nodes.push_back(format("%zu %.17g %.17g %.17g", nodes.size() + 1, point[0], point[1], point[2]));
        element += format(" %zu", nodes.size());
      }
      expect_measures(read_valid(write(msh2(nodes, {element}))), solid.volume, {solid.area});
    }
}

TEST_F(ReadGmsh, GroupsWithOneNameAreOneBoundary) {
  std::string text = msh2(square_nodes, {"1 2 5 1 1 2", "1 2 6 2 2 3", "1 2 8 3 3 4", "3 2 9 1 1 2 3 4"});
  text += "$PhysicalNames\n4\n2 9 \"lid\"\n1 5 \"wall\"\n1 6 \"lid\"\n1 8 \"wall\"\n$EndPhysicalNames\n";
  const Mesh mesh = read_valid(write(text));
  EXPECT_EQ(labels_of(mesh), "0:unnamed 5:wall 6:lid");
  expect_measures(mesh, 1, {1, 2, 1});
}

TEST_F(ReadGmsh, CommentsAndFields) {
  for (const std::string& text :
       {"\n$Comments\nby hand\n$EndComments\n" + two_triangles, two_triangles + "$NodeData\n1\n\"cut",
        two_triangles.substr(0, two_triangles.size() - 1)})
    expect_measures(read_valid(write(text)), 1, {4});
}

TEST_F(ReadGmsh, NamesInALegacyCodePage) {
  std::string text = msh2(square_nodes, {"1 2 5 1 1 2", "2 2 1 1 1 2 3", "2 2 1 1 1 3 4"});
  text.insert(text.find("$Nodes"), "$PhysicalNames\n1\n1 5 \"entr\351e\"\n$EndPhysicalNames\n");
  EXPECT_EQ(labels_of(read_valid(write(text))), "0:unnamed 5:entrée");
}

TEST_F(ReadGmsh, RunsNoScriptAndPrintsNothing) {
  const std::filesystem::path trace = folder / "trace";
  const std::string script = R"(Printf("ran") > ")" + trace.string() + "\";\n";
  write(script, "test.msh.opt");
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  EXPECT_NO_THROW(make_mesh(write(two_triangles), MPI_COMM_WORLD));
  EXPECT_ANY_THROW(make_mesh(write(script + two_triangles), MPI_COMM_WORLD));
  EXPECT_ANY_THROW(make_mesh(write(msh2(square_nodes, {"2 2 1 1 1 2 9"})), MPI_COMM_WORLD));
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  EXPECT_FALSE(std::filesystem::exists(trace));
}

} // namespace
} // namespace emapr
