#include "mesh_checks.h"
#include "mesh_files.h"
#include "support/random_mesh.h"

#include <emapr/base/text.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/mesh/adaptation/overlay.h>
#include <emapr/mesh/formats/write_gmsh.h>
#include <emapr/mesh/measures.h>
#include <emapr/mesh/topology/periodic.h>

#include <numeric>

namespace emapr {
namespace {

using Adaptation = MeshFiles;

Mesh planted(Mesh first, int degree = 2) {
  return mesh_of(plant(std::make_shared<Roots>(std::move(first)), degree));
}

Mesh bisected(const Mesh& mesh, int count) {
  return mesh_of(adapted(mesh, std::vector(mesh.cells.size(), count)));
}

/// The largest of the longest edge to the power of the dimension, over the volume.
double worst_shape(const Mesh& mesh) {
  double worst = 0;
  for (const Cell& cell : mesh.cells)
    for (int b = 0; b <= mesh.dim; ++b)
      for (int a = 0; a < b; ++a)
        worst = std::max(worst, std::pow(norm(mesh.vertex(cell, a) - mesh.vertex(cell, b)), mesh.dim) /
                                    cell_volume(mesh, cell));
  return mpi::max(worst, mesh.comm);
}

/// Each point of each piece is the same point in the cell and in its source, and the pieces fill the cell.
void expect_tiling(const Mesh& from, const Mesh& to) {
  const Overlay overlay(from, to);
  const Point inside(0.2, 0.3, to.dim == 3 ? 0.1 : 0);
  for (int cell = 0; cell < static_cast<int>(to.cells.size()); ++cell) {
    double share = 0;
    for (const Overlay::Piece& piece : overlay.pieces(cell)) {
      share += piece.share();
      const Point x = shape_of(to, to.cells[cell]).map(point_in(piece.in_cell, inside));
      ASSERT_LT(norm(x - overlay.shape(piece.source).map(point_in(piece.in_source, inside))), 1e-13);
    }
    ASSERT_EQ(share, 1);
  }
}

TEST_F(Adaptation, RandomMeshesConformOnAnyRanks) {
  for (const int dim : {2, 3}) {
    Mesh mesh = planted(warped_box(dim, 5 - dim, 7, MPI_COMM_WORLD));
    Mesh whole = planted(warped_box(dim, 5 - dim, 7, MPI_COMM_SELF));
    const MeshMeasures first = measure(mesh);
    for (unsigned seed = 0; seed < 6; ++seed) {
      SCOPED_TRACE(format("%dD, seed %u", dim, seed));
      const auto next = [&](const Mesh& own) {
        return seed == 0 ? bisected(own, dim) : mesh_of(adapted(own, random_bisections(own, seed)));
      };
      const Mesh earlier = std::exchange(mesh, next(mesh));
      whole = next(whole);
      expect_valid(mesh);
      expect_part_of(mesh, whole);
      expect_tiling(earlier, mesh);
      EXPECT_TRUE(is_whole(*mesh.forest));
      EXPECT_NEAR(measure(mesh).volume, first.volume, 1e-13);
    }
    EXPECT_EQ(bisected(mesh, -50).n_global_cells, first_mesh(mesh).n_global_cells);
  }
}

TEST_F(Adaptation, CellsDoNotDegenerateAtAPoint) {
  for (const int dim : {2, 3}) {
    Mesh mesh = planted(jittered_box(dim, 2, 3, MPI_COMM_WORLD));
    const Point target(0.31, 0.57, dim == 3 ? 0.44 : 0);
    const double worst_at_first = worst_shape(bisected(mesh, 2 * dim));
    for (int round = 0; round < 14; ++round) {
      std::vector<int> counts;
      for (const Cell& cell : mesh.cells) {
        const auto weights = corner_weights(shape_of(mesh, cell).inverse_map(target));
        counts.push_back(*std::min_element(weights.begin(), weights.end()) >= 0 ? dim : 0);
      }
      mesh = mesh_of(adapted(mesh, counts));
    }
    expect_valid(mesh);
    EXPECT_LT(worst_shape(mesh), 1.5 * worst_at_first);
    // Each halving adds about as many cells as the last.
    EXPECT_LT(mesh.n_global_cells, dim == 2 ? 400 : 8000);
    const auto n_own = static_cast<double>(mesh.cells.size());
    EXPECT_LE(mpi::max(n_own, mesh.comm), mpi::min(n_own, mesh.comm) + 2);
  }
}

// Joining the sides again would refuse any face that has no partner.
TEST_F(Adaptation, PeriodicSidesStayAlike) {
  for (const int dim : {2, 3}) {
    Mesh first = jittered_box(dim, 2, 5, MPI_COMM_WORLD);
    std::vector<PeriodicPair> pairs;
    pairs.reserve(dim);
    for (int axis = 0; axis < dim; ++axis)
      pairs.push_back({2 * axis, 2 * axis + 1, {}});
    join_periodic_sides(pairs, first);
    Mesh mesh = planted(std::move(first));
    const auto count_faces = [&] { return mpi::sum(static_cast<double>(mesh.periodic_faces.size()), mesh.comm); };
    const double n_first_faces = count_faces();
    for (unsigned seed = 0; seed < 6; ++seed) {
      std::vector<int> counts = random_bisections(mesh, seed);
      std::replace(counts.begin(), counts.end(), -dim, 0);
      mesh = mesh_of(adapted(mesh, counts));
    }
    EXPECT_GT(count_faces(), n_first_faces);
  }
}

TEST_F(Adaptation, NewNodesLieOnTheGeometry) {
  for (const int dim : {2, 3}) {
    const MeshSettings settings =
        write(std::string("SetFactory(\"OpenCASCADE\");\nMesh.MeshSizeMin = 0.9;\nMesh.MeshSizeMax = 0.9;\n") +
                  (dim == 2 ? "Disk(1) = {0, 0, 0, 1};\n" : "Sphere(1) = {0, 0, 0, 1};\n"),
              "round.geo");
    MeshRequest request;
    request.curved = true;
    request.intent.fit = {dim == 2 ? 1e-9 : 1e-6, true};
    const Mesh coarse = planted(make_mesh(settings, MPI_COMM_WORLD, request));
    const Mesh mesh = bisected(coarse, 3);
    double farthest = 0;
    for (const Cell& cell : mesh.cells)
      for (int face = 0; face <= dim; ++face)
        for (int corner = 0; corner <= dim && cell.boundary[face] != Cell::inner_face; ++corner)
          farthest = std::max(farthest, corner == face ? 0 : std::abs(norm(mesh.vertex(cell, corner)) - 1));
    EXPECT_LT(mpi::max(farthest, mesh.comm), dim == 2 ? 1e-9 : 1e-5);

    // The gaps tell the error of the volume.
    const double error = std::abs(measure(coarse).volume - (dim == 2 ? M_PI : 4 * M_PI / 3));
    const Vector gaps = wall_gaps(coarse);
    EXPECT_NEAR(mpi::sum(std::accumulate(gaps.begin(), gaps.end(), 0.0), mesh.comm) / error, 1.2, 0.4);
  }
}

TEST_F(Adaptation, TheFileHasTheMeshAndItsGroups) {
  for (const int dim : {2, 3}) {
    const Mesh first = planted(make_mesh(write_with_gmsh(dim, {}), MPI_COMM_WORLD));
    const Mesh mesh = mesh_of(adapted(first, random_bisections(first, 1)));
    std::string path = folder / "adapted.msh";
    mpi::broadcast(path, 0, mesh.comm);
    write_gmsh(mesh, path);
    MeshSettings settings;
    settings.file = path;
    expect_gmsh_box(settings, dim);
    EXPECT_EQ(make_mesh(settings, mesh.comm).n_global_cells, mesh.n_global_cells);
    MPI_Barrier(mesh.comm);
  }
}

TEST_F(Adaptation, LeavesThatDoNotFitAreNoForest) {
  const Mesh mesh = planted(jittered_box(2, 2, 1, MPI_COMM_SELF));
  Forest forest = *mesh.forest;
  forest.leaves.back() = forest.leaves.back().child(0);
  EXPECT_FALSE(is_whole(forest));
  // Both halves are there now, but the neighbour is not split.
  forest.leaves.push_back(mesh.forest->leaves.back().child(1));
  EXPECT_FALSE(is_whole(forest));
}

} // namespace
} // namespace emapr
