// Splitting, layering, separating and untangling keep a mesh conforming, and keep its volume and boundaries.
#include "mesh_checks.h"
#include "mesh_files.h"

#include <emapr/base/text.h>
#include <emapr/mesh/building/box.h>
#include <emapr/mesh/building/wall_layers.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/geometry/untangle.h>
#include <emapr/mesh/survey/survey.h>
#include <emapr/mesh/topology/neighbours.h>

#include <gmsh.h>

#include <numeric>
#include <random>

namespace emapr {
namespace {

using Shaping = MeshFiles;

/// The cube [0, n]³ in hexahedra, with its nodes shuffled and the inner ones moved by up to `noise` along each axis.
struct Bricks {
  Bricks(int size, double noise, unsigned seed) : n(size), order((n + 1) * (n + 1) * (n + 1)) {
    std::mt19937 random(seed);
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    raw.dim = 3;
    raw.nodes.resize(order.size());
    for (int index = 0; index < static_cast<int>(order.size()); ++index) {
      const std::array at{index % (n + 1), index / (n + 1) % (n + 1), index / (n + 1) / (n + 1)};
      const auto [i, j, k] = at;
      for (int c = 0; c < 3; ++c)
        raw.nodes[order[index]][c] =
            at[c] + (at[c] % n == 0 ? 0 : std::uniform_real_distribution(-noise, noise)(random));
      if (std::max({i, j, k}) < n)
        raw.cells.push_back(
            {ElementShape::hexahedron,
             0,
             {node(i, j, k), node(i + 1, j, k), node(i + 1, j + 1, k), node(i, j + 1, k), node(i, j, k + 1),
              node(i + 1, j, k + 1), node(i + 1, j + 1, k + 1), node(i, j + 1, k + 1)}});
    }
  }

  int node(int i, int j, int k) const { return order[i + (n + 1) * (j + (n + 1) * k)]; }

  int n;
  std::vector<int> order;
  RawMesh raw;
};

Mesh built(RawMesh raw, const Case* settings = nullptr) {
  MeshReport report;
  Mesh mesh = build_mesh(std::move(raw), {settings}, report);
  expect_valid(mesh);
  return mesh;
}

TEST(SplitCells, WarpedHexahedraConform) {
  for (unsigned seed = 0; seed < 10; ++seed)
    expect_measures(built(Bricks(4, 0.25, seed).raw), 64, {96});
}

TEST(SplitCells, TwistedHexahedronTakesItsCentre) {
  Bricks brick(1, 0, 1);
  const Rotation twist = rotation_between({1, 0}, {1, 1}, {0, 0, 1});
  for (Point& node : brick.raw.nodes)
    node = node[2] == 0 ? node : Point(0.5, 0.5) + twist(node - Point(0.5, 0.5));
  EXPECT_EQ(built(brick.raw).vertices.size(), 9U);
}

TEST(SplitCells, CollapsedHexahedraArePrisms) {
  Bricks bricks(2, 0.2, 1);
  for (const RawMesh::Element& cell : std::exchange(bricks.raw.cells, {})) {
    const auto& v = cell.nodes;
    bricks.raw.cells.push_back({ElementShape::hexahedron, 0, {v[0], v[1], v[2], v[2], v[4], v[5], v[6], v[6]}});
    bricks.raw.cells.push_back({ElementShape::prism, 0, {v[0], v[2], v[3], v[4], v[6], v[7]}});
  }
  expect_measures(built(bricks.raw), 8, {24});
}

TEST(InnerWalls, TheTwoSidesOfAPlateShareNoFaceAndOnlyTheEdgesOfItsRim) {
  Case settings;
  settings.boundary_conditions.push_back({"5, default", BoundaryType::no_slip, {}, {}});
  for (const ElementShape shape : {ElementShape::triangle, ElementShape::quadrilateral}) {
    Bricks bricks(3, 0, 2);
    // The least corner in the order of the cuts comes first, so the triangle is one half of the square.
    bricks.raw.faces.push_back(
        {shape, 5, {bricks.node(1, 1, 1), bricks.node(2, 1, 1), bricks.node(2, 2, 1), bricks.node(1, 2, 1)}});
    const Mesh mesh = built(bricks.raw, &settings);
    expect_measures(mesh, 27, {54, shape == ElementShape::triangle ? 1.0 : 2.0});
    EXPECT_EQ(mesh.vertices.size(), 64U + 2);
    EXPECT_EQ(mesh.n_pieces, 1);
  }
}

TEST(WallLayers, HalveEveryWallCellOfABoxEvenInItsCorners) {
  constexpr int n_layers = 5;
  for (const int dim : {2, 3})
    for (const int n : {1, 3}) {
      const Mesh box = make_box({dim, {0, 0, 0}, {1, 1, 1}, {n, n, dim == 3 ? n : 1}}, MPI_COMM_SELF);
      const Mesh mesh = add_wall_layers(box, std::vector(box.boundaries.size(), true), n_layers, {});
      expect_valid(mesh);
      expect_measures(mesh, 1, std::vector<double>(box.boundaries.size(), 1));
      Neighbours(mesh).for_each_outer([&](const Side& side) {
        const Cell& cell = mesh.cells[side.cell];
        EXPECT_LE(dim * cell_volume(mesh, cell) / norm(outward_area(mesh, cell, side.face)),
                  std::ldexp(1.000001 / n, -n_layers));
      });
      // Thinner layers bring the angles little closer to 180°.
      const Mesh first = add_wall_layers(box, std::vector(box.boundaries.size(), true), 2, {});
      EXPECT_LT(180 - survey(first).largest_angle.value, 1.5 * (180 - survey(mesh).largest_angle.value));
    }
}

/// A quarter of the ring between the radii 1 and 2, whose cells at the inner wall are far thinner than its bend.
std::string thin_ring(int dim, const std::string& more) {
  return R"(Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 12 Using Progression 1.8; Transfinite Curve{2, 4} = 5; Transfinite Surface{1};
)" + more +
         (dim == 3 ? format("Extrude{0, 0, 1}{Surface{1}; Layers{2}; %s}\n", more.empty() ? "" : "Recombine;") : "");
}

TEST_F(Shaping, ThinCellsBendAlongTheWallAndCanBeRefined) {
  Case settings;
  settings.boundary_conditions.push_back({"default", BoundaryType::no_slip, {}, {}});
  for (const int dim : {2, 3})
    for (const char* more : {"", "Recombine Surface{1};\n"})
      for (const int refinements : {0, 2}) {
        MeshSettings file = write(thin_ring(dim, more), "ring.geo");
        file.refinements = refinements;
        MeshReport report;
        const Mesh mesh = make_mesh(file, MPI_COMM_WORLD, {{}, true, {&settings}}, report);
        EXPECT_FALSE(has_tangled_cell(mesh));
        EXPECT_EQ(join(report.warnings, "\n"), "");
        EXPECT_NEAR(measure(mesh).volume, 0.75 * M_PI, 2e-4);
      }
}

TEST_F(Shaping, LayersAtACurvedWallKeepItsShapeAndCanBeRefined) {
  Case settings;
  settings.boundary_conditions.push_back({"default", BoundaryType::no_slip, {}, {}});
  for (const char* shape :
       {"Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1}; BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}",
        "Cylinder(1) = {0, 0, 0, 0, 0, 2, 1};"}) {
    MeshSettings file =
        write(format("SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMin = 0.6; Mesh.MeshSizeMax = 0.6; %s\n", shape),
              "round.geo");
    const MeshRequest request{{}, true, {&settings}};
    const MeshMeasures plain = measure(make_mesh(file, MPI_COMM_WORLD, request));
    file.wall_layers = 6;
    file.refinements = 1;
    const Mesh mesh = make_mesh(file, MPI_COMM_WORLD, request);
    EXPECT_FALSE(has_tangled_cell(mesh));
    EXPECT_NEAR(measure(mesh).volume, plain.volume, 1e-10);
  }
}

TEST_F(Shaping, CellsOfAnyOrderStayCurved) {
  for (const int dim : {2, 3})
    for (const int order : {3, 4})
      for (const char* more : {"", "Recombine Surface{1};\n"}) {
        gmsh::initialize(0, nullptr, false);
        gmsh::option::setNumber("General.Terminal", 0);
        gmsh::open(write(thin_ring(dim, more), "ring.geo").file);
        gmsh::model::mesh::generate(dim);
        gmsh::model::mesh::setOrder(order);
        gmsh::write(folder / "ring.msh");
        gmsh::finalize();
        EXPECT_NEAR(measure(make_mesh(settings_for("ring.msh"), MPI_COMM_SELF, {{}, true})).volume, 0.75 * M_PI, 5e-4);
      }
}

TEST_F(Shaping, MeditsMiddleNodesMayComeInAnyOrder) {
  const std::string nodes =
      "MeshVersionFormatted 2\nDimension 2\nVertices 6\n0 0 0\n1 0 0\n0 1 0\n0.5 -0.15 0\n0.5 0.5 0\n0 0.5 0\n";
  for (const char* cell : {"1 2 3 4 5 6", "1 2 3 5 6 4"}) {
    const MeshSettings file = write(nodes + "TrianglesP2 1\n" + cell + " 0\nEnd\n");
    EXPECT_NEAR(measure(make_mesh(file, MPI_COMM_WORLD, {{}, true})).volume, 0.6, 1e-14);
    EXPECT_NEAR(measure(make_mesh(file, MPI_COMM_WORLD, {{}, true, {nullptr, MeshRules::first}})).volume, 0.5, 1e-14);
  }
}

TEST_F(Shaping, CellsThatNoBendCanMendAreStraightenedWithAWarning) {
  for (const char* middle : {"4 0.5 0.6 0", "4 1e21 1e21 0"}) {
    const MeshSettings file = write(
        msh2({"1 0 0 0", "2 1 0 0", "3 0.5 0.1 0", middle, "5 0.75 0.05 0", "6 0.25 0.05 0"}, {"9 2 1 1 1 2 3 4 5 6"}));
    MeshReport report;
    const Mesh mesh = make_mesh(file, MPI_COMM_SELF, {{}, true}, report);
    EXPECT_NEAR(measure(mesh).volume, 0.05, 1e-14);
    ASSERT_EQ(report.warnings.size(), 1U);
    EXPECT_NE(report.warnings[0].find("straightened"), std::string::npos);
  }
}

TEST_F(Shaping, PiecesThatTouchInAVertexEachGetACopyOfIt) {
  const Mesh mesh = read_valid(
      write(msh2({"1 0 0 0", "2 1 0 0", "3 0 1 0", "4 2 0 0", "5 2 1 0"}, {"2 2 1 1 1 2 3", "2 2 1 1 2 4 5"})));
  EXPECT_EQ(mesh.n_pieces, 2);
  EXPECT_EQ(make_mesh(settings_for("test.msh"), MPI_COMM_SELF).vertices.size(), 6U);
}

TEST_F(Shaping, OneFileOfAPartitionIsRefused) {
  for (const double version : {2.2, 4.1}) {
    write_with_gmsh(2,
                    {{"Mesh.MshFileVersion", version}, {"Mesh.NbPartitions", 2}, {"Mesh.PartitionSplitMeshFiles", 1}});
    for (const char* name : {"gmsh_1.msh", "gmsh_2.msh"})
      expect_refusal(settings_for(name), "one file of a partitioned mesh");
  }
}

} // namespace
} // namespace emapr
