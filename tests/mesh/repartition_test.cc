#include "mesh_checks.h"
#include "mesh_files.h"
#include "support/random_mesh.h"

#include <emapr/base/mpi.h>
#include <emapr/mesh/repartition.h>
#include <emapr/mesh/topology/face_partners.h>
#include <emapr/mesh/topology/periodic.h>
#include <emapr/space/space.h>

namespace emapr {
namespace {

using Repartition = MeshFiles;

/// Also checks what holds for every mesh. `whole` is the same mesh on one rank.
Mesh shuffled(const Mesh& mesh, const Mesh& whole, unsigned seed) {
  Mesh moved = repartition(mesh, random_ranks(mesh, seed));
  expect_valid(moved);
  expect_part_of(moved, whole);
  for (const Cell& cell : moved.cells)
    EXPECT_EQ(random_rank(moved, cell, seed), mpi::rank(moved.comm));
  EXPECT_TRUE(
      std::is_partitioned(moved.cells.begin(), moved.cells.end(), [](const Cell& cell) { return !cell.is_curved(); }));

  const Space space(moved, {}), whole_space(whole, {});
  EXPECT_EQ(space.n_shrunken_unknowns(), whole_space.n_shrunken_unknowns());
  EXPECT_NEAR(space.measures().volume, whole_space.measures().volume, 1e-12);
  return moved;
}

/// For each face of each cell, by their ids: the id of the cell across it, that one's face, and the matching corners.
std::map<std::pair<std::int64_t, int>, std::vector<std::int64_t>> neighbours_by_id(const Mesh& mesh) {
  std::vector<std::int64_t> own_ids;
  for (const Cell& cell : mesh.cells)
    own_ids.push_back(cell.id);
  const auto ids = mpi::exchange(std::vector<std::vector<std::int64_t>>(mpi::size(mesh.comm), own_ids), mesh.comm);
  const std::vector<FacePartner> partners = face_partners(mesh);
  std::map<std::pair<std::int64_t, int>, std::vector<std::int64_t>> neighbours;
  for (std::size_t i = 0; i < partners.size(); ++i) {
    auto& entry = neighbours[{own_ids[i / (mesh.dim + 1)], static_cast<int>(i % (mesh.dim + 1))}];
    if (const FacePartner& other = partners[i]; other.rank >= 0)
      entry = {ids.at(other.rank).at(other.cell),
               other.face,
               other.corner[0],
               other.corner[1],
               other.corner[2],
               other.corner[3]};
  }
  return neighbours;
}

TEST_F(Repartition, KeepsRegionsAndCurvedCells) {
  for (const char* shapes : {"Disk(1) = {0, 0, 0, 1};\nRectangle(2) = {-2, -2, 0, 4, 4};\nCoherence;\n"
                             "Physical Surface(\"core\", 5) = {1};\nPhysical Surface(7) = {2};\n",
                             "Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};\nPhysical Volume(\"core\", 5) = {1};\n"}) {
    const MeshSettings settings =
        write(std::string("SetFactory(\"OpenCASCADE\");\nMesh.MeshSizeMax = 0.5;\n") + shapes, "round.geo");
    MeshRequest request;
    request.curved = true;
    const Mesh whole = make_mesh(settings, MPI_COMM_SELF, request);
    EXPECT_FALSE(whole.cells.front().is_curved());
    EXPECT_TRUE(whole.cells.back().is_curved());
    Mesh mesh = make_mesh(settings, MPI_COMM_WORLD, request);
    for (const unsigned seed : {1U, 2U})
      mesh = shuffled(mesh, whole, seed);
  }
}

TEST_F(Repartition, JoinsPeriodicSidesAgain) {
  const std::vector<PeriodicPair> pairs{{3, 2, {}}, {0, 1, {}}};
  for (const int dim : {2, 3}) {
    Mesh whole = jittered_box(dim, 3, 1, MPI_COMM_SELF), mesh = jittered_box(dim, 3, 1, MPI_COMM_WORLD);
    join_periodic_sides(pairs, whole);
    join_periodic_sides(pairs, mesh);
    const auto expected = neighbours_by_id(whole);
    for (const unsigned seed : {2U, 3U, 4U}) {
      mesh = shuffled(mesh, whole, seed);
      ASSERT_EQ(mesh.periodic_sides.size(), whole.periodic_sides.size());
      for (std::size_t b = 0; b < mesh.periodic_sides.size(); ++b) {
        EXPECT_EQ(mesh.periodic_sides[b].sign, whole.periodic_sides[b].sign);
        EXPECT_EQ(mesh.periodic_sides[b].motion.translation, whole.periodic_sides[b].motion.translation);
      }
      for (const auto& [face, neighbour] : neighbours_by_id(mesh))
        EXPECT_EQ(neighbour, expected.at(face));
    }
  }
}

} // namespace
} // namespace emapr
